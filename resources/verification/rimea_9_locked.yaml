# RiMEA 9, second part: the same room, with the two doors of one long wall locked.
duration: 1200
floor: POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))
groups:
  - name: leaving
    count: 1000
    start: [[0, 0], [30, 20]]
    packed: true
    exits:
      - [[4, 0], [5, 0]]
      - [[25, 0], [26, 0]]
