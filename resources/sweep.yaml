# A study for a cluster: snakemake --profile profiles/slurm --configfile resources/sweep.yaml
# What is not named here keeps its value from config.yaml.
scramble:
  count: 1000

simulations:
  seeds: 100
  neck_widths: [1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3]
  scrambles: 10

bootstrap:
  replicates: 2000

robustness:
  seeds: 50
  matched:
    block_seconds: [2, 5, 7.5, 10, 15, 20, 30, 40, 50, 60, 90]
    scrambles: 50
  estimators:
    synthetic_exponents: [1, 1.5, 2, 2.5, 3]
    synthetic_repeats: 1000
  calibration:
    crowds:
      - powerlaw/hallway
      - powerlaw/bottleneck
      - powerlaw/evacuation
      - helbing/bottleneck
      - moussaid/bottleneck
      - least_effort/bottleneck
    seeds: 200
  sensitivity:
    scrambles: 100
    radii: [0.05, 0.075, 0.125, 0.15, 0.175, 0.2, 0.25, 0.3]
    cutoffs: [0, 0.06, 0.12, 0.18, 0.24, 0.36, 0.5, 0.65, 0.8]
    body_radii: [0.15, 0.18, 0.2, 0.22, 0.28, 0.3]
