"""Count the verdicts that a poor camera turns against those of the clean crowds."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.settings import VerdictRule
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.camera_errors import camera_numbers
from pedlaw.robustness.verdict_errors import with_law
from pedlaw.support.files import write_csv, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    rule = VerdictRule(**snakemake.params.rule)
    trials = pd.concat(map(pd.read_parquet, snakemake.input), ignore_index=True)
    write_json(prefixed("robust.camera", camera_numbers(trials, rule)), snakemake.output.numbers)
    write_csv(with_law(trials, rule), snakemake.output.table)
