# yaml-language-server: $schema=../../scenario.schema.json
#
# Coscheduling, against threads that take turns singly. Barriers are where it should gain.
name: gang

run:
  jobs: 20000
  replications: 8

sweep:
  system.poolSize: [10, 20, 30, 60]
  workload.phases: [1, 10]
  policy.inPool: [round-robin, gang]
