"""Tabulate the sources, and pool them if all are at hand."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import VerdictRule
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.universality import answers, source_numbers, source_table
from pedlaw.support.files import read_json, write_csv, write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    rule = VerdictRule(**params.rule)
    table = source_table({Path(file).stem: read_json(file) for file in files.rows}, rule)
    pooled = {"left_out": params.left_out} if params.left_out else answers(table, rule)
    numbers = source_numbers(table) | pooled | prefixed("known_laws", read_json(files.controls))
    write_csv(table, snakemake.output.table)
    write_json(prefixed("other_crowds", numbers), snakemake.output.numbers)
