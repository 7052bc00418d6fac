"""Read one recording, or all of one source."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.pipeline.readings import read_recordings
from pedlaw.support.notes import warnings_first
from pedlaw.trajectories.table import save

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    trajectories = read_recordings(snakemake.params.reading, snakemake.wildcards.scene)
    print(*warnings_first(trajectories.notes), sep="\n")
    save(trajectories, snakemake.output[0])
