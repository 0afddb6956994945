# Caches in levels above one global memory: 5 processors share a cache, and 3 of those share a larger one.
# The natural pools are the 4 groups under a large cache.
name: shared-caches
system:
  topology:
    kind: shared-caches
    branches: [4, 3]
    processorsPerNode: 5
    hopCost: 0.2 # memory is equally far from all, so only the sharing of caches differs
