# yaml-language-server: $schema=../../scenario.schema.json
#
# A run queue for each processor, against one for each pool.
name: per-processor

run:
  jobs: 20000
  replications: 8

sweep:
  system.poolSize: [10, 20, 30, 60]
  policy.inPool: [round-robin, per-processor]
