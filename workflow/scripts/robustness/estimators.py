"""Fit one group by maximum likelihood: on the data, on held-out time and on known answers."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.fit import Fit
from pedlaw.measure.settings import Method
from pedlaw.measure.storage import load_group_counts
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.estimators import held_out, likelihood_numbers, synthetic_trials
from pedlaw.support.files import read_json, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    method, settings = Method(**snakemake.params.method), snakemake.params.estimators
    files, group = snakemake.input, snakemake.wildcards.group
    energy, fit = pd.read_parquet(files.energy), Fit.from_numbers(read_json(files.fit))
    low = fit.window[0] if fit.window else None

    numbers = prefixed("likelihood", likelihood_numbers(energy, low, method.scramble.count))
    scenes = load_group_counts(files.counts)
    numbers |= prefixed("held_out", held_out(scenes, low, method, settings["folds"]))
    draws = {"repeats": settings["synthetic_repeats"], "seed": settings["seed"]}
    for exponent in settings["synthetic_exponents"]:
        trials = synthetic_trials(energy, fit, method, exponent=exponent, **draws)
        numbers |= prefixed(f"synthetic.{exponent:g}", trials)
    numbers = prefixed(group, numbers)

    for their_energy, their_fit in zip(files.published, files.published_fit, strict=True):
        low = read_json(their_fit)["own_window.window_low"]
        theirs = likelihood_numbers(pd.read_parquet(their_energy), low, scrambles=1)
        numbers |= prefixed(f"published.{group}.likelihood", theirs)
    write_json(numbers, snakemake.output[0])
