# yaml-language-server: $schema=../../scenario.schema.json
#
# A job's work does not depend on its parallelism.
name: Section 4.6, uncorrelated work

workload:
  kind: uncorrelated

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  workload.meanParallelism: [10, 20]
