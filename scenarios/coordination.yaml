# yaml-language-server: $schema=../scenario.schema.json
#
# Six pools under a coordinator that is neither free nor up to date.
# `run` shows what that costs. `sweep` asks how often pools should report their load.
name: coordination

system:
  poolSize: 10

coordination:
  latency: 2 # for every message, either way
  decisionTime: 1 # for each of a job's two decisions
  loadInterval: 50 # between a pool's load reports

run:
  replications: 5

sweep:
  coordination.loadInterval: [0, 10, 50, 200] # 0 reports every change
  coordination.countInFlight: [true, false] # whether the coordinator remembers what it has sent since
