# Other laboratories' recordings, on which no model was designed or fitted. All are test scenes.
# Changing a scene, or their order, changes the published scores.
# Free speeds are the mean, spread and range of people's speeds under way in recordings that are not
# scored: the circles of 8 and 16 at the same radius, Lyon's 2E, and Dalian's intersection_04.
# The corner's are those of version 1, from sparse runs in another laboratory corridor.
scenes:
  circle-5m-32: {file: circle/5m-32, kind: circle, split: test, speed: &small {mean: 1.87, sd: 0.43, min: 1.2, max: 3.6}}
  circle-5m-64: {file: circle/5m-64, kind: circle, split: test, speed: *small}
  circle-10m-32: {file: circle/10m-32, kind: circle, split: test, speed: &large {mean: 2.34, sd: 0.52, min: 1.6, max: 4.0}}
  circle-10m-64: {file: circle/10m-64, kind: circle, split: test, speed: *large}
  lyon: {file: lyon/Topview_2D.txt, kind: festival, split: test, speed: {mean: 0.87, sd: 0.2, min: 0.12, max: 1.52}}
  dalian: {file: dalian/intersection_05.csv, kind: campus, split: test, speed: {mean: 1.32, sd: 0.19, min: 0.98, max: 1.74}}
  crossing-1: {file: crossing/CROSSING_120_A_1.txt, kind: crossing, split: test}
  crossing-2: {file: crossing/CROSSING_120_A_2.txt, kind: crossing, split: test}
  corner: {file: corner/corner.txt, kind: corner, split: test, walls: ../walls/corner.yaml, speed: {mean: 1.5, sd: 0.18}}
