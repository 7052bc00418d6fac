"""Write Table S1."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.study.scenes import describe_scene
from pedlaw.support.files import write_csv
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    rows = [
        {"scene": scene, "group": group}
        | describe_scene(
            load(positions), load(velocities), pairs, radius=params.radius, **params.density
        )
        for (scene, group), positions, velocities, pairs in zip(
            params.scenes, files.trajectories, files.kinematics, files.pairs, strict=True
        )
    ]
    write_csv(pd.DataFrame(rows or {"scene": [], "group": []}), snakemake.output[0])
