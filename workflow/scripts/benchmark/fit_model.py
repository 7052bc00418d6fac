"""Calibrate one model with one scene left out, and score it on that scene."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.replay import write_parameters
from pedlaw.study.replays import fit_leaving_out
from pedlaw.support.files import write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, model = snakemake.params, resolve_model(snakemake.params.model)
    unseen, *seen = map(load, snakemake.input.scenes)
    rows = fit_leaving_out(
        unseen,
        seen,
        model,
        params.names,
        params.parameters,
        **params.search,
        cores=snakemake.threads,
    )
    about = {"model": snakemake.wildcards.model, "held_out": snakemake.wildcards.scene}
    write_json([about | row for row in rows], snakemake.output.rows)
    values = params.parameters | {row["parameter"]: row["fitted"] for row in rows}
    write_parameters(model.name, values, snakemake.output.parameters)
