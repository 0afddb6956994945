# One switching network, which puts every processor equally far from every other's memory.
# There are no natural clusters, so the machine is one pool. Add `poolSize: 20` to divide it all the same.
name: switch
system:
  topology:
    kind: switch
    nodes: 60
