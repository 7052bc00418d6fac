# One real file per format, from PedPy's and OpenTraj's repositories, for the readers' tests.
formats:
  archive.h5:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/ped_data_archive_hdf5.h5
    sha256: 6ec4a799b921a6fd3048d4cdb8d1971e468a4693ac669b9ab8bf1904ac02ab08
  crowdit.csv.gz:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/crowdit.csv.gz
    sha256: 061fbd54b6f13206ac11880208e9645b711d36a7ede982eb8ec1fed6db673400
  jupedsim_v2.sqlite:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/jupedsim_v2.sqlite
    sha256: cf7086b554c3441b8c76f3b8ba04413695c1916e02f92e1d63377685c4108f38
  pathfinder.csv:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/pathfinder.csv
    sha256: 4ecda3e7f239793da7eed0c52fdf96b27834db455c4c2994a7c5e14db491738d
  pathfinder.json:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/pathfinder.json
    sha256: 2e4e3f06eb67170b4169ab07798e3c4e816dbd1f7a52b7963757d1ad4d2e23b0
  petrack.txt:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/ped_data_archive_text.txt
    sha256: aa36fd35f4af8f729441488415d7e558035fded26b3f060b051cbc20a85b4a67
  trajnet_zara03.txt:
    url: https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/TrajNet/Train/crowds/crowds_zara03.txt
    sha256: c31269a2b21b1152cf22be3aa6d0ae5b0b71117f22981f0ae0c1b30b64146797
  vadere.traj:
    url: https://raw.githubusercontent.com/PedestrianDynamics/PedPy/8179b4b39e7c1e09eeb6b7d0f4e41f66e98cd6e4/tests/unit_tests/io/test-data/vadere_postvis.traj
    sha256: 5bdf2831d1a3be95bc53d0aec690bfaccf06e65f694c443d6d4d2feea638db51
