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
