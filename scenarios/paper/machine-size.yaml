# yaml-language-server: $schema=../../scenario.schema.json
#
# Jobs arrive in proportion to the machine's size, and one coordinator places them all.
# A large machine holds many jobs at once, and so needs a longer warm-up.
name: Past the paper, one coordinator

system:
  poolSize: 30

run:
  jobs: 8000
  warmup: 1500
  replications: 10

sweep:
  system.processors: [60, 120, 240, 360, 480, 720, 960, 1440, 1920]
  coordination.decisionTime: [1, 2, 5]
