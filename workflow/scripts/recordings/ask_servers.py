"""Write why each file that no server offers cannot be downloaded."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.pipeline.download import obstacles
from pedlaw.pipeline.sources import Source
from pedlaw.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    sources, data = [Source(*source) for source in snakemake.params.sources], snakemake.params.data
    causes = obstacles(sources, retries=data["retries"], timeout=data["timeout_seconds"])
    write_json(causes, snakemake.output[0])
