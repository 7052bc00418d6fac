"""The power law's flow through the bottleneck at ever shorter time steps."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.study.simulated import labelled_runs
from pedlaw.study.time_steps import flows, settling_numbers, with_shorter_steps
from pedlaw.support.files import write_json, write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    usual, halved = (
        [run for _, run in labelled_runs(folder, [label]) if run.seed in params.seeds]
        for folder, label in ((files.usual, "bottleneck"), (files.halved, "bottleneck_half_step"))
    )
    shorter = (flows(with_shorter_steps(run, params.halvings - 1)) for run in halved)
    table = pd.concat([flows(usual + halved), *shorter], ignore_index=True)
    write_parquet(table, snakemake.output.table)
    write_json(settling_numbers(table, params.tolerance), snakemake.output.numbers)
