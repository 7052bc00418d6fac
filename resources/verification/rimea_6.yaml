# RiMEA 6: twenty people turn left, in a corridor 2 m wide with two legs of 10 m.
duration: 120
floor: POLYGON ((0 0, 12 0, 12 12, 10 12, 10 2, 0 2, 0 0))
groups:
  - {name: walking, count: 20, start: [[0, 0], [6, 2]], packed: true, exits: [[[10, 12], [12, 12]]]}
