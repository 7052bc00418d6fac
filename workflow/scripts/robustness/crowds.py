"""Measure each recording on its own."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.settings import Method
from pedlaw.measure.stored_scene import load_scene
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.single_recordings import across_local_exponents, across_scenes, single_scene
from pedlaw.support.files import write_csv, write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, method = snakemake.params, Method(**snakemake.params.method)
    files, drift = snakemake.input, DriftControl(**params.drift)
    counts = map(load_scene, files.counts, files.samples, files.pairs)
    stored = dict(zip(params.grouped, counts, strict=True))
    numbers: Numbers = {}
    rows = []
    for scene, path in zip(params.in_paper, files.kinematics, strict=True):
        found = single_scene(
            load(path), method, **params.boxes, stored=stored.get(scene), drift=drift
        )
        rows.append({"scene": scene, "in_paper": params.in_paper[scene]} | found)
        if scene in params.grouped:  # Table S1 gives this number
            del found["tau_samples"]
        numbers |= prefixed(f"scene.{scene}", found)
    table = pd.DataFrame(rows)
    write_csv(table, snakemake.output.table)
    if params.whole:  # claims about all recordings are not judged on some of them
        numbers |= prefixed("robust", across_scenes(table) | across_local_exponents(table))
    write_json(numbers, snakemake.output.numbers)
