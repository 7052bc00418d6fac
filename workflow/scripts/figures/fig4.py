"""Draw Figure 4."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.simulated import figure4
from pedlaw.plots.style import save_figure
from pedlaw.study.fits import people_curves
from pedlaw.support.files import read_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    energy, numbers = pd.read_parquet(snakemake.input.energy), read_json(snakemake.input.numbers)
    curves = map(pd.read_parquet, snakemake.input.people)
    measured = dict(zip(snakemake.params.groups, curves, strict=True))
    people = people_curves(measured, pd.read_csv(snakemake.input.stored))
    save_figure(*figure4(energy, numbers, people), snakemake.output)
