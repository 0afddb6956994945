# yaml-language-server: $schema=../../scenario.schema.json
#
# What claims are worth in the paper's own model: one coordinator, which is free and knows every load.
#   numapool sweep home-rule.yaml --out home-rule
name: The home rule and machine size

system:
  poolSize: 30

run:
  replications: 10

sweep:
  system.processors: [60, 120, 240, 1200, 6000, 24000]
  policy.home: [least-loaded, least-claimed]
