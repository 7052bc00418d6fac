"""Draw flow against the time step, and the models' speed against density."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.corridor import corridor_figure, time_steps_figure
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files = snakemake.input
    save_figure(*time_steps_figure(pd.read_parquet(files.time_steps)), snakemake.output.time_steps)
    save_figure(*corridor_figure(pd.read_parquet(files.corridor)), snakemake.output.corridor)
