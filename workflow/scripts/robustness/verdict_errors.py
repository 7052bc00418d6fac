"""Tune the rule of the verdicts on the study's recordings, and test it on the further ones."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.settings import VerdictRule
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.verdict_errors import error_numbers, with_verdicts
from pedlaw.support.files import write_csv, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, rule = snakemake.params, VerdictRule(**snakemake.params.rule)
    trials = pd.concat(map(pd.read_parquet, snakemake.input), ignore_index=True)
    setting = params.tuning
    numbers = error_numbers(trials, rule, setting=setting, most_errors=params.most_errors)
    write_json(prefixed("robust.verdicts", numbers), snakemake.output.numbers)
    table = with_verdicts(trials, rule).assign(held_out=~trials["scene"].isin(setting))
    write_csv(table, snakemake.output.table)
