"""Compare the bootstrap with the spread over seeds of one simulated crowd."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.crowd.simulation import simulate
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.bootstrap_coverage import bootstrap_coverage
from pedlaw.study.cases import run_file
from pedlaw.support.files import write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    model, scenario = snakemake.wildcards.model, snakemake.wildcards.scenario
    options = {"parameters": params.parameters, "fps": params.fps, "duration": params.duration}
    stored = {
        seed: path
        for folder in snakemake.input[1:]
        for seed in params.seeds
        if (path := run_file(folder, scenario, seed)).exists()
    }
    runs = (
        load(stored[seed])
        if seed in stored
        else simulate(scenario, model=model, seed=seed, **options)
        for seed in params.seeds
    )
    method = Method(**params.method).with_scramble(count=params.scrambles)
    numbers = bootstrap_coverage(runs, method, AnticipationMethod(**params.anticipation))
    write_json(prefixed(f"robust.calibration.{model}.{scenario}", numbers), snakemake.output[0])
