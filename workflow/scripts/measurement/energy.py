"""Compute one group's g and E from its tables of pairs and its time-scrambled baselines."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.histograms import TauCounts, observed_histogram, pooled_energy
from pedlaw.measure.storage import load_baseline, read_collisions, save_group_counts
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    scenes = []
    for pairs, null in zip(snakemake.input.pairs, snakemake.input.null, strict=True):
        baseline = load_baseline(null)
        observed = observed_histogram(*read_collisions(pairs), baseline.blocks, baseline.bins)
        scenes.append(TauCounts.of(observed, baseline))
    write_parquet(pooled_energy(scenes), snakemake.output.energy)
    save_group_counts(scenes, snakemake.output.counts)
