"""Gather the evidence of one recording, whole, thinned and cut."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.robustness.verdict_trials import evidence_by_trial
from pedlaw.support.files import write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    methods = Method(**params.method), AnticipationMethod(**params.anticipation)
    drift = DriftControl(**params.drift)
    table = evidence_by_trial(load(snakemake.input[0]), *methods, drift=drift, **params.copies)
    table.insert(0, "scene", snakemake.wildcards.scene)
    write_parquet(table, snakemake.output[0])
