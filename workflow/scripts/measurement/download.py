"""Fetch one set of the study's files."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from prelude import logged

from pedlaw.pipeline.download import fetch
from pedlaw.pipeline.sources import Source

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    # Not through params: checksums make the files the same wherever they come from.
    data = snakemake.config["data"]
    fetch(
        [Source(*source) for source in snakemake.params.sources],
        Path("results/raw"),
        mirror=Path(os.environ.get("PEDLAW_DATA") or data["mirror"]),
        retries=int(data["retries"]),
        timeout=float(data["timeout_seconds"]),
    )
