"""Draw the sources' exponents, their energies, and what might set the exponent."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.sources import causes_figure, energies_figure, exponents_figure
from pedlaw.plots.style import save_figure
from pedlaw.support.files import read_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, out = snakemake.input, snakemake.output
    table = pd.read_csv(files.table, converters={"source": str}, dtype={"counts": bool})
    numbers = read_json(files.numbers)
    energies = {Path(file).stem: pd.read_parquet(file) for file in files.energies}
    save_figure(*exponents_figure(table, numbers), out.other_crowds)
    save_figure(*energies_figure(table, energies), out.other_crowds_energy)
    save_figure(*causes_figure(table), out.other_crowds_causes)
