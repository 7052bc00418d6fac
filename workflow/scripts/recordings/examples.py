"""Find the two pairs of Figure 1."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.examples import example_numbers, example_pairs, reaction_numbers
from pedlaw.pipeline.numbers import prefixed
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    scene = load(snakemake.input.kinematics), snakemake.input.pairs
    examples = example_pairs(*scene)
    numbers = example_numbers(examples) | reaction_numbers(*scene)
    write_parquet(examples, snakemake.output.paths)
    write_json(prefixed("example", numbers), snakemake.output.numbers)
