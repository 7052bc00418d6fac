# IMO 8, second part: the same 100 people cross against a counterflow.
duration: 400
variables:
  counterflow: {default: 50, min: 1, max: 100}
floor: POLYGON ((0 0, 10 0, 10 4, 20 4, 20 0, 30 0, 30 10, 20 10, 20 6, 10 6, 10 10, 0 10, 0 0))
groups:
  - {name: crossing, count: 100, start: [[0, 0], [6, 10]], packed: true, exits: [[[30, 0], [30, 10]]]}
  - name: opposing
    count: $counterflow
    start: [[24, 0], [30, 10]]
    packed: true
    exits: [[[0, 0], [0, 10]]]
