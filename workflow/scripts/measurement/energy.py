"""Compute one group's g and E from its tables of pairs and its time-scrambled baselines."""

from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.measure.counts import pooled_energy
from pedlaw.measure.storage import load_counts, save_group_counts
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = zip(snakemake.input.null, snakemake.input.pairs, strict=True)
    scenes = [load_counts(null, pairs=pairs) for null, pairs in files]
    write_parquet(pooled_energy(scenes), snakemake.output.energy)
    save_group_counts(scenes, snakemake.output.counts)
