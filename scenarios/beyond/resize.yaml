# yaml-language-server: $schema=../../scenario.schema.json
#
# Do pools that split and merge find a good size by themselves? The pool size is where they start.
name: resize

run:
  jobs: 20000
  replications: 8

sweep:
  system.poolSize: [10, 20, 30, 60]
  policy.resizePools: [false, true]
