# yaml-language-server: $schema=../scenario.schema.json
#
# A few listed jobs on unequal pools, small enough to follow in a report:
#   numapool run job-list.yaml --report job-list.html
name: job-list

system:
  pools: [8, 4, 4]

workload:
  spread: 0 # every thread of a job gets the same work
  jobs:
    - { arrival: 0, parallelism: 4 } # work defaults to 100 for each thread
    - { arrival: 20, parallelism: 12, work: 900 } # large enough to span two pools
    - { arrival: 30, parallelism: 6 }
    - { arrival: 30, parallelism: 1, work: 40 }

policy:
  home: best-fit
