# IMO 8: 100 people cross between two rooms of 10 x 10 m, by a corridor of 10 x 2 m.
# They start in the 6 m of their room that are farthest from the corridor.
duration: 400
floor: POLYGON ((0 0, 10 0, 10 4, 20 4, 20 0, 30 0, 30 10, 20 10, 20 6, 10 6, 10 10, 0 10, 0 0))
groups:
  - {name: crossing, count: 100, start: [[0, 0], [6, 10]], packed: true, exits: [[[30, 0], [30, 10]]]}
