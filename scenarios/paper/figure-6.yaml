# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 4.3: both extremes, and half, once and twice the default.
name: Figure 6, the degree of spanning

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  policy.spanning: [none, 0.4, 0.8, 1.6, unlimited]
