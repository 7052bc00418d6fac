"""Count one scene's pairs with time scrambled: the baseline of g."""

from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.measure.counts import count_null, pooled_energy
from pedlaw.measure.frames import Frames
from pedlaw.measure.resolution import scrambles_to_keep
from pedlaw.measure.settings import Method
from pedlaw.measure.storage import save_counts
from pedlaw.support.files import write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files, method = snakemake.output, Method(**snakemake.params.counting)
    frames = Frames.of(load(snakemake.input[0]))
    counts = count_null(frames, method, keep=scrambles_to_keep(frames, method))
    save_counts(counts, files.counts, files.samples)
    write_parquet(pooled_energy([counts])[["tau", "null"]], files.tau)
