"""Merge files of numbers into one."""

from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    write_json(
        read_numbers(snakemake.input) | snakemake.params.get("marks", {}), snakemake.output[0]
    )
