"""Compute E from the authors' samples of one group."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import TauBins
from pedlaw.study.published import published_energy, read_samples
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    observed, scrambled = map(read_samples, snakemake.input)
    energy = published_energy(observed, scrambled, TauBins(**snakemake.params.bins))
    write_parquet(energy, snakemake.output[0])
