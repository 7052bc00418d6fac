"""g(r) by rate of approach in the simulated hallway."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.settings import CurveBins
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.study.cases import stored_runs
from pedlaw.study.ensembles import distance_numbers
from pedlaw.study.simulated import over_seeds, run_distances
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, bins = snakemake.params, CurveBins(**snakemake.params.curves)
    numbers: Numbers = {}
    tables = []
    for model, folder in snakemake.input.items():
        runs = pd.concat(
            run_distances(load(path), radius=params.radius, bins=bins, seed=params.seed).assign(
                seed=index
            )
            for index, path in enumerate(stored_runs(folder, "hallway"))
        )
        numbers |= prefixed(f"sim.{model}.hallway", distance_numbers(runs, params.r_range))
        tables.append(over_seeds(runs, ["curve", "class", "centre"], "g").assign(model=model))
    write_json(numbers, snakemake.output.numbers)
    write_parquet(pd.concat(tables), snakemake.output.table)
