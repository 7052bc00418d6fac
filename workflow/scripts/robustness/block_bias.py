"""Choose the length of the local exponent's blocks from their bias on steady crowds."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.block_bias import bias_numbers
from pedlaw.support.files import write_csv, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    table = pd.concat(map(pd.read_parquet, snakemake.input), ignore_index=True)
    numbers = bias_numbers(table, margin=snakemake.params.margin, in_use=snakemake.params.in_use)
    write_json(prefixed("robust.block_bias", numbers), snakemake.output.numbers)
    write_csv(table, snakemake.output.table)
