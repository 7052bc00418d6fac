"""Simulate one steady crowd, and scramble it whole and within blocks of several lengths."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.crowd.simulation import simulate
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.settings import Method
from pedlaw.robustness.block_bias import exponents_by_block
from pedlaw.support.files import write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params, model = snakemake.params, snakemake.wildcards.model
    runs = (
        simulate(snakemake.input[0], model=model, seed=seed, **params.run) for seed in params.seeds
    )
    table = exponents_by_block(
        runs,
        Method(**params.method),
        DriftControl(**params.drift),
        block_seconds=params.block_seconds,
        warm_up=params.warm_up,
    )
    table.insert(0, "crowd", f"{model}/{snakemake.wildcards.scenario}")
    write_parquet(table, snakemake.output[0])
