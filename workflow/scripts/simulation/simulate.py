"""Run one batch of cases for every seed."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.crowd.simulation import simulate
from pedlaw.crowd.storage import save_simulation
from pedlaw.study.cases import run_file

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    for label, case in params.cases.items():
        for seed in params.seeds:
            run = simulate(
                **case,
                seed=seed,
                fps=params.fps,
                duration=params.duration,
                threads=snakemake.threads,
            )
            print(f"{label}, seed {seed}: stepped in {run.stepping_seconds:.2f} s.", *run.notes)
            save_simulation(run, run_file(snakemake.output[0], label, seed))
