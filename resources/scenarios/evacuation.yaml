# 150 people leave a room of 10 x 24 m through a door of 1 m.
# The paper gives the number, the room and a narrow door. We chose the rest: the door's width and
# place, that people start all over the room, and that they are removed 3 m outside.
duration: 300
walls:
  - [[0, 0.5], [0, 5], [-24, 5], [-24, -5], [0, -5], [0, -0.5]]
groups:
  - name: leaving
    count: 150
    start: [[-24, -5], [0, 5]]
    route:
      - [[0, -0.5], [0, 0.5]]
      - [[3, -5], [3, 5]]
observe:
  flow: [[0, -0.5], [0, 0.5]]
  arch: {door: [[0, -0.5], [0, 0.5]]}
still:
  time: 30  # all but the slowest have had time to cross the room
  view: [[-7, -5], [3, 5]]
