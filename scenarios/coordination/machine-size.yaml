# yaml-language-server: $schema=../../scenario.schema.json
#
# Six designs of coordination, as the machine grows. docs/coordination.md has the results, and the larger sizes.
#   numapool sweep machine-size.yaml --out machine-size
name: Coordination and machine size

system:
  poolSize: 30

policy:
  home: least-claimed

coordination:
  latency: 1 # a hundredth of a thread's work
  decisionTime: 0.05
  messageTime: 0.01 # a fifth of a decision
  coordinators: 8

run:
  replications: 10

sweep:
  system.processors: [240, 1200, 6000]
  variants:
    one coordinator: { coordination.coordinators: 1, coordination.loadInterval: 10 }
    shared: { coordination.structure: shared, coordination.loadInterval: 10, policy.ties: random }
    partitioned: { coordination.structure: partitioned, coordination.loadInterval: 10 }
    tree:
      { coordination.structure: tree, coordination.loadInterval: 10, coordination.root.decisionTime: 0.01 }
    probes: { coordination.information: probes, coordination.probes: 4 }
    tokens: { coordination.information: tokens }
  compare: variants
