"""Compare the user's groups as conditions, and write their page, tables and figures."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

from pedlaw.api.conditions_in_study import compare_groups
from pedlaw.support.notes import warnings_first

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    result = compare_groups(
        params.readings, params.settings, snakemake.input.recordings, params.not_taken
    )
    print(*warnings_first(result.notes), result.verdict, sep="\n")
    result.save(Path(snakemake.output.page).parent)
