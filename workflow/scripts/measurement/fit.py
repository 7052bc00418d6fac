"""Fit one dataset's energy."""

from typing import TYPE_CHECKING

from prelude import logged

import pandas as pd

from pedlaw.measure.settings import WindowRule
from pedlaw.study.fits import fit_dataset
from pedlaw.support.files import write_json, write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    numbers, curve = fit_dataset(
        pd.read_parquet(snakemake.input[0]),
        WindowRule(**snakemake.params.window),
        paper_window=snakemake.params.paper_window,
        lead_with_paper_window=snakemake.wildcards.dataset.startswith("published/"),
    )
    write_json(numbers, snakemake.output.numbers)
    write_parquet(curve, snakemake.output.curve)
