"""Measure simulated crowds again, with swaying heads."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.resolution import with_bin_width
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.sway import swayed_numbers
from pedlaw.study.cases import stored_runs
from pedlaw.support.files import write_json
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    method = with_bin_width(Method(**params.method), params.bin_width)
    method = method.with_scramble(count=params.scrambles, block_seconds=None)
    anticipation = AnticipationMethod(**params.anticipation)
    numbers: Numbers = {}
    for (model, case), folder in zip(params.cases, snakemake.input, strict=True):
        runs = map(load, stored_runs(folder, case))
        found = swayed_numbers(runs, method, anticipation, **params.sway)
        numbers |= prefixed(f"sim.{model}.{case}.sway", found)
    write_json(numbers, snakemake.output[0])
