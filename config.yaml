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
  most_scrambles: 20  # of the null's permutations that these curves use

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

simulations:
  seeds: 10  # runs of each model and scenario
  first_seed: 0  # the runs take this seed and the following ones
  fps: 10  # positions kept per second
  duration: null  # a time limit in place of each scenario's own
  neck_widths: [1, 1.5, 2, 2.5, 3]  # of the bottleneck, for flow against width
  more_scenarios: [evacuation, crossing]  # run with every model, besides hallway and bottleneck
  bin_width: 0.05  # of τ
  scrambles: 5  # per run
  fixed_window: [0.9, 2.4]  # a second fit over the same τ for all, to compare runs
  diagram:
    cell: 0.5  # side of Edie's cells
    seconds: 4  # duration of Edie's cells
    bin_width: 0.1  # of density, per m²
    fewest_boxes: 10  # cells that a run needs in a density bin for it to count

# docs/models.md has the equations, and the source of each value.
models:
  powerlaw:
    time_step: 0.005  # of the integrator
    sensing_range: 10  # beyond this, people and walls exert nothing
    radius: 0.25  # of a body
    k: 1.5  # scale of the energy
    tau0: 3  # its cut-off time
    exponent: 2  # its power of 1/τ
    relaxation_time: 0.54  # towards the preferred velocity
    max_acceleration: 20  # in m/s²
  helbing:
    time_step: 0.002  # of the integrator
    sensing_range: 2.5  # beyond this the force is dropped
    strength: 2000  # A, in N
    decay_length: 0.08  # B
    stiffness: 120000  # of bodies, in kg/s²
    friction: 240000  # of sliding, in kg/(m·s)
    mass: 80  # in kg
    relaxation_time: 0.5  # towards the preferred velocity
    min_radius: 0.25  # of the smallest body
    max_radius: 0.35  # of the largest body
  moussaid:
    time_step: 0.01  # of the integrator
    decision_interval: 0.05  # between choices of direction
    sensing_range: 10  # the horizon d_max
    half_angle: 90  # of the field of view, in degrees
    angle_step: 3  # between the directions tried, in degrees
    relaxation_time: 0.5  # towards the chosen velocity
    stiffness: 5000  # of bodies, in N/m
    min_mass: 60  # of the lightest body, in kg
    max_mass: 100  # of the heaviest body, in kg
  least_effort:
    time_step: 0.05  # between choices of velocity
    sensing_range: 5  # for neighbours
    neighbours: 10  # the most that are avoided
    radius: 0.25  # of a body
    planning_time: 0.5  # T, for which a velocity is held
    horizon: 2  # ORCA's, for people
    wall_horizon: 0.5  # ORCA's, for walls
    goal_distance: 10  # how far ahead the goal is put
    max_speed: 2.5  # in m/s

bootstrap:
  replicates: 500  # resamplings behind each interval
  block_seconds: 2  # length of the blocks of time
  seed: 0  # of the resampling

robustness:
  seeds: 5  # runs of each case that is not in the paper's figures
  matched:
    block_seconds: [5, 10, 20, 30, 40, 60]  # tried against the authors' scrambled samples
    scrambles: 10  # for each length's distance
  estimators:
    folds: 5  # stretches of time that are held out in turn
    synthetic_exponents: [1, 2, 3]  # true values for the test of bias
    synthetic_repeats: 100  # samples drawn for each
    seed: 0  # of those draws
  calibration:
    crowds:  # on which the bootstrap is compared with the spread over seeds
      - powerlaw/hallway
      - powerlaw/bottleneck
      - powerlaw/evacuation
      - helbing/bottleneck
      - moussaid/bottleneck
      - least_effort/bottleneck
    seeds: 30  # runs of each
    scrambles: 10  # per run
  sensitivity:
    scrambles: 25  # for each variant that counts the pairs again
    radii: [0.05, 0.15, 0.2, 0.25, 0.3]  # of the measuring discs
    cutoffs: [0, 0.12, 0.24, 0.5, 0.8]  # of the filter, as a fraction of Nyquist
    bin_widths: [0.005, 0.02, 0.05]  # of τ
    null_blocks: [10, 40]  # lengths for a null that is local in time
    alphas: [0.01, 0.1]  # of the window's tests
    body_radii: [0.15, 0.2, 0.3]  # in the power-law simulations
  necks:
    widths:  # of the recorded bottlenecks, for flow against width
      {b090: 0.9, b100: 1, b120: 1.2, b140: 1.4, b180: 1.8, b200: 2, b220: 2.2, b250: 2.5}
    line: [[-5, 1], [5, 1]]  # across the neck, where their flow is counted
  screening_cell: 1  # side of Edie's cells for the screening time of single scenes
