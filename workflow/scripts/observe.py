"""Measure each run of one batch."""

from typing import TYPE_CHECKING

import pandas as pd

from pedlaw.crowd.phenomena import observe
from pedlaw.crowd.storage import load_simulation
from pedlaw.files import write_parquet
from pedlaw.measure.settings import Scramble, TauBins
from pedlaw.study.cases import stored_runs
from pedlaw.study.delays import delays
from pedlaw.study.job import logged
from pedlaw.study.simulated import run_energy

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    params = snakemake.params
    bins, scramble = TauBins(**params.bins), Scramble(**params.scramble)
    observables, energies = [], []
    for label in params.labels:
        for run in map(load_simulation, stored_runs(snakemake.input[0], label)):
            which = {"model": run.model, "case": label, "seed": run.seed}
            values = observe(run, seed=run.seed) | (delays(run) if label == "crossing" else {})
            observables += [
                which | {"name": name, "value": value} for name, value in values.items()
            ]
            energy = run_energy(run, radius=params.radius, bins=bins, scramble=scramble)
            energies.append(energy.assign(**which))
    write_parquet(pd.DataFrame(observables), snakemake.output.observables)
    write_parquet(pd.concat(energies), snakemake.output.energy)
