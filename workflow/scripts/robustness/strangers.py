"""Measure the recordings that have labels with strangers' pairs only."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import Method
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.strangers import stranger_numbers
from pedlaw.support.files import write_json
from pedlaw.trajectories.reading import read_scenes

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    numbers: Numbers = {}
    for name, recordings in snakemake.params.labelled.items():
        scenes = [
            (scene, filtering)
            for reading, filtering in recordings
            for scene in read_scenes(**reading)
        ]
        found = stranger_numbers(scenes, Method(**snakemake.params.method))
        numbers |= prefixed(f"{name}.strangers", found)
    write_json(numbers, snakemake.output[0])
