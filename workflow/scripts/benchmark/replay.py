"""One model walks every scene that is replayed."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.geometry import load_geometry
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.scoring import attempt_replay
from pedlaw.study.replays import store_replay
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, folder = snakemake.params, Path(snakemake.output[0])
    model = resolve_model(params.model)
    walls = dict(zip(params.walled, snakemake.input.walls, strict=True))
    for scene, path in zip(params.scenes, snakemake.input.recordings, strict=True):
        geometry = load_geometry(walls[scene]) if scene in walls else None
        plan = ReplayPlan.of(load(path), geometry, params.seed)
        store_replay(attempt_replay(plan, model, params.parameters, params.seed), folder / scene)
