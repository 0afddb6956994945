# yaml-language-server: $schema=../../scenario.schema.json
#
# Placing and moving on 600 processors, each with the best settings that the searches found.
# docs/balancing.md has the results.
name: Balancing on 600 processors

system:
  processors: 600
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
  jobs: 30000
  warmup: 2000
  replications: 5

sweep:
  variants:
    600 at 0.6, no span: { workload.load: 0.6, system.poolSize: 30, policy.minParallelism: 0.5 }
    600 at 0.6, span:
      { workload.load: 0.6, policy.spanning: 0.8, system.poolSize: 30, policy.minParallelism: 0.75 }
    600 at 0.6, steal: { workload.load: 0.6, policy.balancer: steal }
    600 at 0.6, push: { workload.load: 0.6, policy.balancer: push }
    600 at 0.6, central: { workload.load: 0.6, policy.balancer: central, system.poolSize: 5 }
    600 at 0.6, steal every 10: { workload.load: 0.6, policy.balancer: steal, policy.balancing.interval: 10 }
    600 at 0.6, push every 10: { workload.load: 0.6, policy.balancer: push, policy.balancing.interval: 10 }
    600 at 0.6, central every 10:
      { workload.load: 0.6, policy.balancer: central, policy.balancing.interval: 10 }
    600 at 0.6, move 0.1: { workload.load: 0.6, policy.balancer: central, overheads.move: 0.1 }
    600 at 0.6, move 0.2: { workload.load: 0.6, policy.balancer: central, overheads.move: 0.2 }
    600 at 0.6, move 0.3:
      { workload.load: 0.6, policy.balancer: central, overheads.move: 0.3, system.poolSize: 15 }
    600 at 0.6, move 0.5:
      {
        workload.load: 0.6,
        policy.balancer: central,
        overheads.move: 0.5,
        system.poolSize: 30,
        policy.balancing.interval: 100,
      }
    600 at 0.8, no span:
      { workload.load: 0.8, system.poolSize: 24, policy.minParallelism: 0.75, policy.admission: when-idle }
    600 at 0.8, span: { workload.load: 0.8, policy.spanning: 0.8, system.poolSize: 30 }
    600 at 0.8, steal: { workload.load: 0.8, policy.balancer: steal }
    600 at 0.8, push: { workload.load: 0.8, policy.balancer: push }
    600 at 0.8, central: { workload.load: 0.8, policy.balancer: central, system.poolSize: 5 }
    600 at 0.8, steal every 10: { workload.load: 0.8, policy.balancer: steal, policy.balancing.interval: 10 }
    600 at 0.8, push every 10: { workload.load: 0.8, policy.balancer: push, policy.balancing.interval: 10 }
    600 at 0.8, central every 10:
      { workload.load: 0.8, policy.balancer: central, policy.balancing.interval: 10 }
    600 at 0.8, move 0.1: { workload.load: 0.8, policy.balancer: central, overheads.move: 0.1 }
    600 at 0.8, move 0.2:
      { workload.load: 0.8, policy.balancer: central, overheads.move: 0.2, system.poolSize: 15 }
    600 at 0.8, move 0.3:
      { workload.load: 0.8, policy.balancer: central, overheads.move: 0.3, system.poolSize: 15 }
    600 at 0.8, move 0.5:
      {
        workload.load: 0.8,
        policy.balancer: central,
        overheads.move: 0.5,
        system.poolSize: 30,
        policy.balancing.interval: 100,
      }
