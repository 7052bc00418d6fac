"""Vary each choice of the method for one group."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import Method
from pedlaw.measure.stored_scene import load_scene
from pedlaw.pipeline.numbers import prefixed
from pedlaw.robustness.sensitivity import sensitivity_numbers, specifications
from pedlaw.support.files import read_json, write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params, group = snakemake.input, snakemake.params, snakemake.wildcards.group
    table = specifications(
        dict(zip(params.scenes, map(load, files.trajectories), strict=True)),
        params.filtering,
        Method(**params.method),
        paper_window=params.paper_window,
        choices=params.choices,
        stored=list(map(load_scene, files.counts, files.samples, files.pairs)),
        kinematics=list(map(load, files.kinematics)),
        fitted=read_json(files.fit),
    )
    write_parquet(table.assign(group=group), snakemake.output.table)
    write_json(
        prefixed(f"{group}.sensitivity", sensitivity_numbers(table)), snakemake.output.numbers
    )
