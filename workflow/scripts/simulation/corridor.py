"""Speed against density in a one-way corridor, with every model."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.study.corridor import simulated_corridors
from pedlaw.study.effects import relation_numbers
from pedlaw.study.ensembles import mean_and_spread
from pedlaw.support.files import write_json, write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    table = simulated_corridors(params.models, params.densities, params.seeds)
    numbers: Numbers = {}
    for model, runs in table.groupby("crowd"):
        seeds = pd.DataFrame([relation_numbers(points) for _, points in runs.groupby("seed")])
        numbers |= prefixed(f"corridor.{model}", mean_and_spread(seeds) | {"seeds": len(seeds)})
    write_parquet(table, snakemake.output.table)
    write_json(numbers, snakemake.output.numbers)
