"""Count one scene's scrambled pairs in the bins of Figure 1."""

from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.measure.curves import null_curves
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import CurveBins, Method
from pedlaw.measure.stored_scene import load_scrambles
from pedlaw.support.files import write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files, method = snakemake.input, Method(**snakemake.params.counting)
    frames, bins = Frames.of(load(files.kinematics)), CurveBins(**snakemake.params.curves)
    _, kept = load_scrambles(files.samples)
    counts = null_curves(frames, method.radius, bins, method.scramble, kept)
    write_parquet(counts, snakemake.output[0])
