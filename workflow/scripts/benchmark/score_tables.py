"""The benchmark's table of scores, and that of the runs behind it."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.study.benchmark_tables import benchmark_tables
from pedlaw.support.files import read_json, write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    fits = {fit["model"]: fit for fit in map(read_json, snakemake.input.fits)}
    scores, runs = benchmark_tables([*map(read_json, snakemake.input.runs)], fits)
    write_csv(scores, snakemake.output.scores)
    write_csv(runs, snakemake.output.runs)
