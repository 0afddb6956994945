# The example of memory bandwidth in the manual, as a log.
system: { processors: 8, poolSize: 8, bandwidth: 40 }
workload: { trace: jobs.csv }
policy: { inPool: fluid }
overheads: { model: none }
