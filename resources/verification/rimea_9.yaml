# RiMEA 9: 1,000 people leave a room of 30 x 20 m by four doors of 1 m, each 4 m from a corner.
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
      - [[4, 20], [5, 20]]
      - [[25, 20], [26, 20]]
