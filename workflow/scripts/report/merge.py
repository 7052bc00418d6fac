"""Merge files of numbers into one."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    marks = snakemake.params.get("marks", {})
    write_json(read_numbers(snakemake.input) | marks, snakemake.output[0])
