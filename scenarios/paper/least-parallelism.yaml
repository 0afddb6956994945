# yaml-language-server: $schema=../../scenario.schema.json
#
# The paper says that it chose G = 0.5 as the best, and shows no figure for that.
name: Section 3.3, the least parallelism

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  policy.minParallelism: [0, 0.25, 0.5, 1]
