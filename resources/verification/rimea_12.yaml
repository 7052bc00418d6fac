# RiMEA 12b and 12d: 150 people pass through a bottleneck between two rooms of 10 x 10 m.
duration: 500
variables:
  length: {default: 5, min: 0.1, max: 10}
  width: {default: 1, min: 0.8, max: 5}
walls:
  - - [0, $width / 2]
    - [0, 5]
    - [-10, 5]
    - [-10, -5]
    - [0, -5]
    - [0, -$width / 2]
    - [$length, -$width / 2]
    - [$length, -5]
    - [$length + 10, -5]
    - [$length + 10, 5]
    - [$length, 5]
    - [$length, $width / 2]
    - [0, $width / 2]
groups:
  - name: passing
    count: 150
    start: [[-10, -5], [-5, 5]]
    rate: 1000  # the largest bodies do not fit at 3 per m², so each enters once their place is free
    exits: [[[$length + 10, -5], [$length + 10, 5]]]
observe:
  flow: [[0, -$width / 2], [0, $width / 2]]
