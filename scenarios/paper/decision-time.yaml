# yaml-language-server: $schema=../../scenario.schema.json
#
# With two decisions a job, the coordinator is always busy at a decision time of 28.
name: Past the paper, decision time

run:
  jobs: 8000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  coordination.decisionTime: [0, 5, 10, 20, 25]
