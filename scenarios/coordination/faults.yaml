# yaml-language-server: $schema=../../scenario.schema.json
#
# The designs of machine-size.yaml, with and without stealing, under five faults.
#   numapool sweep faults.yaml --out faults
name: Coordination and faults

system:
  processors: 1200
  poolSize: 30

policy:
  home: least-claimed

coordination:
  latency: 1
  decisionTime: 0.05
  messageTime: 0.01
  coordinators: 8

run:
  replications: 10

sweep:
  faults:
    - {} # no fault, to compare with
    - { loss: 0.01 }
    - { jitter: 2 }
    - { pauses: [{ pool: 3, at: 0, for: 50, every: 100 }] } # half of the time
    - { cuts: [{ pool: 3, at: 10000, for: 1000 }] }
    - { pauses: [{ coordinator: 0, at: 10000, for: 1000 }] }
  policy.balancer: [none, steal]
  variants:
    one coordinator: { coordination.coordinators: 1, coordination.loadInterval: 10 }
    shared: { coordination.structure: shared, coordination.loadInterval: 10, policy.ties: random }
    partitioned: { coordination.structure: partitioned, coordination.loadInterval: 10 }
    tree:
      { coordination.structure: tree, coordination.loadInterval: 10, coordination.root.decisionTime: 0.01 }
    probes: { coordination.information: probes, coordination.probes: 4, coordination.probeTimeout: 10 }
    probes without a timeout: { coordination.information: probes, coordination.probes: 4 }
    tokens: { coordination.information: tokens }
  compare: variants
