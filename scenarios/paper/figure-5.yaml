# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 4.2: the text names a slice of 1 and the default of 10.
name: Figure 5, the time slice

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  policy.timeSlice: [1, 5, 10, 50]
