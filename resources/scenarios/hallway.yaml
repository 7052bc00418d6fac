# 300 people walk from opposite ends of an open hallway, 20 m wide.
# Those numbers are the paper's. We chose the rest: two blocks 25 m long and 10 m apart, and that
# each group is removed at the far end of the other's block.
duration: 200
beyond_exits: 0  # people are removed at the last line
walls:
  - [[-40, -10], [40, -10]]
  - [[-40, 10], [40, 10]]
groups:
  - name: eastbound
    count: 150
    start: [[-30, -10], [-5, 10]]
    route: [[[30, -10], [30, 10]]]
  - name: westbound
    count: 150
    start: [[5, -10], [30, 10]]
    route: [[[-30, -10], [-30, 10]]]
observe:
  lanes: {area: [[-10, -10], [10, 10]]}
still:
  time: 15  # the groups' centres, 17.5 m from the middle, have just met
  view: [[-22, -10], [22, 10]]
  until: 32
