"""Read one of the benchmark's recordings, and measure its people."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.benchmark import store_people
from pedlaw.trajectories.reading import read_trajectories

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    recording = read_trajectories(**snakemake.params.reading)
    print(*recording.notes, sep="\n")
    files = snakemake.output
    store_people(snakemake.wildcards.place, recording, files.tracks, files.measures)
