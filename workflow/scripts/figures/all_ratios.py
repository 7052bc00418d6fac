"""Draw the anticipation ratio of all recordings, as recorded and shifted, by kind of flow."""

from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.plots.anticipation import flows_figure
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    params = snakemake.params
    plot = flows_figure(read_numbers(snakemake.input), params.flows, threshold=params.threshold)
    save_figure(*plot, snakemake.output)
