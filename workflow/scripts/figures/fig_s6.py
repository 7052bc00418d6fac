"""Draw Figure S6."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.simulated import figure_s6
from pedlaw.plots.style import save_figure
from pedlaw.support.files import read_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    energy, numbers = pd.read_parquet(snakemake.input.energy), read_json(snakemake.input.numbers)
    save_figure(*figure_s6(energy, numbers), snakemake.output)
