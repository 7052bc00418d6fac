# Where the study's files come from: public copies, each pinned to a commit and a checksum.
# `url` may be a list, tried in order. A set is fetched by one job.
# Credits and terms are in docs/data.md.
paper:
  eth/seq_eth/obsmat.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/ETH/seq_eth/obsmat.txt
    sha256: d452ae2185ecb1164c2fdf31e75f6236f4c2ffc02c751a6b2ae921740cbc60d1
  juelich/b250.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b250.txt
    sha256: b7055e5d60eeb2ce13b15cd357be853b772e39d4b082d896398f48dcf2d875f2
  juelich/l4.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/l4.txt
    sha256: 1fb2ca950a923f1ec6be9e755c246373c970d6a107099b734b18fcbcff7d5233
  published/Bottleneck_ttc.csv:
    url: https://raw.githubusercontent.com/jessecoleman/pedestrian-interactions/5d0a4356c9246ee1874c96720a5efafd9131038a/data/Bottleneck_ttc.csv
    sha256: 54479df17bc236520c491f68df10db2ee2e7dc73efeb583e4f1dd98e543875e9
  published/Bottleneck_ttc_scrambled.csv:
    url: https://raw.githubusercontent.com/jessecoleman/pedestrian-interactions/5d0a4356c9246ee1874c96720a5efafd9131038a/data/Bottleneck_ttc_scrambled.csv
    sha256: ae3f5fd6beb66f20c3119265dc08c608f9d4c4fbcf3ea75ab66900652b98d12c
  published/Outdoor_ttc.csv:
    url: https://raw.githubusercontent.com/jessecoleman/pedestrian-interactions/5d0a4356c9246ee1874c96720a5efafd9131038a/data/Outdoor_ttc.csv
    sha256: 12dfd60e92e1888a1bc7707c14a53b29aad1956ce24c538cce02b37b14e68546
  published/Outdoor_ttc_scrambled.csv:
    url: https://raw.githubusercontent.com/jessecoleman/pedestrian-interactions/5d0a4356c9246ee1874c96720a5efafd9131038a/data/Outdoor_ttc_scrambled.csv
    sha256: 60bfef757c76bcb4eb2c2bbc8f76a8466f689737ea2480aac046bd93e85c8028
  ucy/students03/H.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/students03/H.txt
    sha256: 4efaab962b9acd3d318d9370e8e34eb7703e544edd1d720686f45bd85676012e
  ucy/students03/annotation.vsp:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/students03/annotation.vsp
    sha256: 4bdb5ce1bbeccc66c74aa35e2fbd0e1ecc0bdc650d7f5382e704cc07cbb47838
  ucy/zara01/H.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara01/H.txt
    sha256: 2172a470ff902891063c6fb914cc86257d61fbe44711359bf33361263581b8be
  ucy/zara01/annotation.vsp:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara01/annotation.vsp
    sha256: 20ddd7a32b249315cdb9420dee07ed61ff2068f7032406dbf9fdf5725c2dc739
  ucy/zara02/H.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara02/H.txt
    sha256: 2172a470ff902891063c6fb914cc86257d61fbe44711359bf33361263581b8be
  ucy/zara02/annotation.vsp:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara02/annotation.vsp
    sha256: e8498fa91f3d83785ff3a767800b868a6abde82a49711a6a35c516890f281861
parties:
  eth/seq_eth/groups.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/ETH/seq_eth/groups.txt
    sha256: adc0347d1c6d969cd41b429cabca1bf462c0b240357d155ec3a5140a2d674893
  ucy/zara01/groups.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara01/groups.txt
    sha256: 13e43c938e01cd8c3dca4e3144aa0acaf6adfe75c4374bc41bbfbfbc199b3a89
  ucy/zara02/groups.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara02/groups.txt
    sha256: 8ae568fe9e62bf5be886bce898abda4ce82dd52bf4b09d4d89a4d6b105f1b1f5
  ucy/students03/groups.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/students03/groups.txt
    sha256: 93f1c1d59e089de38ca9d3a81d1592f8add87fac92130abdedcc3a8267177e02
unseen:
  eth/seq_hotel/obsmat.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/ETH/seq_hotel/obsmat.txt
    sha256: 2b8577595204a6b780b80258fd50da35adb7293e3e06ad6f8e1b60965e7dde6e
  hermes/bo-360-090-090.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bo-360-090-090.txt
    sha256: 41f960a0f7b4178c133bc7af9c709be9b3412072d797e6d7850e49d1ed55d485
  hermes/bo-360-120-120.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bo-360-120-120.txt
    sha256: ca7fbe020df1a208acfa6a78552dbad9e3ca7c36c202b0e03c171af6108cdfec
  hermes/uo-180-180-120.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-180-180-120.txt
    sha256: b81717c3f6fb9d0964878a877fd4187bf6061ceb640ae17c1767efc095dbd75b
  hermes/uo-180-180-180.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-180-180-180.txt
    sha256: e2e00a6c1698bc09066c600a1828a6637d09eaa00353936a2f1451252beaa24b
  juelich/b090.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b090.txt
    sha256: 4f7def347f15b5671f589d1c8018c805fc05d7fafde12a40ef98a4f95d71343f
  juelich/b100.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b100.txt
    sha256: 99f3f6ee897d4963cfe4865d5cf1b581b011f54f72ce43828d0663a891cee019
  juelich/b120.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b120.txt
    sha256: 2ebf08c1e279ae6cbe5a8d5a0e252fde65042a8b725b43cbb595e1556ddb6266
  juelich/b140.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b140.txt
    sha256: 7d4cc31f2a48a51747a73293ba9ebc006cd2dd65a1ec943f1d1b017797510de0
  juelich/b180.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b180.txt
    sha256: 3d8b8681d63fbe9a6aee249e855279d7064947998fd299e5e9a5bdbb17e59135
  juelich/b200.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b200.txt
    sha256: 311daaa290a8318e6586540c315fd5cc06b34b5272ce487d94aac829adc418d9
  juelich/b220.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/b220.txt
    sha256: 789324c62c94eba9d0d9d5712a9b47ab7187b4c1b70b11a13b41dce6542840a7
  juelich/l0.txt:
    url: https://raw.githubusercontent.com/browarsoftware/crowd_kinetic/06e6850a73416bab512fef804b640e8049263005/Data/ref/l0.txt
    sha256: 169d89442e63b28d2ff81ed76522a19935e87ef747adec1787f492fddaf285bc
  ucy/zara03/H.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara03/H.txt
    sha256: 2172a470ff902891063c6fb914cc86257d61fbe44711359bf33361263581b8be
  ucy/zara03/annotation.vsp:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/UCY/zara03/annotation.vsp
    sha256: aa0b3dfa51f763f7ddd1645ffc8963a4ec40419b028f4f35b58863ccbfb932c3
hermes:
  hermes/bo-360-050-050.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bo-360-050-050.txt
    sha256: 2204d4717d6be01f5ee4dbe65dd67d88ef71e5eb3024fa1998037fe9ff8e9081
  hermes/bo-360-075-075.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bo-360-075-075.txt
    sha256: b33562810a55999eb770b6b1f470f59c7520417a59a0b4a69532751feba0ca0c
  hermes/bo-360-160-160.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bo-360-160-160.txt
    sha256: 6df7e394a7adad362c9371d2ec48c90ba8acbaaac43d11eb642a737115fc0f22
  hermes/bot-300-050-050.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-300-050-050.txt
    sha256: 7031e62c438b2665762653c46c82bdb3056c94c6bca26144548e93d78c9963f2
  hermes/bot-300-065-065.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-300-065-065.txt
    sha256: 7f7807cfc732ed9f2f0eee044935e4b1d730832ecfaf0e0b2dc43e45c7765fcb
  hermes/bot-300-075-075.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-300-075-075.txt
    sha256: 56dbeee898f062a00463f54188c1ef5f986804cd2984abe85c96d596b57022f1
  hermes/bot-300-085-085.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-300-085-085.txt
    sha256: 7f170e6e793742beab524f95431c2d6764870dd86f3d74fd41b09e274b23c1e2
  hermes/bot-300-100-100.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-300-100-100.txt
    sha256: 890764d1ee327340fc7e9b28e7f3d547c89f6b8c56c9908d46261bde9746f307
  hermes/bot-360-050-050.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-050-050.txt
    sha256: c9f47a88331d05cba53552fb335ef068f2608696cfad690c1a6b0fe1a8e664dd
  hermes/bot-360-075-075.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-075-075.txt
    sha256: e67ffe7a68a92aa310f326d572fee1032c7b0afb81a6b05f1f2bcf5578cf9d70
  hermes/bot-360-090-090.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-090-090.txt
    sha256: d526be7f3bd859327645fc2ebd01e73ea42b0f4657e497acc8cf4249296129e8
  hermes/bot-360-120-120.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-120-120.txt
    sha256: 7e7d0f2c619ae2503c0a72e3179d002eb85adae791fd84a6625cb59fa56447f0
  hermes/bot-360-160-160.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-160-160.txt
    sha256: 44b35fc50e6f55e6ffcffda33de7eca52bf1d2d705b38025613c6800dac8e4c8
  hermes/bot-360-200-200.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-200-200.txt
    sha256: db394f0b940cac8a1d32b1c7cda3428cc01ea6744f0ec486b6d6c5eb8fc50a2a
  hermes/bot-360-250-250.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-2D/bot-360-250-250.txt
    sha256: 43da953dabe79fb37ab3187c283179daacc0a6abc3d09e9a549bc4e8b684fb03
  hermes/uo-050-180-180.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-050-180-180.txt
    sha256: a9bf49f9ca11b4953b4a16f0103523cc719c1d86e209149b5e4a402148ba2101
  hermes/uo-060-180-180.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-060-180-180.txt
    sha256: 4bb081eb4c7f035b638c6223b45a7836eb5f4a3db8cdd80c11f037ac5743c698
  hermes/uo-065-240-240.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-065-240-240.txt
    sha256: d2e6a78138fa6a7160d78a2339ec950c6ff1e8621567bb66d1c3ca22ee681c57
  hermes/uo-070-180-180.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-070-180-180.txt
    sha256: b28b7758894165b82daf211689221e1feca14c02404f41640454e68d15027e45
  hermes/uo-080-240-240.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-080-240-240.txt
    sha256: e078ec8e64e6d3c5c410fc2a683fc2d948f92bfcafa5f0bf03dc6046acdf463e
  hermes/uo-095-240-240.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-095-240-240.txt
    sha256: 7cf25cc49a5cb7d91bb570b03fca5ad74c750323d12357eba2e9e038948bd110
  hermes/uo-100-180-180.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-100-180-180.txt
    sha256: 7890b82f9aa040dedc35a7b88bbf88aac1590678ef7745d4b5fa55d1feb6008d
  hermes/uo-145-180-180.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-145-180-180.txt
    sha256: 289bf242cb6446c7f865005c3de4f1dad5ebd657f34a1e5c837e37a7bd60201a
  hermes/uo-145-240-240.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-145-240-240.txt
    sha256: 3f3b0e01f4d57d09cd161c9186de7060e90b174911e1256c5da3425170cf9c3c
  hermes/uo-180-180-070.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-180-180-070.txt
    sha256: 02553626d956882874f40440dc7507c24c4c3448c53da4c8384cf8845daf506d
  hermes/uo-180-180-095.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-180-180-095.txt
    sha256: e93b333c268facda336612704100cd903fbeb36b01d11396110521ca734d77e2
  hermes/uo-190-240-240.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-190-240-240.txt
    sha256: d60cc7b0233d79deb8457f4cb64bdb078541f98431f78075cb4ebc7a954fa8fa
  hermes/uo-240-240-130.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-240-240-130.txt
    sha256: c87299626f9fef6a1864ae4d1e1cf46d5642c9e012078a3a9b3367ac756d3907
  hermes/uo-240-240-160.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-240-240-160.txt
    sha256: 1ff1fc84343e9f846ed4185621cb4c4de0d2e112719113d58ae7948ca15d6136
  hermes/uo-240-240-240.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/HERMES/Corridor-1D/uo-240-240-240.txt
    sha256: 019c6b9c8b2790f3776a50b6f48a3472e78bef20eb9b272ffaba8a80d1935173
other_crowds:
  circle/circle_antipode_2017.rar:
    url: https://raw.githubusercontent.com/rickyspy/circle-antipode-experiment/438ea5ae5497e7ce175bd68c8b08d3cedbf0ee1b/circle%20antipode%20experiments%20-%202017.rar
    sha256: 1ff5b61078f1974cc49ef3427b36d50800c71ed4443d2e3450dbba34c8ed1051
  corner/corner.txt:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/reference_tests/data/corner/traj.txt
    sha256: fd665aaf8e2a4afdc00409dbc0ebb0f7d0908505bb7f6c67a0cc2d25cb68ac8d
  crossing/CROSSING_120_A_1.txt:
    url: https://raw.githubusercontent.com/alecnelson22/Computational-Topology-Final-Project/6ad200ad6499376fb7dbd30c7d090c303ce2bf43/data/CROSSING_120/CROSSING_120_A/CROSSING_120_A_1.txt
    sha256: 896bae8e961068a540eb146189e3bd1fe6b0604651b150a04fa8d63208d04432
  crossing/CROSSING_120_A_2.txt:
    url: https://raw.githubusercontent.com/alecnelson22/Computational-Topology-Final-Project/6ad200ad6499376fb7dbd30c7d090c303ce2bf43/data/CROSSING_120/CROSSING_120_A/CROSSING_120_A_2.txt
    sha256: 7d383226ebaba176145f6fc867e01e7304c90572a66eca70833c0b19cc6a0fce
  dalian/intersection_04.csv:
    url: https://raw.githubusercontent.com/dongfang-steven-yang/vci-dataset-dut/80b8c746833664cd1e5244fccad79c7f2a7cbe31/data/trajectories_filtered/intersection_04_traj_ped_filtered.csv
    sha256: 430418fa3e2b44c6744755115792437aea2bc929cce8f1fff00aed435cee682a
  dalian/intersection_05.csv:
    url: https://raw.githubusercontent.com/dongfang-steven-yang/vci-dataset-dut/80b8c746833664cd1e5244fccad79c7f2a7cbe31/data/trajectories_filtered/intersection_05_traj_ped_filtered.csv
    sha256: 214425a4ddf292c6c2bc857f419d762db9079ef0d5d773cd192034fc1a171a48
  dalian/intersection_07.csv:
    url: https://raw.githubusercontent.com/dongfang-steven-yang/vci-dataset-dut/80b8c746833664cd1e5244fccad79c7f2a7cbe31/data/trajectories_filtered/intersection_07_traj_ped_filtered.csv
    sha256: 7754c1bb52da5690bb48d77ee3af2cad0f2ddb0e0f12deaf7531e5e7cbb2ed64
  dalian/intersection_08.csv:
    url: https://raw.githubusercontent.com/dongfang-steven-yang/vci-dataset-dut/80b8c746833664cd1e5244fccad79c7f2a7cbe31/data/trajectories_filtered/intersection_08_traj_ped_filtered.csv
    sha256: 4ca8a1c2bb4ebd78f867ca05051da205931eaea96a5a79340eab14b9d24275bc
  dalian/roundabout_04.csv:
    url: https://raw.githubusercontent.com/dongfang-steven-yang/vci-dataset-dut/80b8c746833664cd1e5244fccad79c7f2a7cbe31/data/trajectories_filtered/roundabout_04_traj_ped_filtered.csv
    sha256: fd473861033e206b0176460e5ce06abb1bc87d58c82399a6dbe7e9b85460e598
  lyon/Topview_2D.txt:
    url: https://raw.githubusercontent.com/PedestrianDynamics/madras-data-app/409fef1218bdb9015afc1c633945efbece4e96d4/data/trajectories/Topview_2D.txt
    sha256: adb0b2ffc07f8259aab606975f282da1d610cfb389f94535dd3a0dcdd87ed5a8
  lyon/Topview_2E.txt:
    url: https://raw.githubusercontent.com/PedestrianDynamics/madras-data-app/409fef1218bdb9015afc1c633945efbece4e96d4/data/trajectories/Topview_2E.txt
    sha256: 504094c4048fa50e5b4240eaf47a4158678f8d8fd16a54b13f68c570f59c8e28
  ring/ug-100-030.txt:
    url: https://raw.githubusercontent.com/lukamillion/ai-team/e2298a834edc37a2dcf3a0e15445ad4e1259ff7b/other/UG/UG-roh_nachkorrigiert/ug-100-030.txt
    sha256: 4c14d0352950da4c3bb1ed399a0af5cd6f3e5b74824913bf1431a11669c904ab
  ring/ug-100-045.txt:
    url: https://raw.githubusercontent.com/lukamillion/ai-team/e2298a834edc37a2dcf3a0e15445ad4e1259ff7b/other/UG/UG-roh_nachkorrigiert/ug-100-045.txt
    sha256: 5450362edd29676eebd512146ba9f41659333913c74a16b6a6161e25413b03f9
  ring/ug-100-060.txt:
    url: https://raw.githubusercontent.com/lukamillion/ai-team/e2298a834edc37a2dcf3a0e15445ad4e1259ff7b/other/UG/UG-roh_nachkorrigiert/ug-100-060.txt
    sha256: e1eaa664a2431ffc6e3f7fe81772ce2943ac2513b9d50bcf2ee6ede98c15d902
  ring/ug-180-030.txt:
    url: https://raw.githubusercontent.com/lukamillion/ai-team/e2298a834edc37a2dcf3a0e15445ad4e1259ff7b/other/UG/UG-roh_nachkorrigiert/ug-180-030.txt
    sha256: d7dfa47a9b81e6415fee5974564c7636aa96d1de91fddf677dee4768e88b08a5
  ring/ug-180-060.txt:
    url: https://raw.githubusercontent.com/lukamillion/ai-team/e2298a834edc37a2dcf3a0e15445ad4e1259ff7b/other/UG/UG-roh_nachkorrigiert/ug-180-060.txt
    sha256: 30cb678e4bba3367e6eb742f7b40dd73063238384d22c5fa8ec166035493faa3
  ring/ug-180-085.txt:
    url: https://raw.githubusercontent.com/lukamillion/ai-team/e2298a834edc37a2dcf3a0e15445ad4e1259ff7b/other/UG/UG-roh_nachkorrigiert/ug-180-085.txt
    sha256: 7894ad45288e8c344f8612d79079ae02d07846d8b8ecc8edef5a9df55896f1a3
