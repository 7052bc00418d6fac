# Not in the paper: a block of people walks one way along a corridor as wide as that of the HERMES
# experiments, 1.8 m. Nothing is in their way, so only their density can slow them.
duration: 200
variables:
  density: {default: 1.5, min: 0.25, max: 3.3}  # people/m²
beyond_exits: 0  # people are removed at the last line
walls:
  - [[-40, 0], [45, 0]]
  - [[-40, 1.8], [45, 1.8]]
groups:
  - name: walking
    count: $density * 72
    start: [[-25, 0], [15, 1.8]]
    packed: true
    route: [[[40, 0], [40, 1.8]]]
still:
  time: 7
  view: [[-8, 0], [8, 1.8]]
