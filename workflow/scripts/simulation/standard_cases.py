"""Run the standard cases with every model and seed, and each case's control."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.study.verification import run_cases
from pedlaw.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    runs = run_cases(params.cases, params.models, params.seeds, cores=snakemake.threads)
    write_csv(runs, snakemake.output[0])
