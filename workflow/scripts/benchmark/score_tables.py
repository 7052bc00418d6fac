"""The benchmark's tables: the scores, the runs behind them, and each scene's means."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.study.benchmark_tables import benchmark_tables
from pedlaw.support.files import read_json, write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    runs, fits = ([*map(read_json, snakemake.input[key])] for key in ("runs", "fits"))
    tables = [
        benchmark_tables(
            suite,
            [run for run in runs if run["suite"] == suite.name],
            {fit["model"]: fit for fit in fits if fit["suite"] == suite.name},
        )
        for suite in map(load_suite, snakemake.params.suites)
    ]
    for number, key in enumerate(("scores", "runs", "scenes")):
        write_csv(pd.concat(of_suite[number] for of_suite in tables), snakemake.output[key])
