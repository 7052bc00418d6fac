# 750 people with no goal, in a closed square of 40 x 40 m, as in the paper. We chose the duration.
duration: 150
walls:
  - [[-20, -20], [20, -20], [20, 20], [-20, 20], [-20, -20]]
groups:
  - name: wandering
    count: 750
    start: [[-20, -20], [20, 20]]
observe:
  rotation: {centre: [0, 0], last: 20}
still:
  time: 150  # the end
