# yaml-language-server: $schema=../../scenario.schema.json
#
# A message takes up to as long as a thread's work.
name: Past the paper, latency

run:
  jobs: 8000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  coordination.latency: [0, 5, 20, 50, 100]
