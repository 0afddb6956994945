# A bus along every row and every column. A request takes one bus within a row or a column, else two.
# The natural pools are the 6 rows.
name: bus-grid
system:
  topology:
    kind: bus-grid
    rows: 6
    columns: 10
