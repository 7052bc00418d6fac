"""Draw the anticipation ratio of all recordings, as recorded and shifted, by kind of flow."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.plots.anticipation import flows_figure
from pedlaw.plots.style import save_figure

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    plot = flows_figure(read_numbers(snakemake.input), params.flows, threshold=params.threshold)
    save_figure(*plot, snakemake.output)
