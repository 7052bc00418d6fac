# The Jülich corridor, 3 m wide, that turns through a right angle.
walls:
  - [[0, 5], [0, 0], [5, 0]]
  - [[-3, 5], [-3, -3], [5, -3]]
exits:  # where the tracks end
  - [[-3, 4], [0, 4]]
flow: [[-3, 1], [0, 1]]
