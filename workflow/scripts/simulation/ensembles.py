"""Pool the seeds of each simulated case."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.resolution import rule_for_width
from pedlaw.measure.settings import AnticipationMethod, Bootstrap, Method, TauBins, WindowRule
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.study.cases import usual_neck
from pedlaw.study.ensembles import anticipation_numbers, exponent_numbers, observable_numbers
from pedlaw.study.mixed_runs import mixed_numbers
from pedlaw.study.simulated import over_seeds
from pedlaw.support.files import read_json, write_json, write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    bins = TauBins(**params.bins)
    rule = rule_for_width(WindowRule(**params.window), bins.width)
    observables = pd.concat(map(pd.read_parquet, snakemake.input.observables))
    energy = pd.concat(map(pd.read_parquet, snakemake.input.energy)).infer_objects()

    numbers: Numbers = {}
    for (model, case), rows in observables.groupby(["model", "case"]):
        runs = rows.pivot(index="seed", columns="name", values="value").reset_index()
        numbers |= prefixed(f"sim.{model}.{case}", observable_numbers(runs))
        if case == "bottleneck" and usual_neck() in params.necks:
            numbers |= prefixed(f"sim.{model}.{usual_neck()}", observable_numbers(runs))
    for (model, case), runs in energy.groupby(["model", "case"]):
        found = exponent_numbers(runs, bins=bins, rule=rule, fixed=params.fixed, fps=params.fps)
        numbers |= prefixed(f"sim.{model}.{case}", found)
    mixing = Method(bins=bins, window=rule, bootstrap=Bootstrap(**params.bootstrap))
    for path in snakemake.input.mixed:
        for case, counts in read_json(path).items():
            numbers |= prefixed(f"sim.{case}.mixed_runs", mixed_numbers(counts, mixing))
    method = AnticipationMethod(**params.anticipation)
    for path in snakemake.input.courses:
        for (model, case), runs in pd.read_parquet(path).groupby(["model", "case"]):
            numbers |= prefixed(f"sim.{model}.{case}", anticipation_numbers(runs, method))
    write_json(numbers, snakemake.output.numbers)
    write_parquet(over_seeds(energy, ["model", "case", "tau"], "energy"), snakemake.output.energy)
