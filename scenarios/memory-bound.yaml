# Jobs that stream through memory, on a quiet machine of two nodes. Six threads ask for all that a node delivers,
# so a job of 16 is faster when it is spread over both nodes, in spite of the distance. To see that:
#   numapool run scenarios/memory-bound.yaml --set system.nodesPerPool=2
name: memory-bound
system:
  topology:
    kind: listed
    numaNodes:
      - { id: 0, cpus: 0-15, distances: [10, 21] }
      - { id: 1, cpus: 16-31, distances: [21, 10] }
  processorUnit: logical-cpu
  nodesPerPool: 1
  bandwidth: 120 # GB/s, of both nodes together
workload:
  bandwidth: 10 # GB/s, of one thread that runs alone
  initWork: 0
  finalWork: 0
  spread: 0
  jobs:
    - { arrival: 0, parallelism: 16 }
    - { arrival: 400, parallelism: 16 }
    - { arrival: 800, parallelism: 16, bandwidth: 0 } # only computes
policy:
  inPool: fluid
