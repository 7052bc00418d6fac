"""Draw Figure S4."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.simulated import figure_s4
from pedlaw.plots.style import save_figure
from pedlaw.support.files import read_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    energy, numbers = pd.read_parquet(snakemake.input.energy), read_json(snakemake.input.numbers)
    diagrams = pd.read_parquet(snakemake.input.diagram)
    save_figure(*figure_s4(diagrams, energy, numbers), snakemake.output)
