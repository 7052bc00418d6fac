"""Fit one dataset's energy, with an interval if it has blocks of time to resample."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.measure.settings import Bootstrap, WindowRule
from pedlaw.measure.storage import load_group_counts
from pedlaw.study.fits import fit_dataset
from pedlaw.support.files import write_json, write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    numbers, curve = fit_dataset(
        pd.read_parquet(files.energy),
        WindowRule(**params.window),
        paper_window=params.paper_window,
        lead_with_paper_window=snakemake.wildcards.dataset.startswith("published/"),
        counts=load_group_counts(files.counts) if files.counts else (),
        bootstrap=Bootstrap(**params.bootstrap),
    )
    write_json(numbers, snakemake.output.numbers)
    write_parquet(curve, snakemake.output.curve)
