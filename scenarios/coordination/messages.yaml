# yaml-language-server: $schema=../../scenario.schema.json
#
# What more messages buy: the designs of machine-size.yaml on one machine, with more or less information.
#   numapool sweep messages.yaml --out messages
name: Coordination and messages

system:
  processors: 6000
  poolSize: 30

policy:
  home: least-claimed

coordination:
  latency: 1
  decisionTime: 0.05
  coordinators: 8

run:
  jobs: 20000

sweep:
  variants: # each is named for its design, and then its setting
    one coordinator, every 3: &one { coordination.coordinators: 1, coordination.loadInterval: 3 }
    one coordinator, every 10: { <<: *one, coordination.loadInterval: 10 }
    one coordinator, every 30: { <<: *one, coordination.loadInterval: 30 }
    one coordinator, every 100: { <<: *one, coordination.loadInterval: 100 }

    shared, every 3: &shared { policy.ties: random, coordination.loadInterval: 3 }
    shared, every 10: { <<: *shared, coordination.loadInterval: 10 }
    shared, every 30: { <<: *shared, coordination.loadInterval: 30 }
    shared, every 100: { <<: *shared, coordination.loadInterval: 100 }

    partitioned, every 3: &partitioned { coordination.structure: partitioned, coordination.loadInterval: 3 }
    partitioned, every 10: { <<: *partitioned, coordination.loadInterval: 10 }
    partitioned, every 30: { <<: *partitioned, coordination.loadInterval: 30 }
    partitioned, every 100: { <<: *partitioned, coordination.loadInterval: 100 }

    tree, every 3: &tree
      coordination.structure: tree
      coordination.root.decisionTime: 0.01
      coordination.loadInterval: 3
    tree, every 10: { <<: *tree, coordination.loadInterval: 10 }
    tree, every 30: { <<: *tree, coordination.loadInterval: 30 }
    tree, every 100: { <<: *tree, coordination.loadInterval: 100 }

    probes, 2 pools: &probes { coordination.information: probes, coordination.probes: 2 }
    probes, 4 pools: { <<: *probes, coordination.probes: 4 }
    probes, 8 pools: { <<: *probes, coordination.probes: 8 }
    probes, 16 pools: { <<: *probes, coordination.probes: 16 }

    tokens: { coordination.information: tokens }
