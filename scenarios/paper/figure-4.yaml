# yaml-language-server: $schema=../../scenario.schema.json
#
# Section 4.2: half, once and twice the default overheads.
# The last pair mixes the two ends, which tests the paper's rule for combining halves of curves.
name: Figure 4, in-pool and spanning overheads

run:
  jobs: 10000
  replications: 10

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60]
  variants:
    W 0.25%, S 0.5%: { overheads.inPool: 0.0025, overheads.spanning: 0.005 }
    W 0.5%, S 1%: { overheads.inPool: 0.005, overheads.spanning: 0.01 }
    W 1%, S 2%: { overheads.inPool: 0.01, overheads.spanning: 0.02 }
    W 0.25%, S 2%: { overheads.inPool: 0.0025, overheads.spanning: 0.02 }
