# The 2006 Jülich bottleneck of 1 m, 4 m long, behind a waiting area 5 m wide.
walls:
  - [[-2.5, -8], [-2.5, 0], [-0.5, 0], [-0.5, 4]]
  - [[2.5, -8], [2.5, 0], [0.5, 0], [0.5, 4]]
exits:  # where the tracks end
  - [[-2.5, 4.2], [2.5, 4.2]]
flow: [[-0.5, 1], [0.5, 1]]
