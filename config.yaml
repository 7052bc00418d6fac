# Every setting of the study. Change one and run again: only the stages that use it rerun.
# Lengths are in metres and times in seconds. docs/settings.md says more.

data:
  mirror: ../shared/data  # looked in before downloading; $PEDLAW_DATA overrides it
  sources: null  # a list of URLs and checksums to use in place of resources/sources.yaml
  retries: 2  # further attempts after a failed download
  timeout_seconds: 3  # wait for a silent server in each attempt

# Add yours as `name: {file: path/to/file.csv, group: mine}`. A new group is measured like the
# paper's two. A recording without a group is measured on its own, as an unseen crowd.
recordings:
  b250: {group: bottleneck, file: juelich/b250.txt, <<: &juelich {fps: 25, unit: cm, columns: id frame x y}}
  l4: {group: bottleneck, file: juelich/l4.txt, <<: *juelich}
  zara01: {group: outdoor, file: ucy/zara01/annotation.vsp, homography: ucy/zara01/H.txt, format: ucy, fps: 25}
  zara02: {group: outdoor, file: ucy/zara02/annotation.vsp, homography: ucy/zara02/H.txt, format: ucy, fps: 25}
  students003: {group: outdoor, file: ucy/students03/annotation.vsp, homography: ucy/students03/H.txt, format: ucy, fps: 25}
  seq_eth: {group: outdoor, file: eth/seq_eth/obsmat.txt, format: eth, fps: 2.5}
  b090: {file: juelich/b090.txt, <<: *juelich}
  b100: {file: juelich/b100.txt, <<: *juelich}
  b120: {file: juelich/b120.txt, <<: *juelich}
  b140: {file: juelich/b140.txt, <<: *juelich}
  b180: {file: juelich/b180.txt, <<: *juelich}
  b200: {file: juelich/b200.txt, <<: *juelich}
  b220: {file: juelich/b220.txt, <<: *juelich}
  l0: {file: juelich/l0.txt, <<: *juelich}
  bo-360-090-090: {file: hermes/bo-360-090-090.txt, <<: &hermes {fps: 16, unit: cm, columns: id frame x y}}
  bo-360-120-120: {file: hermes/bo-360-120-120.txt, <<: *hermes}
  uo-180-180-120: {file: hermes/uo-180-180-120.txt, <<: *hermes}
  uo-180-180-180: {file: hermes/uo-180-180-180.txt, <<: *hermes}
  zara03: {file: ucy/zara03/annotation.vsp, homography: ucy/zara03/H.txt, format: ucy, fps: 25, cutoff: 0.8}
  seq_hotel: {file: eth/seq_hotel/obsmat.txt, format: eth, fps: 2.5}

kinematics:
  cutoff: {outdoor: 0.8, bottleneck: 0.24}  # of the filter, as a fraction of Nyquist; 0 for none
  cutoff_hz: 3  # for all other recordings, but at most 0.8 of Nyquist
  difference: backward  # or central, forward

pairs:
  radius: 0.1  # of the discs whose time to collision is measured

scramble:
  count: 100  # permutations that the null is averaged over
  seed: 0  # of the permutations
  block_seconds: null  # permute inside blocks this long; null for the whole scene

bins:
  width: 0.01  # of τ for the fit; bins are centred on its multiples
  limit: 8  # the largest τ that is counted

curves:
  r_width: 0.04  # bins of g(r)
  r_limit: 8  # where g(r) ends
  tau_width: 0.04  # bins of g(τ) split by class
  tau_limit: 8  # where g(τ) ends
  approach_edges: [1, 2]  # between the classes of the rate of approach, in m/s
  angle_edges: [15, 45, 90]  # between the classes of θ, in degrees
  ahead_degrees: 10  # θ up to this counts as θ = 0

window:
  alpha: 0.05  # significance level of the t-tests and ANOVAs
  cluster_seconds: 0.2  # length of the clusters of bins that they compare

collapse:
  r_range: 2.5  # the spread between curves of g(r) is taken below this
  tau_range: 2.5  # and between curves of g(τ) below this

density:
  cells: [0.5, 1]  # sides of Edie's cells in Table S1
  seconds: 4  # duration of Edie's cells

figures:
  example_scene: zara01  # where the pairs of Figure 1a and 1b are looked for
  map_scenes: [seq_eth, zara01, students003, b250]  # the panels of Figure S1
