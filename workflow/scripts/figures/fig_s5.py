"""Draw Figure S5."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.simulated import figure_s5
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    save_figure(*figure_s5(pd.read_parquet(snakemake.input[0])), snakemake.output)
