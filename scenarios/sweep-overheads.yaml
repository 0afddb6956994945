# yaml-language-server: $schema=../scenario.schema.json
#
# The best pool size on three machines, each of which sets two overheads together.
#   numapool sweep sweep-overheads.yaml --out overheads
name: overheads

run:
  jobs: 4000

sweep:
  system.poolSize: [10, 20, 30, 60]
  variants:
    tightly coupled: { overheads.inPool: 0.001, overheads.spanning: 0.002 }
    as in the paper: {} # the defaults, 0.005 and 0.01
    loosely coupled: { overheads.inPool: 0.01, overheads.spanning: 0.02 }
  until:
    halfWidth: 3% # of each point's mean
    maxReplications: 20
