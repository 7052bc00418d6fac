"""How `compare` reads files that come from different programs: each on its own terms."""

from collections.abc import Callable, Mapping, Sequence
from inspect import signature
from pathlib import Path
from typing import Any

from pedlaw.support.errors import EmptySelectionError, PedlawError
from pedlaw.trajectories.reading import read_scenes
from pedlaw.trajectories.scenes import with_notes
from pedlaw.trajectories.source import is_path
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.unit_choice import SCALING, Reading, read_as_told, read_at_walking_speed
from pedlaw.trajectories.wording import flags

Reader = Callable[[Any, Reading], list[Trajectories]]


def read_crowds(
    sources: Sequence[Any],
    labels: Sequence[str | None],
    reading: Reading,
    per_file: Mapping[Any, Reading],
) -> list[list[Trajectories]]:
    """Return the scenes of the reference, which is the first source, and of each other crowd."""
    own: list[dict[str, Any]] = [{} for _ in sources]
    for key, options in per_file.items():
        if unknown := set(options) - set(list(signature(read_scenes).parameters)[1:]):
            raise PedlawError(f"--per-file {key}: {min(unknown)!r} is not a reading option")
        named = [
            found
            for found, source, label in zip(own, sources, labels, strict=True)
            if key == label
            or (is_path(source) and Path(key) in (Path(source), Path(Path(source).name)))
        ]
        if not named:
            raise PedlawError(f"--per-file {key}: is not among the crowds that are compared")
        for found in named:
            found |= options
    return [
        _read_crowd(source, sources[0], reading, options)
        for source, options in zip(sources, own, strict=True)
    ]


def _read_crowd(source: Any, reference: Any, reading: Reading, own: Reading) -> list[Trajectories]:
    is_told = any(name in own for name in SCALING)
    replaced = {*own, *(SCALING if is_told else ())}
    shared = {name: value for name, value in reading.items() if name not in replaced}
    read = read_as_told if is_told or source is reference else read_at_walking_speed
    return _read_with_what_fits(source, reference, shared, lambda s, kept: read(s, {**kept, **own}))


def _read_with_what_fits(
    source: Any, reference: Any, reading: Reading, read: Reader
) -> list[Trajectories]:
    """Return a crowd's scenes, read without those of the reference's options that do not fit it.

    A note names the options that were not applied. A `where` that leaves nobody is an error.
    """
    attempts = [()] if source is reference else _options_to_omit(source, reference, reading)
    errors: list[PedlawError] = []
    for omitted in attempts:
        empty = [error for error in errors if isinstance(error, EmptySelectionError)]
        if empty and "where" in omitted:
            raise empty[0]
        kept = {name: value for name, value in reading.items() if name not in omitted}
        try:
            scenes = read(source, kept)
        except PedlawError as error:
            errors.append(error)
            continue
        if omitted:
            why = f"({errors[0]})" if errors else "as it is of another kind than the reference"
            return with_notes(scenes, f"Read without {flags(omitted)} {why}.")
        return scenes
    raise errors[0]


def _options_to_omit(source: Any, reference: Any, reading: Reading) -> list[tuple[str, ...]]:
    """Return the sets of options to omit, in the order in which to try them: `where` last."""
    selections = ((), ("scene",), ("where",), ("scene", "where"))
    candidates = [(), *(("format", "columns", *names) for names in selections)]
    given = [tuple(n for n in names if reading.get(n) is not None) for names in candidates]
    attempts = list(dict.fromkeys(given))
    kinds = {Path(item).suffix if is_path(item) else type(item) for item in (source, reference)}
    # The reference's order of columns could misread another kind of file without any error.
    selects = reading.get("where") or reading.get("scene")
    return attempts if len(kinds) == 1 or selects else attempts[::-1]
