"""Draw Figure 1."""

from typing import TYPE_CHECKING

import pandas as pd

from pedlaw.measure.examples import example_pairs
from pedlaw.plots.distributions import figure1
from pedlaw.plots.style import save_figure
from pedlaw.study.job import logged
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    examples = example_pairs(load(snakemake.input.kinematics), snakemake.input.pairs)
    save_figure(*figure1(examples, pd.read_parquet(snakemake.input.curves)), snakemake.output)
