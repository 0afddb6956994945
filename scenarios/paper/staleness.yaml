# yaml-language-server: $schema=../../scenario.schema.json
#
# Pools report their loads at intervals, up to several response times apart.
name: Past the paper, stale loads

run:
  jobs: 8000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  coordination.loadInterval: [0, 50, 200, 500, 1000]
