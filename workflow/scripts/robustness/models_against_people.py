"""Measure the recorded flows, and each model's distance from the human E(τ)."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.crowd.observables.flow import steady_flow
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.energy_distance import energy_distance
from pedlaw.support.files import read_json, write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files = snakemake.input
    numbers: Numbers = {}
    for (scene, width), path in zip(snakemake.params.widths.items(), files.necks, strict=True):
        flow = steady_flow(load(path), snakemake.params.line)
        numbers |= prefixed(f"scene.{scene}", {"flow": flow, "specific_flow": flow / width})

    simulated = pd.concat(map(pd.read_parquet, files.simulated))
    for scenario, human, fit in zip(
        snakemake.params.scenarios, files.human, map(read_json, files.fits), strict=True
    ):
        people, window = pd.read_parquet(human), (fit["window_low"], fit["window_high"])
        for model, runs in simulated[simulated["case"] == scenario].groupby("model"):
            numbers |= prefixed(f"sim.{model}.{scenario}", energy_distance(runs, people, window))
    write_json(numbers, snakemake.output[0])
