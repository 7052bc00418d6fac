"""The flat table of headline numbers, with dotted keys."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, read_json, write_json

Numbers = dict[str, Any]


def prefixed(prefix: str, numbers: Mapping[str, Any]) -> Numbers:
    return {f"{prefix}.{key}": value for key, value in numbers.items()}


def only(names: Iterable[str], numbers: Mapping[str, Any]) -> Numbers:
    return {name: numbers[name] for name in names}


def read_numbers(paths: Iterable[PathLike]) -> Numbers:
    """Return the numbers of several files, merged. A key that two of them hold is an error."""
    numbers, writers = Numbers(), dict[str, PathLike]()
    for path in paths:
        for key, value in read_json(path).items():
            if key in writers:
                raise PedlawError(f"{path}: the number {key} is also in {writers[key]}")
            numbers[key], writers[key] = value, path
    return dict(sorted(numbers.items()))


def gather_finished(parts: Iterable[PathLike], path: PathLike) -> None:
    """Write the numbers of the parts that exist to `path`; the newer of two values holds.

    Released, but unused here: the workflow's `freshness.keep_current` also omits stale parts.
    """
    built = sorted(filter(Path.exists, map(Path, parts)), key=lambda part: part.stat().st_mtime)
    numbers = dict(sorted({k: v for part in built for k, v in read_json(part).items()}.items()))
    if numbers and not (Path(path).exists() and read_json(path) == numbers):
        write_json(numbers, path)
