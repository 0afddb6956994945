# yaml-language-server: $schema=../../scenario.schema.json
#
# Pools of several sizes, with jobs placed by load alone or by their size too.
name: unequal-pools

run:
  jobs: 20000
  replications: 8

sweep:
  system.pools: [[60], [30, 30], [40, 20], [30, 20, 10]]
  policy.home: [least-loaded, best-fit]
