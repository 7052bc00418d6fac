"""The file formats. Each module here defines one `FORMAT`, and lends it its name."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.source import SourceFile
from pedlaw.trajectories.wording import quoted

# What a format's module needs, in one import.
__all__ = ["Format", "RawRecording", "ReadOptions", "SourceFile"]

BY_SIGNATURE, BY_CONTENT, BY_RESEMBLANCE, LAST_RESORT = range(4)


@dataclass(frozen=True, kw_only=True)
class Format:
    """`title` completes "Read as …". Formats are asked in order of `certainty`.

    `recognises` must be sure. `resembles` only lets a refusal suggest the format.
    """

    title: str
    recognises: Callable[[SourceFile], bool]
    read: Callable[[SourceFile, ReadOptions], RawRecording]
    certainty: int = BY_CONTENT
    aliases: tuple[str, ...] = ()
    resembles: Callable[[SourceFile], bool] = lambda source: False


def format_names() -> list[str]:
    """Return the values of `--format`."""
    return sorted(module.name for module in pkgutil.iter_modules(__path__))


def choose_format(source: SourceFile, name: str | None) -> Format:
    """Return the format called `name`, or else the first that recognises the content."""
    if name is not None:
        return format_named(name)
    in_order = sorted(_formats().values(), key=lambda format: format.certainty)
    return next(format for format in in_order if format.recognises(source))


def format_named(name: str) -> Format:
    formats = _formats()
    for own_name, format in formats.items():
        if name in (own_name, *format.aliases):
            return format
    raise PedlawError(f"--format must be one of {', '.join(formats)}, not {quoted(name)}")


def likely_formats(source: SourceFile) -> list[str]:
    """Return the names of the formats that a table with no header may be in."""
    return [name for name, format in _formats().items() if format.resembles(source)]


def _formats() -> dict[str, Format]:
    return {name: importlib.import_module(f"{__name__}.{name}").FORMAT for name in format_names()}
