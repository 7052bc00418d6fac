"""Split recordings into scenes, and join the files that make one scene.

Scenes are crowds that were recorded apart, so that nobody in one could meet anybody in another.
"""

from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.types import union_categoricals

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.support.notes import notes_about
from pedlaw.trajectories import limits
from pedlaw.trajectories.conditions import check_conditions
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.cells import ColumnCells, IdEncoder, look_alikes
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.table import SCENE, Trajectories
from pedlaw.trajectories.wording import counted, fit_to_keep, quoted

# Parts continue each other if no more than this many samples lie between them.
NEAR_SAMPLES = 3


def split(recording: RawRecording, options: ReadOptions) -> list[RawRecording]:
    """Return a recording for each value of the scene column, in the order of their first rows."""
    if options.by is not None:
        check_conditions(recording, options.by)
    if (scenes := recording.scenes) is None:
        return [recording]
    recording.scenes = None
    order = np.argsort(scenes.codes, kind="stable")
    codes, firsts = np.unique(scenes.codes[order], return_index=True)
    limits.check_scenes(len(codes))
    if len(codes) > 1:
        recording.notes.append(
            f"The column {scenes.column} splits the rows into {len(codes):,} scenes"
            + "; --scene none reads them as one" * (not (options.scene or options.by))
            + "."
        )
    if alike := look_alikes(scenes.names):
        recording.notes.append(f"{' and '.join(map(quoted, alike))} count as two scenes.")
    parts = []
    for code, (first, stop) in zip(codes, pairwise([*firsts, len(order)]), strict=True):
        part = recording.rows(order[first:stop] if len(codes) > 1 else slice(None))
        part.scene, part.fps = scenes.names[code], scenes.rates.get(code, recording.fps)
        part.condition = scenes.cells[code][-1] if options.by else None
        parts.append(part)
    return parts


def as_one_table(scenes: list[Trajectories], name: str) -> Trajectories:
    """Return the scenes as one table, with ids and frames shifted only where they would mix."""
    if len(scenes) == 1:
        return scenes[0]
    if len({scene.fps for scene in scenes}) > 1:
        raise LoadTrajectoryError(
            "its scenes differ in frame rate, so one table cannot hold them; read each"
        )
    tables = [scene.data.assign(**{SCENE: number}) for number, scene in enumerate(scenes, start=1)]
    note = f"The table holds {len(scenes):,} scenes, which its column '{SCENE}' tells apart"
    spans = sorted((table["frame"].min(), table["frame"].max()) for table in tables)
    if any(later[0] <= earlier[1] for earlier, later in pairwise(spans)):
        note += "; they were put one after another in time"
        for earlier, later in pairwise(tables):
            later["frame"] += earlier["frame"].max() + 2 - later["frame"].min()
    data = pd.concat(tables, ignore_index=True)
    if data["id"].nunique() < sum(scene.pedestrians for scene in scenes):
        note += "; people were numbered anew"
        data["id"] = data.groupby([SCENE, "id"]).ngroup() + 1
    return replace(
        scenes[0],
        data=data.sort_values("id", kind="stable", ignore_index=True),
        name=name,
        notes=(
            *fit_to_keep(notes_of(scenes), limits.MAX_NOTES - 1),
            f"{note}. read_scenes returns each.",
        ),
    )


def with_notes(scenes: list[Trajectories], *notes: str) -> list[Trajectories]:
    """Return the scenes with notes on them all, which the first one carries."""
    return [replace(scenes[0], notes=(*scenes[0].notes, *notes)), *scenes[1:]]


def notes_of(scenes: list[Trajectories]) -> list[str]:
    """Return the notes that all scenes share, once, and then the rest under their scene's name."""
    shared, own = _shared_and_own_notes(scenes)
    return shared + own


def _shared_and_own_notes(parts: list[Any]) -> tuple[list[str], list[str]]:
    shared = set(parts[0].notes).intersection(*(part.notes for part in parts))
    own = [
        note
        for part in parts
        for note in notes_about(part.name, (note for note in part.notes if note not in shared))
    ]
    return [note for note in parts[0].notes if note in shared], own


class TimeSpan(NamedTuple):
    """A recording's first and last stamps, and the shortest step between two."""

    first: float
    last: float
    step: float


def span_of(recording: RawRecording) -> TimeSpan:
    stamps = np.unique(recording.stamps[np.isfinite(recording.stamps)])
    if len(stamps) < 2:
        return TimeSpan(only := stamps.sum(), only, 0)
    return TimeSpan(stamps[0], stamps[-1], float(np.median(np.diff(stamps))))


def continue_each_other(spans: list[TimeSpan]) -> bool:
    """Return whether some recording begins where another ends."""
    return any(
        later.first > earlier.first and abs(later.first - earlier.last) <= NEAR_SAMPLES * later.step
        for earlier, later in pairwise(sorted(spans))
    )


def are_different_people(recordings: list[RawRecording]) -> bool:
    """Return whether files of one person each never name the same person in the same scene."""
    named = [(part.scene, part.who(0)) for part in recordings if not part.anonymous]
    return len(named) == len(set(named)) and len({part.source for part in recordings}) > 1


def join_by_scene(recordings: list[RawRecording], options: ReadOptions) -> list[RawRecording]:
    """Join the recordings that name the same scene. The list is used up."""
    scenes: dict[str, list[RawRecording]] = {}
    # A "video" or "session" that only names each file does not set the files apart.
    names_files = not (options.scene or options.by) and (
        len({part.scene for part in recordings})
        == len({part.source for part in recordings})
        == len(recordings)
    )
    while recordings:
        part = recordings.pop(0)
        scenes.setdefault("" if names_files else part.scene, []).append(part)
    return [replace(_join(scenes.pop(scene)), scene=scene, suffix="") for scene in list(scenes)]


def _join(parts: list[RawRecording]) -> RawRecording:
    limits.check_rows(sum(len(part.person) for part in parts))
    _common_value(parts, "columns of frames and times", lambda p: (p.frame is None, p.time is None))
    joined = replace(
        parts[0],
        fps=_common_value(parts, "frame rate", lambda part: part.fps),
        unit=_common_value(parts, "unit", lambda part: part.unit),
        time_unit=_common_value(parts, "unit of time", lambda part: part.time_unit),
        consecutive=all(part.consecutive for part in parts),
        extras=None,
        notes=[*_notes(parts), *_notes_on_clocks(parts)],
    )
    joined.person, joined.names = _people(parts)
    offsets = np.cumsum([0, *(int(part.line.max()) for part in parts[:-1])])
    joined.files = [(int(at), p.name) for at, p in zip(offsets, parts, strict=True)]
    joined.line = np.concatenate([at + p.line for at, p in zip(offsets, parts, strict=True)])
    if any(part.z is None for part in parts):
        joined.z = None
    labels = [part.label_cells for part in parts if part.label_cells is not None]
    joined.label_cells = union_categoricals(labels) if len(labels) == len(parts) else None
    for column in ("x", "y", "z", "frame", "time"):
        if getattr(joined, column) is not None:
            setattr(joined, column, np.concatenate([getattr(part, column) for part in parts]))
    return joined


def _common_value(parts: list[RawRecording], what: str, stated: Any) -> Any:
    """Return the value that the files state, or raise if they differ. Some may state none."""
    stating = {stated(part): part for part in reversed(parts) if stated(part) is not None}
    if len(stating) > 1:
        one, other = sorted(part.name for part in stating.values())[:2]
        raise LoadTrajectoryError(
            f"{quoted(one)} and {quoted(other)} differ in their {what}, so they cannot be one scene"
        )
    return next(iter(stating), None)


def _people(parts: list[RawRecording]) -> tuple[np.ndarray, list[str]]:
    """Return each row's person across the files, and the original ids if they were replaced.

    An id means the same person in every file. A file with no ids is one person, named after it.
    """
    people, codes = IdEncoder(), []
    named_apart = len({part.name for part in parts}) == len(parts)
    for part in parts:
        own, rows = np.unique(part.person, return_inverse=True)
        labels = list(map(part.id_of, own))
        if part.anonymous:
            labels = [f"file {part.name if named_apart else part.source}"]
        codes.append(people.encode(ColumnCells(pa.array(labels), "id", own, part.line_word))[rows])
    numbers, names = people.resolve()
    return numbers[np.concatenate(codes)], names


def _notes(parts: list[RawRecording]) -> list[str]:
    shared, own = _shared_and_own_notes(parts)
    if len(own) > (most := limits.MAX_NOTES // 3):
        own = [*fit_to_keep(own, most), f"There are {len(own):,} such notes on single files."]
    each = " of one person each" if all(part.holds_one_person() for part in parts) else ""
    return [*shared, f"Joined {counted(len(parts), 'file')}{each} into one scene.", *own]


def _notes_on_clocks(parts: list[RawRecording]) -> list[str]:
    if len(parts) == 1 or len({span_of(part).first for part in parts}) > 1:
        return []
    return [
        "Every file begins at the same moment; if each counts time from its own start, "
        "people are put together who never met."
    ]
