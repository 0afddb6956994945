# yaml-language-server: $schema=../../scenario.schema.json
#
# Overheads that begin past 5 processors, beside the default of 10.
name: Section 4.6, the threshold

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  overheads.threshold: [5, 10]
