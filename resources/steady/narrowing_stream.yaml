# One stream of 4 people/s narrows from 6 m to a bottleneck of 2.5 m, which it does not jam.
duration: 100
beyond_exits: 0  # people are removed at the last line
walls:
  - [[-12, -3], [0, -3], [0, -1.25], [5, -1.25]]
  - [[-12, 3], [0, 3], [0, 1.25], [5, 1.25]]
groups:
  - name: walking
    count: 400
    rate: 4
    start: [[-11, -3], [-8, 3]]
    route: [[[0, -1.25], [0, 1.25]], [[5, -1.25], [5, 1.25]]]
