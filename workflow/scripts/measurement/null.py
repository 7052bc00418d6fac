"""Count one scene's pairs with time scrambled: the baseline of g."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.counts import time_scrambled
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import all_collisions
from pedlaw.measure.resolution import scrambles_to_keep
from pedlaw.measure.settings import Method
from pedlaw.measure.storage import save_baseline
from pedlaw.measure.stored_scene import save_scrambles
from pedlaw.support.files import write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, method = snakemake.output, Method(**snakemake.params.counting)
    frames = Frames.of(load(snakemake.input[0]))
    kept = [
        all_collisions(frames.scrambled(method.scramble, index), method.radius)
        for index in range(scrambles_to_keep(frames, method))
    ]
    save_scrambles(method, kept, files.samples)
    baseline = time_scrambled(frames, method, known=kept)
    save_baseline(baseline, files.counts)
    whole = {"tau": tau_centres(method.bins), "null": baseline.counts.sum(axis=0)}
    write_parquet(pd.DataFrame(whole), files.tau)
