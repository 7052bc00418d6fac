"""Draw the anticipation ratio against density, and against horizon and span."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.plots.anticipation import density_figure, horizon_figure
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    numbers = read_numbers(files.numbers)
    plot = density_figure(numbers, params.flows, params.cases, threshold=params.threshold)
    save_figure(*plot, snakemake.output.anticipation)
    table = pd.concat(map(pd.read_parquet, files.tables))
    save_figure(*horizon_figure(table, **params.usual), snakemake.output.horizon)
