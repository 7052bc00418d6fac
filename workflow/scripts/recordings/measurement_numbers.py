"""Gather the measurement's headline numbers."""

from typing import TYPE_CHECKING

from prelude import running

import numpy as np
import pandas as pd

from pedlaw.measure.storage import read_taus
from pedlaw.pipeline.numbers import prefixed, read_numbers
from pedlaw.study.paper import PAPER_GROUPS
from pedlaw.study.published import ks_distance, read_samples
from pedlaw.study.scenes import curve_numbers, group_numbers, screening_ratios
from pedlaw.support.files import read_json, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    scenes = pd.read_csv(files.scenes, converters={"scene": str, "group": str}).set_index("scene")
    numbers = read_numbers([*files.examples, files.anticipation])
    for scene, row in scenes.drop(columns="group").to_dict("index").items():
        numbers |= prefixed(f"scene.{scene}", row)
    for (group, members), fit, curves in zip(
        params.groups.items(), files.fits, files.curves, strict=True
    ):
        numbers |= prefixed(
            group, group_numbers(scenes.loc[members], params.cells) | read_json(fit)
        )
        numbers |= prefixed(group, curve_numbers(pd.read_parquet(curves), **params.collapse))

    pairs = dict(zip(scenes.index, files.pairs, strict=True))
    for group, fit, samples in zip(
        params.published, files.published_fits, files.published, strict=True
    ):
        numbers |= prefixed(f"published.{group}", read_json(fit))
        if group in params.groups:
            ours = np.concatenate([read_taus(pairs[scene]) for scene in params.groups[group]])
            numbers[f"{group}.ks_observed"] = ks_distance(ours, read_samples(samples))
    if params.groups.keys() >= set(PAPER_GROUPS):
        numbers |= screening_ratios(numbers)
    write_json(numbers, snakemake.output[0])
