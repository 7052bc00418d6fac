"""Draw Figure 2."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.plots.energies import figure2, read_fits
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    fits = read_fits(snakemake.input.curves, snakemake.input.numbers)
    save_figure(*figure2(fits, snakemake.params.origin), snakemake.output)
