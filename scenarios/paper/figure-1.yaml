# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 1: the whole machine is one pool, and nothing costs anything.
# A mean parallelism of 20 needs at least 39 processors, so the sizes start at 40.
name: Figure 1, machines without overheads

overheads:
  inPool: 0
  spanning: 0
  runQueue: 0
  cacheLoad: 0

run:
  jobs: 10000
  replications: 10

sweep:
  variants:
    "40": { system.processors: 40, system.poolSize: 40 }
    "50": { system.processors: 50, system.poolSize: 50 }
    "60": { system.processors: 60, system.poolSize: 60 }
    "80": { system.processors: 80, system.poolSize: 80 }
    "100": { system.processors: 100, system.poolSize: 100 }
    "120": { system.processors: 120, system.poolSize: 120 }
  workload.meanParallelism: [10, 20]
  chart: { xLabel: "Processors, P" }
