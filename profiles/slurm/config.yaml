# snakemake --profile profiles/slurm; docs/cluster.md says more.
executor: slurm
jobs: 200  # the most in the queue at once
cores: 4  # the most that one group of jobs asks for
latency-wait: 60  # seconds for a shared file system to show a job's files
retries: 1
# A job's memory must hold its script and two Snakemake processes, one of sbatch and one of srun.
# In the default study (x86-64, Python 3.11) the largest script, `sensitivity`, peaks at 630 MB and
# each Snakemake at 180 MB. The request leaves 20% on top. `max_rss` in logs/**/*.tsv counts the
# script alone, in MiB, and is sampled, so it can miss a short peak.
default-resources:  # a rule states only what it needs beyond these
  mem_mb: 1200
  runtime: 5  # minutes
  # slurm_partition: standard
  # slurm_account: crowds
# An allocation's memory is the sum over the jobs that run in it at once.
group-components:  # how many chains of short jobs share one allocation
  scene: 4  # a recording, from parse to pairs and the baselines
  energy: 4  # a dataset's energy, curves and fit
  figures: 16
