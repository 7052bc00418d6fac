"""How `compare` reads files that come from different programs: each on its own terms."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from inspect import signature
from pathlib import Path
from typing import Any

import numpy as np

from pedlaw.measure.recent_motion import recent_motion
from pedlaw.support.errors import EmptySelectionError, LoadTrajectoryError, PedlawError
from pedlaw.trajectories.kinematics import speeds
from pedlaw.trajectories.reading import label_of, read_scenes
from pedlaw.trajectories.source import is_path
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.tidying.scale import NO_UNIT, SPEED_SECONDS, SpeedQuantiles

Reading = Mapping[str, Any]  # options of `read_scenes`
Reader = Callable[[Any, Reading], list[Trajectories]]
SCALING = ("unit", "homography", "scale")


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
    read = _read_as_told if is_told or source is reference else _read_at_walking_speed
    return _read_with_what_fits(source, reference, shared, lambda s, kept: read(s, {**kept, **own}))


def _read_as_told(source: Any, reading: Reading, why: str = "") -> list[Trajectories]:
    """Return the scenes, with a note on how a file or a DataFrame was read."""
    scenes = read_scenes(source, **{"prefer_stated": True, **reading})
    if isinstance(source, Trajectories):
        return scenes
    how = (
        f", with {_scaling(reading)} {why or 'unless it states a unit'}"
        if _scaling(reading)
        else ""
    )
    return _noted(scenes, f"Read at {scenes[0].fps:g} fps{how}.")


def _read_at_walking_speed(source: Any, reading: Reading) -> list[Trajectories]:
    """Return the scenes in the source's own unit, or else in the one in which people walk.

    Metres and the reference's options are tried first, and then centimetres and millimetres.
    """
    bare = {name: value for name, value in reading.items() if name not in SCALING}
    with suppress(PedlawError):  # if it is not the scale that is at fault, it is raised below
        scenes = _read_as_told(source, bare)
        if NO_UNIT not in scenes[0].notes or (not _scaling(reading) and _walks(scenes)):
            return scenes

    metres, *smaller = ({**bare, "unit": unit} for unit in ("m", "cm", "mm"))
    likely = [metres] if _scaling(reading) in ("", "--unit m") else [reading, metres]
    walking = _walking_readings(source, likely) or _walking_readings(source, smaller)
    if len(walking) == 1:
        return walking.popitem()[1]
    as_given = _read_as_told(source, reading)
    if not walking and (len(likely) == 1 or _is_refused(source, metres)):
        return as_given
    fit = f"both with {' and with '.join(walking)}" if walking else "in no unit that was tried"
    raise LoadTrajectoryError(
        f"{label_of(source)}: states no unit, and people move at a walking speed {fit}; "
        f"say which it is, as in --per-file {label_of(source)}:unit=m"
    )


def _walking_readings(source: Any, readings: Iterable[Reading]) -> dict[str, list[Trajectories]]:
    found = {}
    for reading in readings:
        with suppress(PedlawError):
            scenes = _read_as_told(source, reading, "because people then move at a walking speed")
            if _walks(scenes):
                found[_scaling(reading)] = scenes
    return found


def _is_refused(source: Any, reading: Reading) -> bool:
    try:
        _read_as_told(source, reading)
    except PedlawError:
        return True
    return False


def _walks(scenes: Sequence[Trajectories]) -> bool:
    motion = (recent_motion(scene, span=SPEED_SECONDS, rate=1) for scene in scenes)
    speed = np.concatenate([speeds(one) for one in motion])
    return len(speed) > 0 and SpeedQuantiles(*np.quantile(speed, [0.5, 0.75, 0.95, 0.99])).walks()


def _scaling(reading: Reading) -> str:
    """Return the options that take positions to metres, in words."""
    given = [name for name in SCALING if reading.get(name) is not None]
    return _flags(name if name == "homography" else f"{name} {reading[name]}" for name in given)


def _flags(names: Iterable[str]) -> str:
    return " and ".join(f"--{name}" for name in names)


def _noted(scenes: Sequence[Trajectories], note: str) -> list[Trajectories]:
    return [replace(scenes[0], notes=(*scenes[0].notes, note)), *scenes[1:]]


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
            return _noted(scenes, f"Read without {_flags(omitted)} {why}.")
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
