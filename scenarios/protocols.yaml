# A machine on which to try the protocols in policies/. Jobs do not span, so a wide job queues in its own pool.
#   numapool sweep scenarios/protocols.yaml --policy scenarios/policies/gossip.mjs --out gossip
#   numapool sweep scenarios/protocols.yaml --policy scenarios/policies/heartbeat.mjs --out heartbeat \
#     --set coordination.information=protocol
system:
  processors: 60
  poolSize: 10
policy:
  spanning: none
  minParallelism: 1
  params:
    every: 10
coordination:
  latency: 0.1
run:
  jobs: 3000
  replications: 3
sweep:
  policy.params.every: [2, 10, 50, 250]
