# The 2009 HERMES two-way corridor, 3.6 m wide and 8 m long, as the study's replays have it.
# The benchmark's `two-way-360` has the same walls, and an exit at each corner of the picture.
# Read off the tracks: no head comes nearer than 0.14 m to a side, and none crosses a wall.
walls:  # the wings keep the shortest way to an exit from leading past the corridor
  - [[-8, -4], [0, -4], [0, 4], [-8, 4]]
  - [[11.6, -4], [3.6, -4], [3.6, 4], [11.6, 4]]
exits:  # both streams leave the picture to their right, beside the door of the other
  - [[3, 7.2], [5.2, 5.9]]
  - [[0.4, -7.4], [-1.7, -5.7]]
flow: [[0, 0], [3.6, 0]]
