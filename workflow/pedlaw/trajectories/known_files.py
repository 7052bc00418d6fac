"""How each of the recordings that pedlaw fetches is read."""

from functools import cache
from typing import Any

from pedlaw.support.locations import RESOURCES
from pedlaw.support.validation import read_yaml


def known_reading(file: str) -> dict[str, Any]:
    """Return the reading options and the `flow` of a path in sources.yaml; nothing for another."""
    return dict(_known_files().get(file, {}))


def with_known_reading(entry: Any) -> Any:
    """Return a recording's entry in the settings, with what it leaves out if its file is known."""
    return known_reading(str(entry.get("file"))) | entry if isinstance(entry, dict) else entry


@cache
def _known_files() -> dict[str, dict[str, Any]]:
    return read_yaml(RESOURCES / "recordings.yaml")
