# Two groups of 40 people cross at right angles, in the open.
# The paper gives the numbers and the angle. We chose the rest: no walls, blocks 6 m wide and 8 m
# long whose fronts are 5 m from the middle, and removal 15 m past it.
duration: 100
groups:
  - name: eastbound
    count: 40
    start: [[-13, -3], [-5, 3]]
    route: [[[15, -3], [15, 3]]]
  - name: northbound
    count: 40
    start: [[-3, -13], [3, -5]]
    route: [[[-3, 15], [3, 15]]]
observe:
  stripes: {area: [[-4, -4], [4, 4]]}
still:
  time: 9  # the groups' centres, 9 m from the middle, have just met
  view: [[-7, -7], [9, 9]]
  until: 25
