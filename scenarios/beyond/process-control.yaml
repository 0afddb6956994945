# yaml-language-server: $schema=../../scenario.schema.json
#
# Thread counts that follow the load, against counts that are fixed at the fork.
name: process-control

run:
  jobs: 20000
  replications: 8

sweep:
  system.poolSize: [10, 20, 30, 60]
  policy.dynamicParallelism: [false, true]
