# yaml-language-server: $schema=../../scenario.schema.json
#
# Figure 3 without the run queue and cache overheads.
# The runs are as long as Figure 3's, so that the two see the same jobs.
name: Section 4.6, free switches

overheads:
  runQueue: 0
  cacheLoad: 0

run:
  jobs: 24000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  workload.meanParallelism: [5, 10, 20, 30]
