# yaml-language-server: $schema=../../scenario.schema.json
#
# Threads that wait for I/O for a fifth of their time, in long waits or in very short ones.
name: io

run:
  jobs: 20000
  replications: 8

sweep:
  system.poolSize: [10, 20, 30, 60]
  variants:
    no I/O: {}
    every 20: { workload.io: { every: 20, duration: 5 } }
    every 1: { workload.io: { every: 1, duration: 0.25 } }
