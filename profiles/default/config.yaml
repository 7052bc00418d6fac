# Snakemake reads these options by itself, and each replaces the same option of a --profile whole.
# So none that a cluster's profile sets, such as default-resources, may stand here.
keep-going: true  # missing recordings must not stop the simulations
rerun-incomplete: true  # a killed run resumes
nolock: true  # Snakemake's lock outlives a killed run; the Snakefile takes one that does not
logger: pedlaw  # a line for each job; the plugin comes with pedlaw
max-jobs-per-timespan: 300/3s  # the usual rate; each span makes Snakemake weigh all waiting jobs again
scheduler: greedy  # the default solver costs more than these short jobs save
