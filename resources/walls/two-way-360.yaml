# The 2009 HERMES two-way corridor, 3.6 m wide and 8 m long, as the benchmark has it.
# Keep the long decimals: a crowd is chaotic, so rounding them would change the published scores.
walls:  # the wings keep the shortest way to an exit from leading past the corridor
  - [[-8, -4], [0, -4], [0, 4], [-8, 4]]
  - [[11.6, -4], [3.6, -4], [3.6, 4], [11.6, 4]]
exits:  # people leave the picture at its four corners
  - [[0.6000000000000001, 7.2], [-1.5999999999999999, 5.9]]
  - [[3, 7.2], [5.2, 5.9]]
  - [[0.40000000000000013, -7.4], [-1.7, -5.7]]
  - [[3.2, -7.4], [5.3, -5.7]]
flow: [[0, 0], [3.6, 0]]
