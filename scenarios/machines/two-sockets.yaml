# A machine read from a file. two-sockets.txt is a made-up server, described as `numactl --hardware` would:
# 2 sockets of 2 nodes, 12 CPUs in each node, and a fifth node that has only memory.
name: two-sockets
system:
  topology: two-sockets.txt
  nodesPerPool: 2 # the nearest nodes, which here are those of one socket
workload:
  meanParallelism: 12
