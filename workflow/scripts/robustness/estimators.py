"""One group's bootstrap and second estimator."""

from typing import TYPE_CHECKING

from prelude import logged

import pandas as pd

from pedlaw.measure.estimate import estimate
from pedlaw.measure.fit import find_power_law
from pedlaw.measure.settings import Method
from pedlaw.measure.storage import load_counts
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.estimators import held_out, likelihood_numbers, synthetic_trials
from pedlaw.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    method, settings = Method(**snakemake.params.method), snakemake.params.estimators
    result = estimate([load_counts(path) for path in snakemake.input.counts], method)
    low = result.fit.window[0] if result.fit.window else None

    numbers = prefixed("bootstrap", result.uncertainty._asdict())
    numbers["scrambled_samples"] = result.numbers()["scrambled_samples"]
    numbers |= prefixed("likelihood", likelihood_numbers(result.energy, low, method.scramble.count))
    numbers |= prefixed("held_out", held_out(result.counts, low, method, settings["folds"]))
    draws = {"repeats": settings["synthetic_repeats"], "seed": settings["seed"]}
    for exponent in settings["synthetic_exponents"]:
        trials = synthetic_trials(result.energy, result.fit, method, exponent=exponent, **draws)
        numbers |= prefixed(f"synthetic.{exponent:g}", trials)
    numbers = prefixed(snakemake.wildcards.group, numbers)

    for energy in map(pd.read_parquet, snakemake.input.published):
        window = find_power_law(energy, method.window).window
        theirs = likelihood_numbers(energy, window[0] if window else None, scrambles=1)
        numbers |= prefixed(f"published.{snakemake.wildcards.group}.likelihood", theirs)
    write_json(numbers, snakemake.output[0])
