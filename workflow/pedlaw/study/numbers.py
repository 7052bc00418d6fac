"""The flat table of headline numbers, with dotted keys."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pedlaw.files import PathLike, read_json, write_json

Numbers = dict[str, Any]


def prefixed(prefix: str, numbers: Mapping[str, Any]) -> Numbers:
    return {f"{prefix}.{key}": value for key, value in numbers.items()}


def only(names: Iterable[str], numbers: Mapping[str, Any]) -> Numbers:
    return {name: numbers[name] for name in names}


def read_numbers(paths: Iterable[PathLike]) -> Numbers:
    return dict(sorted(item for path in paths for item in read_json(path).items()))


def gather_finished(parts: Iterable[PathLike], path: PathLike) -> None:
    """Merge the parts that exist, so that a run of one target also leaves its numbers."""
    numbers = read_numbers(part for part in parts if Path(part).exists())
    if numbers and not (Path(path).exists() and read_json(path) == numbers):
        write_json(numbers, path)
