"""Draw every group's g, E and fit."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.energies import groups_figure, read_fits
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    fits = read_fits(snakemake.input.curves, snakemake.input.numbers)
    energies = dict(zip(fits, map(pd.read_parquet, snakemake.input.energies), strict=True))
    save_figure(*groups_figure(energies, fits), snakemake.output)
