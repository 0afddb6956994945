# Stable at half load: each interval's 1,280 jobs herd to one empty pool, which ends them in about 32 intervals, and there
# are 64 pools. The same arrivals as a list of 160,000 jobs have a mean of 31,000 in every eighth of it.
system: { processors: 256, poolSize: 4 }
workload: { load: 0.5, meanParallelism: 1, initWork: 0, finalWork: 0, spread: 0, arrivalCv: 0 }
policy: { inPool: fluid }
overheads: { model: none }
coordination: { loadInterval: 1000, countInFlight: false }
run: { warmup: 100000, jobs: 100000 }
