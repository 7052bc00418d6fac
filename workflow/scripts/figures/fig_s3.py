"""Draw Figure S3."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.distributions import figure_s3
from pedlaw.plots.style import save_figure
from pedlaw.study.paper import PAPER_GROUPS

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    curves = dict(zip(PAPER_GROUPS, map(pd.read_parquet, snakemake.input), strict=True))
    save_figure(*figure_s3(curves), snakemake.output)
