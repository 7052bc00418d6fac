"""The list of files that the study fetches."""

from pathlib import Path
from typing import NamedTuple

from pedlaw.locations import RESOURCES
from pedlaw.validation import read_yaml


class Source(NamedTuple):
    path: str
    url: str
    sha256: str


def read_sources(path: str | None) -> dict[str, list[Source]]:
    """The files of each set. `path` names a list other than the study's own."""
    sets = read_yaml(Path(path) if path else RESOURCES / "sources.yaml")
    return {
        name: [Source(file, **where) for file, where in files.items()]
        for name, files in sets.items()
    }
