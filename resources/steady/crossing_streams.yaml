# Two streams of 3 people/s each cross at right angles, in the open.
duration: 100
groups:
  - name: eastbound
    count: 300
    rate: 3
    start: [[-10, -2], [-8, 2]]
    route: [[[8, -2], [8, 2]]]
  - name: northbound
    count: 300
    rate: 3
    start: [[-2, -10], [2, -8]]
    route: [[[-2, 8], [2, 8]]]
