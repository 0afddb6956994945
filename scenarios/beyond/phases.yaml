# yaml-language-server: $schema=../../scenario.schema.json
#
# Barriers inside PARA. Latency makes those across pools cost time as well as messages.
name: phases

coordination:
  latency: 0.5

run:
  jobs: 20000
  replications: 8

sweep:
  system.poolSize: [10, 20, 30, 60]
  workload.phases: [1, 10]
