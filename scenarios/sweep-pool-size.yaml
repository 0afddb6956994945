# yaml-language-server: $schema=../scenario.schema.json
#
# Which pool size is best, and does that change with the load?
#   numapool sweep sweep-pool-size.yaml --out pool-size
name: pool-size

run:
  jobs: 5000
  replications: 4 # every point gets the same four sets of jobs

sweep:
  system.poolSize: [5, 10, 15, 20, 30, 60] # the first key is the chart's x axis
  workload.load: [0.4, 0.6] # a line for each
