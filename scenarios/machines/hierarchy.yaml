# Buses or rings in levels: 4 clusters of 3 stations, with 5 processors and their memory in each station.
# The natural pools are the 4 clusters. `nodesPerPool: 1` makes each station a pool.
name: hierarchy
system:
  topology:
    kind: hierarchy
    branches: [4, 3]
    processorsPerNode: 5
    hopCost: 0.6 # 1.6 times the local distance within a cluster, 2.2 between clusters
