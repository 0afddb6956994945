# yaml-language-server: $schema=../../scenario.schema.json
#
# What claims are worth to the one coordinator of machine-size.yaml.
#   numapool sweep home-rule.yaml --out home-rule
name: The home rule and machine size

system:
  poolSize: 30

coordination:
  latency: 1
  decisionTime: 0.05
  messageTime: 0.01
  loadInterval: 10

run:
  replications: 10

sweep:
  system.processors: [60, 240, 1200, 6000]
  policy.home: [least-loaded, least-claimed]
