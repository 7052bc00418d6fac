"""What the figures of the anticipation ratio need of the models: density, and other horizons."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import AnticipationMethod
from pedlaw.pipeline.numbers import Numbers
from pedlaw.study.anticipation_tables import density_of, ratio_table, varied_numbers
from pedlaw.study.cases import stored_runs
from pedlaw.support.files import write_json, write_parquet
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    numbers: Numbers = {}
    hallways = {}
    for (model, case), folder in zip(params.cases, snakemake.input, strict=True):
        first_run = load(stored_runs(folder, case)[0])
        numbers[f"sim.{model}.{case}.edie_density"] = density_of(first_run, **params.boxes)
        if case == "hallway":
            hallways[f"sim.{model}.{case}"] = first_run
    table = ratio_table(hallways, {}, AnticipationMethod(**params.method), horizons=params.horizons)
    write_parquet(table, snakemake.output.table)
    write_json(numbers | varied_numbers(table, list(hallways)), snakemake.output.numbers)
