"""Pool one group's scenes into g and E."""

from typing import TYPE_CHECKING

from prelude import logged

import pandas as pd

from pedlaw.measure.counts import pooled_energy
from pedlaw.measure.curves import count_curves, pair_distribution
from pedlaw.measure.pair_table import read_pairs
from pedlaw.measure.settings import CurveBins
from pedlaw.measure.storage import load_counts
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files, curve_bins = snakemake.input, CurveBins(**snakemake.params.curves)
    counts = [load_counts(path) for path in files.counts]
    energy = pooled_energy(counts)
    energy.attrs["tau_samples"] = sum(scene.samples for scene in counts)
    write_parquet(energy, snakemake.output.energy)

    observed = [count_curves(read_pairs(path), curve_bins) for path in files.pairs]
    curves = pair_distribution(observed, map(pd.read_parquet, files.null_curves))
    write_parquet(curves, snakemake.output.curves)
