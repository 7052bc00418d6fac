"""Filter and differentiate one recording."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import load, save

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    kinematics = kinematics_of(load(snakemake.input[0]), **snakemake.params.filtering)
    save(kinematics, snakemake.output[0])
