# The 2009 HERMES one-way corridor, 1.8 m wide and 8 m long, with an exit 1.2 m wide.
# Keep the long decimals: a crowd is chaotic, so rounding them would change the published scores.
walls:  # the wings keep the shortest way to an exit from leading past the corridor
  - [[-8, 4], [0, 4], [0, -4], [0.30000000000000004, -4]]
  - [[9.8, 4], [1.8, 4], [1.8, -4], [1.5, -4]]
exits:  # where the tracks end
  - [[-1, -6], [2.8, -6]]
flow: [[0, 0], [1.8, 0]]
