"""Measure the recorded one-way corridors."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.numbers import prefixed
from pedlaw.study.corridor import recorded_corridor
from pedlaw.study.effects import relation_numbers
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    tables = [recorded_corridor(load(path)) for path in snakemake.input]
    people = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    numbers = {} if people.empty else relation_numbers(people)
    write_json(prefixed("corridor.people", numbers), snakemake.output.numbers)
    write_parquet(people, snakemake.output.table)
