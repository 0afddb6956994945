# yaml-language-server: $schema=../../../scenario.schema.json
#
# Looks for the best way to place threads once. The runs are short: they choose settings, and give no figure.
name: Search without moves

policy:
  home: least-claimed

coordination:
  latency: 0.1

run:
  seed: 1
  jobs: 3000
  warmup: 500

sweep:
  system.poolSize: [10, 15, 20, 30, 60]
  workload.load: [0.6, 0.8]
  policy.spanning: [none, 0.4, 0.8]
  policy.minParallelism: [0.5, 0.75, 1]
