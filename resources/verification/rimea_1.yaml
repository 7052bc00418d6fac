# RiMEA 1: one person walks 40 m at 1.33 m/s, along a corridor 2 m wide.
duration: 60
floor: POLYGON ((-1 0, 40 0, 40 2, -1 2, -1 0))
groups:
  - {name: walker, positions: [[0, 1]], speed: 1.33, exits: [[[40, 0], [40, 2]]]}
