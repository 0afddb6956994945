# A mesh in which each processor is linked to its neighbours, and a request pays for every link.
# The natural pools are areas of the mesh: here 4 areas of 3 by 5.
name: network
system:
  topology:
    kind: network
    rows: 6
    columns: 10
    areaRows: 3
    areaColumns: 5
    wrap: false # true links opposite edges
policy:
  spanTo: nearest
