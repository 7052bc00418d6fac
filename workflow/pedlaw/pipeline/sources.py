"""The list of files that the study fetches."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import BeforeValidator, Field

from pedlaw.support.locations import RESOURCES
from pedlaw.support.validation import Checked, matching, read_yaml

RAW = Path("results/raw")
OFFLINE = "PEDLAW_OFFLINE is set"


def is_offline() -> bool:
    return bool(os.environ.get("PEDLAW_OFFLINE"))


def mirror_folder(setting: str) -> Path:
    """Return the folder of local copies, which PEDLAW_DATA names before the setting does."""
    return Path(os.environ.get("PEDLAW_DATA") or setting)


def how_to_supply(mirror: Path) -> str:
    return f"Put them under {mirror.resolve()}, or set PEDLAW_DATA to a folder that has them"


def _as_list(urls: object) -> object:
    return [urls] if isinstance(urls, str) else urls


class Source(NamedTuple):
    path: str
    url: str
    sha256: str
    other_urls: Sequence[str] = ()

    @property
    def urls(self) -> list[str]:
        return [self.url, *self.other_urls]

    def matches(self, file: Path) -> bool:
        """Return whether `file` has this source's checksum."""
        with file.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest() == self.sha256


class _Pin(Checked):
    url: Annotated[list[str], BeforeValidator(_as_list)] = Field(min_length=1)
    sha256: Annotated[str, matching("[0-9a-f]{64}", "64 of the characters 0 to 9 and a to f")]


class _SourceList(Checked):
    sets: dict[Annotated[str, matching(r"\w+", "letters, digits and _")], dict[str, _Pin]]


def read_sources(path: str | None) -> dict[str, list[Source]]:
    """Return the files of each data set. `path` names a list other than the study's own."""
    file = Path(path) if path else RESOURCES / "sources.yaml"
    sets = _SourceList.check({"sets": read_yaml(file)}, source=str(file)).sets
    return {
        name: [
            Source(path, pin.url[0], pin.sha256, tuple(pin.url[1:])) for path, pin in pins.items()
        ]
        for name, pins in sets.items()
    }
