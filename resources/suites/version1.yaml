# Version 1 of the benchmark. Changing a scene, or their order, changes the published scores.
# Each file is one of sources.yaml, and is read as recordings.yaml says. The path of `walls` is
# relative to this file. `speed` takes the place of their free speeds; the sparsest corridor runs
# give 1.41 to 1.52 m/s. The walls were read off the tracks, none of which crosses one.
scenes:
  zara02: {file: ucy/zara02/annotation.vsp, kind: street, split: training}
  students003: {file: ucy/students03/annotation.vsp, kind: street, split: training}
  zara01: {file: ucy/zara01/annotation.vsp, kind: street, split: test}
  seq_eth: {file: eth/seq_eth/obsmat.txt, kind: street, split: test}
  seq_hotel: {file: eth/seq_hotel/obsmat.txt, kind: street, split: test}
  uo-100-180-180: {file: hermes/uo-100-180-180.txt, kind: one_way, split: training, walls: ../walls/uo-180-180.yaml, speed: &free {mean: 1.5, sd: 0.18}}
  uo-180-180-120: {file: hermes/uo-180-180-120.txt, kind: one_way, split: training, walls: ../walls/uo-180-120.yaml, speed: *free}
  uo-180-180-095: {file: hermes/uo-180-180-095.txt, kind: one_way, split: training, walls: ../walls/uo-180-095.yaml, speed: *free}
  uo-145-240-240: {file: hermes/uo-145-240-240.txt, kind: one_way, split: test, walls: ../walls/uo-240-240.yaml, speed: *free}
  uo-240-240-160: {file: hermes/uo-240-240-160.txt, kind: one_way, split: test, walls: ../walls/uo-240-160.yaml, speed: *free}
  uo-180-180-070: {file: hermes/uo-180-180-070.txt, kind: one_way, split: test, walls: ../walls/uo-180-070.yaml, speed: *free}
  bo-360-090-090: {file: hermes/bo-360-090-090.txt, kind: two_way, split: training, walls: ../walls/two-way-360.yaml, speed: *free}
  bot-300-085-085: {file: hermes/bot-300-085-085.txt, kind: two_way, split: training, walls: ../walls/two-way-300.yaml, speed: *free}
  bot-360-090-090: {file: hermes/bot-360-090-090.txt, kind: two_way, split: training, walls: ../walls/two-way-360.yaml, speed: *free}
  bot-360-120-120: {file: hermes/bot-360-120-120.txt, kind: two_way, split: test, walls: ../walls/two-way-360.yaml, speed: *free}
  bot-300-075-075: {file: hermes/bot-300-075-075.txt, kind: two_way, split: test, walls: ../walls/two-way-300.yaml, speed: *free}
  b100: {file: juelich/b100.txt, kind: bottleneck, split: training, walls: ../walls/b100.yaml, speed: *free}
  b180: {file: juelich/b180.txt, kind: bottleneck, split: training, walls: ../walls/b180.yaml, speed: *free}
  b120: {file: juelich/b120.txt, kind: bottleneck, split: test, walls: ../walls/b120.yaml, speed: *free}
  b250: {file: juelich/b250.txt, kind: bottleneck, split: test, walls: ../walls/b250.yaml, speed: *free}
