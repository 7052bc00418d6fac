"""Fit a crowd whose parameters are known."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.models import resolve_model
from pedlaw.study.replays import recover_parameters
from pedlaw.support.files import write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, scene = snakemake.params, load(snakemake.input[0])
    rows = recover_parameters(
        scene,
        resolve_model(params.model),
        params.truth,
        params.parameters,
        **params.search,
        cores=snakemake.threads,
    )
    about = {"model": params.model, "scene": snakemake.wildcards.scene}
    write_json(
        [about | {"case": snakemake.wildcards.truth} | row for row in rows], snakemake.output[0]
    )
