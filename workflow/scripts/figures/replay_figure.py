"""Draw the models' distances from the people."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.replays import replays_figure
from pedlaw.plots.style import save_figure
from pedlaw.support.files import read_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    table = pd.read_csv(snakemake.input.table, converters={"scene": str, "model": str})
    shown = read_json(snakemake.input.numbers)["replay.shown"].split()
    save_figure(*replays_figure(table, shown), snakemake.output)
