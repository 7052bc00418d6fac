"""What every script imports first."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# Searching for garbage while the libraries load would add half a second to each job.
gc.set_threshold(200_000, 50, 50)

from pedlaw.pipeline import job  # noqa: E402
from pedlaw.support.files import write_text  # noqa: E402
from pedlaw.support.memory import keep_freed_memory  # noqa: E402

keep_freed_memory()


@contextmanager
def running(snakemake: Any) -> Iterator[None]:
    """Log the block's output and errors. Then store the job's digest, if its rule has one."""
    with job.logged(snakemake.log[0], snakemake.input):
        yield
        if digest := snakemake.params.get("digest"):
            write_text(digest, snakemake.output.digest)
