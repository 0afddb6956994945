# yaml-language-server: $schema=../../scenario.schema.json
#
# Placing and moving on 6,000 processors, each with the best settings that the searches found.
# docs/balancing.md has the results.
name: Balancing on 6,000 processors

system:
  processors: 6000
  poolSize: 10

policy:
  home: least-claimed
  spanning: none
  minParallelism: 1
  balancing:
    interval: 1

coordination:
  latency: 0.1

run:
  seed: 2 # the searches have seed 1
  jobs: 8000
  warmup: 4000
  replications: 5

sweep:
  variants:
    6000 at 0.6, no span: { workload.load: 0.6, system.poolSize: 40, policy.minParallelism: 0.5 }
    6000 at 0.6, span:
      { workload.load: 0.6, policy.spanning: 0.8, system.poolSize: 40, policy.minParallelism: 0.75 }
    6000 at 0.6, steal: { workload.load: 0.6, policy.balancer: steal }
    6000 at 0.6, push: { workload.load: 0.6, policy.balancer: push }
    6000 at 0.6, central: { workload.load: 0.6, policy.balancer: central, system.poolSize: 5 }
    6000 at 0.8, no span: { workload.load: 0.8, system.poolSize: 30, policy.minParallelism: 0.75 }
    6000 at 0.8, span: { workload.load: 0.8, policy.spanning: 0.8, system.poolSize: 40 }
    6000 at 0.8, steal: { workload.load: 0.8, policy.balancer: steal }
    6000 at 0.8, push: { workload.load: 0.8, policy.balancer: push }
    6000 at 0.8, central: { workload.load: 0.8, policy.balancer: central, system.poolSize: 5 }
