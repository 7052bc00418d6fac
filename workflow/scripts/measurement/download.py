"""Fetch some of the study's files."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.pipeline.download import fetch
from pedlaw.pipeline.sources import RAW, Source, mirror_folder

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    data = snakemake.params.data
    fetch(
        [Source(*source) for source in snakemake.params.sources],
        RAW,
        mirror=mirror_folder(data["mirror"]),
        retries=data["retries"],
        timeout=data["timeout_seconds"],
    )
