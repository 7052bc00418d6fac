# 150 people wait in an area 5 m wide, and pass through a neck 5 m long.
# Those numbers and the neck's widths are the paper's. We chose the rest: the waiting area is 20 m
# long, so that the largest bodies of any model fit, and people are removed 2 m past the neck.
duration: 300
variables:
  neck_width: {default: 2.5, min: 1, max: 3}
walls:
  - - [5, $neck_width / 2]
    - [0, $neck_width / 2]
    - [0, 2.5]
    - [-20, 2.5]
    - [-20, -2.5]
    - [0, -2.5]
    - [0, -$neck_width / 2]
    - [5, -$neck_width / 2]
groups:
  - name: passing
    count: 150
    start: [[-20, -2.5], [0, 2.5]]
    route:
      - [[0, -$neck_width / 2], [0, $neck_width / 2]]
      - [[5, -$neck_width / 2], [5, $neck_width / 2]]
      - [[7, -5], [7, 5]]
observe:
  flow: [[2.5, -$neck_width / 2], [2.5, $neck_width / 2]]
  layers: {area: [[1, -$neck_width / 2], [4, $neck_width / 2]]}
still:
  time: 10  # the middle of the waiting crowd has reached the neck
  view: [[-14, -2.5], [7, 2.5]]
