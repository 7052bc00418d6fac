"""Draw Figure 1."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.distributions import figure1
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    save_figure(*figure1(*map(pd.read_parquet, snakemake.input)), snakemake.output)
