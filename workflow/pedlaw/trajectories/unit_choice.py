"""Read a source that may state no unit, in the one in which its people move at a walking speed."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError, PedlawError
from pedlaw.support.notes import code_of
from pedlaw.trajectories.reading import label_of, read_scenes
from pedlaw.trajectories.scenes import with_notes
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.tidying.scale import NO_UNIT, SpeedQuantiles, sampled_speeds
from pedlaw.trajectories.wording import flags

Reading = Mapping[str, Any]  # options of `read_scenes`
SCALING = ("unit", "homography", "scale")
WALKING = "because people then move at a walking speed"


def read_as_told(source: Any, reading: Reading, why: str = "") -> list[Trajectories]:
    """Return the scenes, with a note on how a file or a DataFrame was read."""
    scenes = read_scenes(source, **{"prefer_stated": True, **reading})
    if isinstance(source, Trajectories):
        return scenes
    how = (
        f", with {_scaling(reading)} {why or 'unless it states a unit'}"
        if _scaling(reading)
        else ""
    )
    return with_notes(scenes, f"Read at {scenes[0].fps:g} fps{how}.")


def read_at_walking_speed(source: Any, reading: Reading) -> list[Trajectories]:
    """Return the scenes in the source's own unit, or else in the one in which people walk.

    Metres and the reference's options are tried first, and then centimetres and millimetres.
    """
    bare = {name: value for name, value in reading.items() if name not in SCALING}
    with suppress(PedlawError):  # if it is not the scale that is at fault, it is raised below
        scenes = read_as_told(source, bare)
        states_unit = NO_UNIT not in map(code_of, scenes[0].notes)
        if states_unit or (not _scaling(reading) and _walks(scenes)):
            return scenes

    metres, *smaller = ({**bare, "unit": unit} for unit in ("m", "cm", "mm"))
    likely = [metres] if _scaling(reading) in ("", "--unit m") else [reading, metres]
    walking = _walking_readings(source, likely) or _walking_readings(source, smaller)
    if len(walking) == 1:
        return read_as_told(source, walking.popitem()[1], WALKING)  # the last reading is recorded
    as_given = read_as_told(source, reading)
    if not walking and (len(likely) == 1 or _is_refused(source, metres)):
        return as_given
    fit = f"both with {' and with '.join(walking)}" if walking else "in no unit that was tried"
    raise LoadTrajectoryError(
        f"{label_of(source)}: states no unit, and people move at a walking speed {fit}; "
        f"say which it is, as in --per-file {label_of(source)}:unit=m"
    )


def _walking_readings(source: Any, readings: Iterable[Reading]) -> dict[str, Reading]:
    found = {}
    for reading in readings:
        with suppress(PedlawError):
            if _walks(read_as_told(source, reading)):
                found[_scaling(reading)] = reading
    return found


def _is_refused(source: Any, reading: Reading) -> bool:
    try:
        read_as_told(source, reading)
    except PedlawError:
        return True
    return False


def _walks(scenes: Sequence[Trajectories]) -> bool:
    speeds = [
        sampled_speeds(s.data["x"].to_numpy(), s.data["y"].to_numpy(), ~s.track_starts()[1:], s.fps)
        for s in scenes
    ]
    return SpeedQuantiles.of(np.concatenate(speeds)).walks()


def _scaling(reading: Reading) -> str:
    """Return the options that take positions to metres, in words."""
    given = [name for name in SCALING if reading.get(name) is not None]
    return flags(name if name == "homography" else f"{name} {reading[name]}" for name in given)
