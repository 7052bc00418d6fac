"""One model walks every scene that is replayed."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.comparison.geometry import load_geometry
from pedlaw.study.replays import store_replay
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    params, folder = snakemake.params, Path(snakemake.output[0])
    walls = dict(zip(params.walled, snakemake.input.walls, strict=True))
    for scene, path in zip(params.scenes, snakemake.input.recordings, strict=True):
        geometry = load_geometry(walls[scene]) if scene in walls else None
        model = params.model
        store_replay(folder / scene, load(path), geometry, model, params.parameters, params.seed)
