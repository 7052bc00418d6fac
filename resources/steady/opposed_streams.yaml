# Two streams of 2.5 people/s each meet head-on, in a hallway 8 m wide.
duration: 100
beyond_exits: 0  # people are removed at the last line
walls:
  - [[-14, -4], [14, -4]]
  - [[-14, 4], [14, 4]]
groups:
  - name: eastbound
    count: 250
    rate: 2.5
    start: [[-12, -4], [-10, 4]]
    route: [[[9, -4], [9, 4]]]
  - name: westbound
    count: 250
    rate: 2.5
    start: [[10, -4], [12, 4]]
    route: [[[-9, -4], [-9, 4]]]
