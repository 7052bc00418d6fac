"""Gather the calibrations into two tables."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.support.files import read_json, write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    for name in ("fits", "recoveries"):
        rows = [row for path in snakemake.input[name] for row in read_json(path)]
        write_csv(pd.DataFrame(rows or {"model": []}), snakemake.output[name])
