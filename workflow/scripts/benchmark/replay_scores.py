"""Score every replay against its people, and the open scenes together."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.comparison.geometry import load_geometry
from pedlaw.comparison.scoring import ScoredScene
from pedlaw.pipeline.numbers import Numbers
from pedlaw.study.replays import measure_replays, ranking_numbers, ranking_table, stored_replay
from pedlaw.support.errors import InsufficientDataError
from pedlaw.support.files import write_csv, write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, files = snakemake.params, snakemake.input
    walls = dict(zip(params.walled, files.walls, strict=True))
    numbers: Numbers = {}
    scenes = {}
    for stream, (scene, path) in enumerate(zip(params.scenes, files.recordings, strict=True)):
        geometry = load_geometry(walls[scene]) if scene in walls else None
        try:
            scored = ScoredScene.of(load(path), geometry, seed=params.seed, stream=stream)
        except InsufficientDataError as error:  # a user's short recording is left out
            numbers[f"replay.people.{scene}.reason"] = str(error)
            continue
        runs = {Path(folder).name: stored_replay(Path(folder) / scene) for folder in files.replays}
        scenes[scene] = measure_replays(scored, runs)

    sets = {scene: [replayed] for scene, replayed in scenes.items()}
    if members := [scenes[scene] for scene in params.members if scene in scenes]:
        sets[params.group] = members
    tables = {label: ranking_table(members) for label, members in sets.items()}
    for label, table in tables.items():
        numbers |= ranking_numbers(label, table)
    shown = [label for label in (params.group, *walls) if label in tables]
    write_json(numbers | {"replay.shown": " ".join(shown)}, snakemake.output.numbers)
    parts = [table.infer_objects().assign(scene=label) for label, table in tables.items()]
    write_csv(
        pd.concat([pd.DataFrame({"scene": [], "model": []}, dtype=str), *parts]),
        snakemake.output.table,
    )
