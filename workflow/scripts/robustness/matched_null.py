"""Infer the blocks of time within which the authors scrambled a group, and measure with them."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import CurveBins, Method
from pedlaw.measure.stored_scene import load_scene
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.matched import distances_by_block, matched_numbers, nearest_method
from pedlaw.study.published import read_samples
from pedlaw.support.files import write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, method = snakemake.params, Method(**snakemake.params.method)
    files = snakemake.input
    scenes = [Frames.of(load(path)) for path in files.kinematics]
    stored = list(map(load_scene, files.counts, files.samples, files.pairs))
    theirs = read_samples(files.theirs)
    distances = distances_by_block(scenes, theirs, method, **params.matched, stored=stored)
    numbers = matched_numbers(
        scenes,
        nearest_method(method, distances),
        distances,
        curve_bins=CurveBins(**params.curves),
        collapse=params.collapse,
        paper_window=params.paper_window,
        stored=stored,
        observed=[pd.read_parquet(files.observed)],
    )
    write_json(prefixed(f"matched.{snakemake.wildcards.group}", numbers), snakemake.output[0])
