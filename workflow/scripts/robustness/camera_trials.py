"""Simulate one steady crowd, and gather its evidence at each noise and frame rate."""

from dataclasses import replace
from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.crowd.simulation import simulate
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.settings import Method
from pedlaw.robustness.camera_errors import evidence_by_camera
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, model = snakemake.params, snakemake.wildcards.model
    method, drift = Method(**params.method), DriftControl(**params.drift)
    rows = []
    for seed in params.seeds:
        run = simulate(snakemake.input[0], model=model, seed=seed, **params.run)
        filled = replace(run, data=run.data[run.data["frame"] >= params.warm_up * run.fps])
        trials = evidence_by_camera(filled, method, drift, **params.cameras)
        rows += [
            {"scene": f"{model}/{snakemake.wildcards.scenario}/{seed}"} | trial for trial in trials
        ]
    write_parquet(pd.DataFrame(rows), snakemake.output[0])
