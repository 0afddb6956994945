# yaml-language-server: $schema=../../scenario.schema.json
#
# Many small jobs and a few large ones. Does it help to keep them apart?
name: classes

workload:
  classes:
    - { name: small, share: 0.7, meanParallelism: 3, threadWork: 50 } # a sixth of the work
    - { name: large, share: 0.3, meanParallelism: 25 }

run:
  jobs: 20000
  replications: 8

sweep:
  variants:
    one pool: { system.poolSize: 60 }
    two pools: { system.poolSize: 30 }
    shared 48 and 12: { system.pools: [48, 12] }
    held to 48 and 12:
      system.pools: [48, 12]
      workload.classes.0.pools: [1]
      workload.classes.1.pools: [0]
