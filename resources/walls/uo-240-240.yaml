# The 2009 HERMES one-way corridor, 2.4 m wide and 8 m long, with an exit 2.4 m wide.
walls:  # the wings keep the shortest way to an exit from leading past the corridor
  - [[-8, 4], [0, 4], [0, -4]]
  - [[10.4, 4], [2.4, 4], [2.4, -4]]
exits:  # where the tracks end
  - [[-1, -6], [3.4, -6]]
flow: [[0, 0], [2.4, 0]]
