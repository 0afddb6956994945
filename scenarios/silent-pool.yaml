# One of six pools stalls for 1,000 units in every 5,000, on a network that loses one message in a hundred.
name: silent-pool

system:
  processors: 120
  poolSize: 20

workload:
  load: 0.4
  meanParallelism: 10

policy:
  spanning: none

coordination:
  latency: 1
  loadInterval: 10
  countInFlight: false # so that a silent pool goes on looking as empty as it last did

faults:
  loss: 0.01
  pauses:
    - { pool: 0, at: 2000, for: 1000, every: 5000 }
