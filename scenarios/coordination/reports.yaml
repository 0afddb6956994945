# yaml-language-server: $schema=../../scenario.schema.json
#
# How often pools should report to the one coordinator of machine-size.yaml, at three costs of reading.
#   numapool sweep reports.yaml --out reports
name: The time between reports

system:
  processors: 6000
  poolSize: 30

policy:
  home: least-claimed

coordination:
  latency: 1
  decisionTime: 0.05

run:
  replications: 10

sweep:
  coordination.loadInterval: [1, 2.1, 3, 5, 9, 10, 14, 20, 40, 80]
  coordination.messageTime: [0, 0.01, 0.04]
  compare: coordination.loadInterval
  chart: { title: Response time against the time between reports }
