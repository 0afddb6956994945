# yaml-language-server: $schema=../../scenario.schema.json
#
# Placing and moving when messages are slow, each with the best settings that the searches found.
# docs/balancing.md has the results.
name: Balancing and latency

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
  jobs: 8000
  warmup: 2000
  replications: 5

sweep:
  variants:
    latency 1 at 0.6, no span:
      { workload.load: 0.6, coordination.latency: 1, system.poolSize: 30, policy.minParallelism: 0.5 }
    latency 1 at 0.6, steal: { workload.load: 0.6, coordination.latency: 1, policy.balancer: steal }
    latency 1 at 0.6, push: { workload.load: 0.6, coordination.latency: 1, policy.balancer: push }
    latency 1 at 0.6, central:
      { workload.load: 0.6, coordination.latency: 1, policy.balancer: central, policy.balancing.interval: 3 }
    latency 1 at 0.8, no span:
      { workload.load: 0.8, coordination.latency: 1, system.poolSize: 24, policy.minParallelism: 0.75 }
    latency 1 at 0.8, steal: { workload.load: 0.8, coordination.latency: 1, policy.balancer: steal }
    latency 1 at 0.8, push: { workload.load: 0.8, coordination.latency: 1, policy.balancer: push }
    latency 1 at 0.8, central:
      { workload.load: 0.8, coordination.latency: 1, policy.balancer: central, policy.balancing.interval: 3 }
    latency 10 at 0.6, no span:
      { workload.load: 0.6, coordination.latency: 10, system.poolSize: 30, policy.minParallelism: 0.75 }
    latency 10 at 0.6, steal:
      {
        workload.load: 0.6,
        coordination.latency: 10,
        policy.balancer: steal,
        system.poolSize: 30,
        policy.balancing.interval: 25,
      }
    latency 10 at 0.6, push:
      {
        workload.load: 0.6,
        coordination.latency: 10,
        policy.balancer: push,
        system.poolSize: 30,
        policy.balancing.interval: 25,
      }
    latency 10 at 0.6, central:
      {
        workload.load: 0.6,
        coordination.latency: 10,
        policy.balancer: central,
        system.poolSize: 20,
        policy.balancing.interval: 25,
      }
    latency 10 at 0.8, no span:
      { workload.load: 0.8, coordination.latency: 10, system.poolSize: 24, policy.minParallelism: 0.75 }
    latency 10 at 0.8, steal:
      {
        workload.load: 0.8,
        coordination.latency: 10,
        policy.balancer: steal,
        system.poolSize: 20,
        policy.balancing.interval: 25,
      }
    latency 10 at 0.8, push:
      {
        workload.load: 0.8,
        coordination.latency: 10,
        policy.balancer: push,
        system.poolSize: 30,
        policy.balancing.interval: 25,
      }
    latency 10 at 0.8, central:
      {
        workload.load: 0.8,
        coordination.latency: 10,
        policy.balancer: central,
        policy.balancing.interval: 25,
      }
