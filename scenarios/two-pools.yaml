# yaml-language-server: $schema=../scenario.schema.json
#
# The paper's best layout: 60 processors in two pools of 30, at 60% load.
# Only system.poolSize is required. The other values here are the defaults.
name: two-pools

system:
  processors: 60
  poolSize: 30

workload:
  load: 0.6 # utilization before overheads
  meanParallelism: 20 # threads that a job asks for, on average

policy:
  spanning: 0.8 # a job may use round(0.8 × its parallelism ÷ the pool size) pools
  minParallelism: 0.5 # and gets at least half of the threads that it asks for
  timeSlice: 10

run:
  seed: 1
  jobs: 10000
