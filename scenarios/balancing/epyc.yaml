# yaml-language-server: $schema=../../scenario.schema.json
#
# Placing and moving on a two-socket machine, each with the best settings that the searches found.
# docs/balancing.md has the results.
name: Balancing on an EPYC

system:
  topology: epyc.txt
  poolSize: 64

policy:
  home: least-claimed
  admission: when-idle
  spanning: none
  minParallelism: 1
  balancing:
    interval: 100

coordination:
  latency: 0.1

run:
  seed: 2 # the searches have seed 1
  jobs: 8000
  warmup: 2000
  replications: 5

sweep:
  variants:
    EPYC at 0.6, no span: { workload.load: 0.6 }
    EPYC at 0.6, span: { workload.load: 0.6, policy.spanning: 0.8 }
    EPYC at 0.6, steal: { workload.load: 0.6, policy.balancer: steal }
    EPYC at 0.6, push: { workload.load: 0.6, policy.balancer: push }
    EPYC at 0.6, central: { workload.load: 0.6, policy.balancer: central }
    EPYC at 0.6, steal every 1:
      {
        workload.load: 0.6,
        policy.balancer: steal,
        system.poolSize: 16,
        policy.balancing.interval: 1,
        policy.balancing.partner: nearest,
      }
    EPYC at 0.8, no span: { workload.load: 0.8 }
    EPYC at 0.8, span: { workload.load: 0.8, policy.spanning: 0.8 }
    EPYC at 0.8, steal: { workload.load: 0.8, policy.balancer: steal }
    EPYC at 0.8, push: { workload.load: 0.8, policy.balancer: push }
    EPYC at 0.8, central: { workload.load: 0.8, policy.balancer: central }
    EPYC at 0.8, steal every 1:
      {
        workload.load: 0.8,
        policy.balancer: steal,
        system.poolSize: 16,
        policy.balancing.interval: 1,
        policy.balancing.partner: nearest,
      }
