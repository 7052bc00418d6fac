"""Read one of the benchmark's recordings, and measure its people."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.comparison.benchmark import store_people
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.study.benchmark_people import read_people

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    scene = load_suite(snakemake.params.suite).scenes[snakemake.wildcards.place]
    recordings = read_people(scene, snakemake.params.pinned)
    print(*(note for recording in recordings for note in recording.notes), sep="\n")
    store_people(scene, recordings, snakemake.output.tracks, snakemake.output.measures)
