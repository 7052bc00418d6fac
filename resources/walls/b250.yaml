# The 2006 Jülich bottleneck of 2.5 m, 4 m long, behind a waiting area 5 m wide.
# Read off the tracks: no head comes nearer than 0.08 m to a side, and none crosses a wall.
walls:
  - [[-2.5, -8], [-2.5, 0], [-1.25, 0], [-1.25, 4]]
  - [[2.5, -8], [2.5, 0], [1.25, 0], [1.25, 4]]
exits:
  - [[-2.5, 4.2], [2.5, 4.2]]  # where the tracks end
flow: [[-1.25, 1], [1.25, 1]]
