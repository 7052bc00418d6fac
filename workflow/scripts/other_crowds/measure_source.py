"""Measure one source."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import AnticipationMethod
from pedlaw.robustness.source_exponent import SourceMethod, describe_source, measure_source, runs_of
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params = snakemake.input, snakemake.params
    runs = runs_of(load(files.positions), load(files.kinematics), params.entries)
    row, energy = measure_source(runs, SourceMethod.of(**params.how))
    row |= describe_source(runs, AnticipationMethod(**params.anticipation), **params.boxes)
    row["flow"] = params.flows[0] if len(set(params.flows)) == 1 else None
    write_json(row, snakemake.output.row)
    write_parquet(energy, snakemake.output.energy)
