"""The flat table of headline numbers, with dotted keys."""

from collections.abc import Iterable, Mapping
from typing import Any

from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, read_json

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
