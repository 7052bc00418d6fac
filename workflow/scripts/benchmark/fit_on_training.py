"""Fit one model on the benchmark's training scenes."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.benchmark import stored_scene
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.comparison.models import resolve_model
from pedlaw.study.benchmark_tables import fit_on_training
from pedlaw.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, files = snakemake.params, snakemake.input
    suite = load_suite(params.suite)
    people = zip(params.kinds, files.tracks, files.measures, strict=True)
    found = fit_on_training(
        [stored_scene(suite.scenes[name], tracks, sums, seed=0) for name, tracks, sums in people],
        resolve_model(params.model),
        params.names,
        params.parameters,
        evaluations=params.evaluations,
        cores=snakemake.threads,
    )
    write_json(
        {"suite": suite.name, "model": snakemake.wildcards.model} | found, snakemake.output[0]
    )
