"""Speed against density in the power-law crowds."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.study.cases import stored_runs
from pedlaw.study.ensembles import diagram_numbers
from pedlaw.study.simulated import over_seeds, run_diagram
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    numbers: Numbers = {}
    tables = []
    for label, folder in zip(snakemake.params.labels, snakemake.input, strict=True):
        paths = stored_runs(folder, label)
        runs = pd.concat(
            run_diagram(load(path), **snakemake.params.diagram).assign(seed=index, case=label)
            for index, path in enumerate(paths)
        )
        numbers |= prefixed(f"sim.powerlaw.{label}", diagram_numbers(runs, len(paths)))
        tables.append(over_seeds(runs, ["case", "density"], "speed").sort_values("density"))
    write_json(numbers, snakemake.output.numbers)
    write_parquet(pd.concat(tables), snakemake.output.table)
