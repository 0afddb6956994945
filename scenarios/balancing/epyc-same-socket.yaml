# yaml-language-server: $schema=../../scenario.schema.json
#
# A pool for each node of that machine. Give it --policy same-socket.mjs, and compare it with epyc.yaml.
# docs/balancing.md has the results.
name: Stealing inside a socket of an EPYC

system:
  topology: epyc.txt
  poolSize: 16

policy:
  home: least-claimed
  admission: when-idle
  spanning: none
  minParallelism: 1

coordination:
  latency: 0.1

run:
  seed: 2 # the searches have seed 1
  jobs: 8000
  warmup: 2000
  replications: 5

sweep:
  variants:
    EPYC at 0.6, nodes: { workload.load: 0.6 }
    EPYC at 0.8, nodes: { workload.load: 0.8 }
