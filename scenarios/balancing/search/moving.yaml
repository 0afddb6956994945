# yaml-language-server: $schema=../../../scenario.schema.json
#
# Looks for each balancer's best settings, on the same jobs as placing.yaml.
name: Search with moves

policy:
  home: least-claimed
  spanning: none
  minParallelism: 1
  balancing:
    interval: 1

coordination:
  latency: 0.1

run:
  seed: 1
  jobs: 3000
  warmup: 500

sweep:
  system.poolSize: [5, 10, 15, 20]
  workload.load: [0.6, 0.8]
  policy.balancer: [steal, push, central]
