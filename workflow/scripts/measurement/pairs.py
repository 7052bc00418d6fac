"""Write one scene's table of pairs."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.frames import Frames
from pedlaw.measure.pair_table import write_pairs
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    write_pairs(Frames.of(load(snakemake.input[0])), snakemake.params.radius, snakemake.output[0])
