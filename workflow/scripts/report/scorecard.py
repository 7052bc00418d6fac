"""Judge each of the paper's claims."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.scorecard.table import scorecard
from pedlaw.study.paper import paper_values
from pedlaw.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    limits = {name: snakemake.params[name] for name in ("cluster", "r_width", "threshold")}
    table = scorecard(read_numbers(snakemake.input.numbers), paper_values(), **limits)
    write_csv(table, snakemake.output[0])
