"""Draw Figure S5."""

from typing import TYPE_CHECKING

from prelude import logged

import pandas as pd

from pedlaw.plots.simulated import figure_s5
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    save_figure(*figure_s5(pd.read_parquet(snakemake.input[0])), snakemake.output)
