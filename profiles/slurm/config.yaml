# snakemake --profile profiles/slurm; docs/cluster.md says more.
executor: slurm
jobs: 200  # the most in the queue at once
cores: 4  # the most that one group of jobs asks for
latency-wait: 60  # seconds for a shared file system to show a job's files
retries: 1
default-resources:  # a rule states only what it needs beyond these
  mem_mb: 1200  # the largest script and two Snakemake processes, with room to spare
  runtime: 5  # minutes
  # slurm_partition: standard
  # slurm_account: crowds
group-components:  # how many chains of short jobs share one allocation
  scene: 4
  energy: 4
  figures: 16
