"""Put the question of universality to simulated sources whose laws are known."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.settings import VerdictRule
from pedlaw.robustness.known_laws import control_numbers
from pedlaw.robustness.source_exponent import SourceMethod
from pedlaw.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    how, rule = SourceMethod.of(**params.how), VerdictRule(**params.rule)
    write_json(control_numbers(how, rule, **params.draws), snakemake.output[0])
