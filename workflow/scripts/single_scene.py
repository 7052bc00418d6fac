"""Measure one recording on its own."""

from typing import TYPE_CHECKING

from pedlaw.files import write_json
from pedlaw.measure.settings import Method
from pedlaw.robustness.crowds import single_scene
from pedlaw.study.job import logged
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    params = snakemake.params
    kinematics, method = load(snakemake.input[0]), Method(**params.method)
    write_json(
        single_scene(kinematics, method, cell=params.cell, seconds=params.seconds),
        snakemake.output[0],
    )
