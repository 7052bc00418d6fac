"""Pool one group's g of distance and of τ, by class of pair."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.curves import count_curves, pair_distribution
from pedlaw.measure.pair_table import read_pairs
from pedlaw.measure.settings import CurveBins
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, bins = snakemake.input, CurveBins(**snakemake.params.curves)
    observed = count_curves((batch for path in files.pairs for batch in read_pairs(path)), bins)
    curves = pair_distribution([observed], map(pd.read_parquet, files.null))
    write_parquet(curves, snakemake.output.curves)
    write_parquet(observed, snakemake.output.observed)
