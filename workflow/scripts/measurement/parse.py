"""Read one recording."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.support.notes import warnings_first
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.table import save

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    trajectories = read_trajectories(**snakemake.params.reading)
    print(*warnings_first(trajectories.notes), sep="\n")
    save(trajectories, snakemake.output[0])
