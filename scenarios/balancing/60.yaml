# yaml-language-server: $schema=../../scenario.schema.json
#
# Placing and moving on 60 processors, each with the best settings that the searches found.
# docs/balancing.md has the results.
name: Balancing on 60 processors

system:
  processors: 60
  poolSize: 10

policy:
  home: least-claimed
  admission: when-idle
  spanning: none
  minParallelism: 1
  balancing:
    interval: 1

coordination:
  latency: 0.1

run:
  seed: 2 # the searches have seed 1
  jobs: 8000
  warmup: 2000
  replications: 5

sweep:
  variants:
    60 at 0.6, no span: { workload.load: 0.6, system.poolSize: 30 }
    60 at 0.6, span: { workload.load: 0.6, policy.spanning: 0.8, system.poolSize: 30 }
    60 at 0.6, steal: { workload.load: 0.6, policy.balancer: steal, policy.balancing.partner: nearest }
    60 at 0.6, push: { workload.load: 0.6, policy.balancer: push }
    60 at 0.6, central: { workload.load: 0.6, policy.balancer: central }
    60 at 0.6, move 0.1: { workload.load: 0.6, policy.balancer: central, overheads.move: 0.1 }
    60 at 0.6, move 0.2:
      { workload.load: 0.6, policy.balancer: central, overheads.move: 0.2, system.poolSize: 15 }
    60 at 0.6, move 0.3:
      {
        workload.load: 0.6,
        policy.balancer: central,
        overheads.move: 0.3,
        system.poolSize: 20,
        policy.balancing.interval: 10,
      }
    60 at 0.6, move 0.5:
      {
        workload.load: 0.6,
        policy.balancer: central,
        overheads.move: 0.5,
        system.poolSize: 30,
        policy.balancing.interval: 100,
      }
    60 at 0.8, no span: { workload.load: 0.8, system.poolSize: 20, policy.minParallelism: 0.75 }
    60 at 0.8, span:
      { workload.load: 0.8, policy.spanning: 0.8, system.poolSize: 30, policy.minParallelism: 0.75 }
    60 at 0.8, steal: { workload.load: 0.8, policy.balancer: steal, policy.balancing.partner: nearest }
    60 at 0.8, push:
      {
        workload.load: 0.8,
        policy.balancer: push,
        policy.balancing.partner: nearest,
        policy.admission: immediate,
      }
    60 at 0.8, central: { workload.load: 0.8, policy.balancer: central }
    60 at 0.8, move 0.1: { workload.load: 0.8, policy.balancer: central, overheads.move: 0.1 }
    60 at 0.8, move 0.2: { workload.load: 0.8, policy.balancer: central, overheads.move: 0.2 }
    60 at 0.8, move 0.3:
      {
        workload.load: 0.8,
        policy.balancer: central,
        overheads.move: 0.3,
        system.poolSize: 15,
        policy.balancing.interval: 10,
      }
    60 at 0.8, move 0.5:
      {
        workload.load: 0.8,
        policy.balancer: central,
        overheads.move: 0.5,
        system.poolSize: 20,
        policy.minParallelism: 0.75,
        policy.balancing.interval: 100,
      }
