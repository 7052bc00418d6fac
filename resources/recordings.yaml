# How each recording of sources.yaml is read, by the study and by the benchmark alike.
# An entry holds reading options of docs/formats.md, the kind of `flow`, and any file of parties as `labels`.
eth/seq_eth/obsmat.txt: {flow: street, format: eth, fps: 2.5, labels: eth/seq_eth/groups.txt}
eth/seq_hotel/obsmat.txt: {flow: street, format: eth, fps: 2.5}
hermes/bo-360-050-050.txt: &two_way {flow: two_way, fps: 16, unit: cm, columns: id frame x y}
hermes/bo-360-075-075.txt: *two_way
hermes/bo-360-090-090.txt: *two_way
hermes/bo-360-120-120.txt: *two_way
hermes/bo-360-160-160.txt: *two_way
hermes/bot-300-050-050.txt: *two_way
hermes/bot-300-065-065.txt: *two_way
hermes/bot-300-075-075.txt: *two_way
hermes/bot-300-085-085.txt: *two_way
hermes/bot-300-100-100.txt: *two_way
hermes/bot-360-050-050.txt: *two_way
hermes/bot-360-075-075.txt: *two_way
hermes/bot-360-090-090.txt: *two_way
hermes/bot-360-120-120.txt: *two_way
hermes/bot-360-160-160.txt: *two_way
hermes/bot-360-200-200.txt: *two_way
hermes/bot-360-250-250.txt: *two_way
hermes/uo-050-180-180.txt: &one_way {flow: one_way, fps: 16, unit: cm, columns: id frame x y}
hermes/uo-060-180-180.txt: *one_way
hermes/uo-065-240-240.txt: *one_way
hermes/uo-070-180-180.txt: *one_way
hermes/uo-080-240-240.txt: *one_way
hermes/uo-095-240-240.txt: *one_way
hermes/uo-100-180-180.txt: *one_way
hermes/uo-145-180-180.txt: *one_way
hermes/uo-145-240-240.txt: *one_way
hermes/uo-180-180-070.txt: *one_way
hermes/uo-180-180-095.txt: *one_way
hermes/uo-180-180-120.txt: *one_way
hermes/uo-180-180-180.txt: *one_way
hermes/uo-190-240-240.txt: *one_way
hermes/uo-240-240-130.txt: *one_way
hermes/uo-240-240-160.txt: *one_way
hermes/uo-240-240-240.txt: *one_way
juelich/b090.txt: &juelich {flow: bottleneck, fps: 25, unit: cm, columns: id frame x y}
juelich/b100.txt: *juelich
juelich/b120.txt: *juelich
juelich/b140.txt: *juelich
juelich/b180.txt: *juelich
juelich/b200.txt: *juelich
juelich/b220.txt: *juelich
juelich/b250.txt: *juelich
juelich/l0.txt: *juelich
juelich/l4.txt: *juelich
ucy/students03/annotation.vsp: {flow: street, format: ucy, fps: 25, homography: ucy/students03/H.txt, labels: ucy/students03/groups.txt}
ucy/zara01/annotation.vsp: {flow: street, format: ucy, fps: 25, homography: ucy/zara01/H.txt, labels: ucy/zara01/groups.txt}
ucy/zara02/annotation.vsp: {flow: street, format: ucy, fps: 25, homography: ucy/zara02/H.txt, labels: ucy/zara02/groups.txt}
ucy/zara03/annotation.vsp: {flow: street, format: ucy, fps: 25, homography: ucy/zara03/H.txt}
corner/corner.txt: {flow: one_way, fps: 16, unit: m, columns: id frame x y}
crossing/CROSSING_120_A_1.txt: &crossing {flow: crossing, fps: 16, unit: m, columns: id frame x y}
crossing/CROSSING_120_A_2.txt: *crossing
dalian/intersection_05.csv: &dalian {flow: street, fps: 23.98, unit: m, columns: id frame - x y}
dalian/intersection_04.csv: {<<: *dalian, where: 'id!=11'}  # one person is tracked twice
dalian/intersection_07.csv: *dalian
dalian/intersection_08.csv: *dalian
dalian/roundabout_04.csv: *dalian
lyon/Topview_2D.txt: &lyon {flow: street, fps: 30, unit: m, columns: id frame x y}
lyon/Topview_2E.txt: *lyon
ring/ug-100-030.txt: &ring {flow: one_way, fps: 16, unit: cm, columns: id frame x y}
ring/ug-100-045.txt: *ring
ring/ug-100-060.txt: {<<: *ring, where: '1!=30'}  # one person is tracked twice
ring/ug-180-030.txt: *ring
ring/ug-180-060.txt: {<<: *ring, where: '1!=38,90'}  # two people are tracked twice
ring/ug-180-085.txt: *ring
# The four runs of each circle, by its radius and its number of people, are `members` of an `archive`.
circle/5m-8:
  <<: &circle {archive: circle/circle_antipode_2017.rar, flow: crossing, fps: 25, unit: cm, columns: id frame x y}
  members: [circle-5m-8/circle-5m-08-1.txt, circle-5m-8/circle-5m-08-2.txt, circle-5m-8/circle-5m-08-3.txt, circle-5m-8/circle-5m-08-4.txt]
circle/5m-16:
  <<: *circle
  members: [circle-5m-16/circle-5m-16-1.txt, circle-5m-16/circle-5m-16-2.txt, circle-5m-16/circle-5m-16-3.txt, circle-5m-16/circle-5m-16-4.txt]
circle/5m-32:
  <<: *circle
  members: [circle-5m-32/circle-5m-32-1.txt, circle-5m-32/circle-5m-32-2.txt, circle-5m-32/circle-5m-32-3.txt, circle-5m-32/circle-5m-32-4.txt]
circle/5m-64:
  <<: *circle
  members: [circle-5m-64/circle-5m-64-1xxx.txt, circle-5m-64/circle-5m-64-2.txt, circle-5m-64/circle-5m-64-3.txt, circle-5m-64/circle-5m-64-4.txt]
circle/10m-8:
  <<: *circle
  members: [circle-10m-8/circle-10m-08-1x.txt, circle-10m-8/circle-10m-08-2.txt, circle-10m-8/circle-10m-08-3.txt, circle-10m-8/circle-10m-08-4.txt]
circle/10m-16:
  <<: *circle
  members: [circle-10m-16/circle-10m-16-1.txt, circle-10m-16/circle-10m-16-2.txt, circle-10m-16/circle-10m-16-3.txt, circle-10m-16/circle-10m-16-4.txt]
circle/10m-32:
  <<: *circle
  members: [circle-10m-32/circle-10m-32-1xx.txt, circle-10m-32/circle-10m-32-2x.txt, circle-10m-32/circle-10m-32-4.txt, circle-10m-32/circle-10m-32-5.txt]
circle/10m-64:
  <<: *circle
  members: [circle-10m-64/circle-10m-64-1xx.txt, circle-10m-64/circle-10m-64-2x.txt, circle-10m-64/circle-10m-64-3.txt, circle-10m-64/circle-10m-64-4yyy.txt]
