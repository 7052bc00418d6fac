"""What a set of results was made with."""

import platform
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from pedlaw.support.digests import digest_of, sha256_of
from pedlaw.support.files import PathLike
from pedlaw.support.locations import PACKAGE

LIBRARIES = (
    "pedlaw",
    "snakemake",
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "statsmodels",
    "matplotlib",
)


def versions() -> dict[str, str]:
    found = {"Python": platform.python_version()}
    for name in LIBRARIES:
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:  # as in a conda environment of one job
            found[name] = "not installed in this job's environment"
    return found | {"library digest": digest_of(PACKAGE.rglob("*.py"))}


def checksums(files: Iterable[PathLike]) -> dict[str, str | None]:
    return {Path(file).as_posix().removeprefix("results/raw/"): sha256_of(file) for file in files}
