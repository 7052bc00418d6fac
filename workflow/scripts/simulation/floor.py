"""Run one scenario for every seed, and write its answer and its page."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

from pedlaw.api.simulate import simulate_seeds
from pedlaw.support.notes import warnings_first

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    result = simulate_seeds(
        params.scenario,
        model=params.model,
        parameters=params.parameters,
        seeds=params.seeds,
        seed=params.first_seed,
        duration=params.duration,
        cores=snakemake.threads,
    )
    print(*warnings_first(result.notes), *result.answer, sep="\n")
    result.save(Path(snakemake.output.page).parent)
