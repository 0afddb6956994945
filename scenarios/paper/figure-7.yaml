# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 4.4: at a load of 0.8, a single pool's 25% overhead would use up the machine.
name: Figure 7, the load

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  workload.load: [0.4, 0.5, 0.6, 0.7]
