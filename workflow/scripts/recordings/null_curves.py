"""Count one scene's scrambled pairs in the bins of Figure 1."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.curves import null_curves
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import CurveBins, Method
from pedlaw.support.files import write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    method = Method(**snakemake.params.counting)
    frames, bins = Frames.of(load(snakemake.input.kinematics)), CurveBins(**snakemake.params.curves)
    counts = null_curves(frames, method.radius, bins, method.scramble)
    write_parquet(counts, snakemake.output[0])
