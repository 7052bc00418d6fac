# RiMEA 5: ten people wait for 10 to 100 s, and then leave a room of 8 x 5 m by a door of 1 m.
duration: 150
floor: POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0))
groups:
  - name: waiting
    count: 10
    start: [[0, 0], [8, 5]]
    premovement: {min: 10, max: 100}
    exits: [[[8, 2], [8, 3]]]
