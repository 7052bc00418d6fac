# The 2009 HERMES two-way corridor, 3 m wide and 8 m long, as the benchmark has it.
# Keep the long decimals: a crowd is chaotic, so rounding them would change the published scores.
walls:  # the wings keep the shortest way to an exit from leading past the corridor
  - [[-8, -4], [0, -4], [0, 4], [-8, 4]]
  - [[11, -4], [3, -4], [3, 4], [11, 4]]
exits:  # people leave the picture at its four corners
  - [[0.30000000000000004, 7.2], [-1.9, 5.9]]
  - [[2.7, 7.2], [4.9, 5.9]]
  - [[0.10000000000000009, -7.4], [-2, -5.7]]
  - [[2.9, -7.4], [5, -5.7]]
flow: [[0, 0], [3, 0]]
