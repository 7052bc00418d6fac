"""Compute the anticipation ratio of some recordings and their groups."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.control_settings import LaneControl
from pedlaw.measure.settings import AnticipationMethod, VerdictRule
from pedlaw.study.anticipation_tables import (
    density_of,
    ratio_numbers,
    ratio_table,
    shifted_numbers,
    varied_numbers,
)
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, method = snakemake.params, AnticipationMethod(**snakemake.params.method)
    paths = zip(params.scenes, snakemake.input, strict=True)
    scenes = {f"scene.{name}": load(path) for name, path in paths}
    groups = {group: [f"scene.{name}" for name in names] for group, names in params.groups.items()}
    table = ratio_table(scenes, groups, method, horizons=params.horizons, spans=params.spans)
    write_parquet(table, snakemake.output.table)

    numbers = ratio_numbers(table, method.horizon, VerdictRule(threshold=params.threshold))
    numbers |= shifted_numbers(table, scenes, groups, method, LaneControl(**params.lanes))
    for name, scene in scenes.items():
        numbers[f"{name}.edie_density"] = density_of(scene, **params.boxes)
    write_json(numbers | varied_numbers(table, list(groups)), snakemake.output.numbers)
