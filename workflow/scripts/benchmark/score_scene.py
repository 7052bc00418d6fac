"""One model walks one of the benchmark's scenes with each seed, and is scored."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.benchmark import stored_scene
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.comparison.models import resolve_model
from pedlaw.study.benchmark_tables import as_stored
from pedlaw.support.files import read_json, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, files, job = snakemake.params, snakemake.input, snakemake.wildcards
    fit = read_json(files.fit[0]) if files.fit else {"fitted": {}}
    model, outcomes = resolve_model(params.model), {}
    suite = load_suite(params.suite)
    for seed in params.seeds:
        scene = stored_scene(suite.scenes[job.place], files.tracks, files.measures, seed)
        outcomes[seed] = fit.get("reason") or as_stored(
            scene.outcome(*scene.runs(model, params.parameters | fit["fitted"]))
        )
    about = {"suite": suite.name, "model": job.model, "setting": job.setting, "scene": job.place}
    write_json(about | {"outcomes": outcomes}, snakemake.output[0])
