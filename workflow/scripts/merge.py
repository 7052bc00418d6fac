"""Merge files of numbers into one."""

from typing import TYPE_CHECKING

from pedlaw.files import write_json
from pedlaw.study.job import logged
from pedlaw.study.numbers import read_numbers

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    write_json(read_numbers(snakemake.input), snakemake.output[0])
