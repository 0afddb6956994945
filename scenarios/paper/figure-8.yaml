# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 4.5: the text names mean parallelisms of 10 and 20.
name: Figure 8, 120 processors

system:
  processors: 120

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 40, 60, 120]
  workload.meanParallelism: [10, 20, 40]
