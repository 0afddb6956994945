# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 4.1: 60 processors with the defaults of Table 2.
# The paper quotes numbers from this figure, so its runs are longer than the others'.
name: Figure 3, the benefit of pools

run:
  jobs: 24000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  workload.meanParallelism: [5, 10, 20, 30]
