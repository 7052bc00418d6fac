"""Draw the recorded one-way corridors beside the models."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.corridor import corridor_figure
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    models, people = map(pd.read_parquet, [snakemake.input.models, snakemake.input.people])
    save_figure(*corridor_figure(models, None if people.empty else people), snakemake.output)
