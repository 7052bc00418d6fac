"""Animate the first seed of some scenarios."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

from pedlaw.crowd.storage import load_simulation
from pedlaw.plots.animation import write_gif
from pedlaw.study.cases import stored_runs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    for folder, gif in zip(snakemake.input, snakemake.output, strict=True):
        write_gif(load_simulation(stored_runs(folder, Path(folder).name)[0]), gif)
