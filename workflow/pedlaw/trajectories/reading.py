"""Read any source of trajectories into checked tables, one for each scene."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.support.errors import (
    EmptySelectionError,
    InsufficientDataError,
    LoadTrajectoryError,
    PedlawError,
)
from pedlaw.support.provenance import record_inputs, record_reading
from pedlaw.trajectories import scenes
from pedlaw.trajectories.formats import choose_format
from pedlaw.trajectories.options import ReadOptions, check_options
from pedlaw.trajectories.parsing.dataframes import read_dataframe, read_pedlaw_table
from pedlaw.trajectories.parsing.text import NoTableError
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.source import files_in, input_files, is_folder, is_path, open_source
from pedlaw.trajectories.table import COLUMNS, Trajectories
from pedlaw.trajectories.tidying.plausibility import check_scenes
from pedlaw.trajectories.tidying.steps import tidy
from pedlaw.trajectories.wording import fit_to_keep, one_line

__all__ = ["input_files", "read_scenes", "read_trajectories"]

EMPTY_SCENES_NAMED = 3


def read_trajectories(
    source: Any,
    *,
    fps: float | None = None,
    unit: str | None = None,
    format: str | None = None,
    columns: Any = None,
    homography: Any = None,
    scale: float | None = None,
    where: Any = None,
    scene: str | None = None,
    join: bool = False,
    start: float | None = None,
    end: float | None = None,
    area: Any = None,
    prefer_stated: bool = False,
) -> Trajectories:
    """Read the positions of walkers into one checked table, in metres, at a constant rate.

    Args:
        source: A file, a folder, a DataFrame, a `pedpy.TrajectoryData` or a `Trajectories`, or a
            list of those. It is left as it is.
        fps: Samples of one person per second, whatever the frame numbers step by.
        unit: The unit of x and y, such as "m", "cm" or "mm".
        format: One of `formats.format_names()`. By default the content tells.
        columns: The columns in order, as in "frame,id,x,_,y" where "_" skips one, or by their
            names, as in "id=Person,time=t". A list or a dict does as well.
        homography: A 3 × 3 matrix that takes pixels (x, y, 1) to the ground, or a file with one.
        scale: Metres a pixel, for a camera that looks straight down.
        where: The rows to read, as in "label=Pedestrian,Skater", "confidence>0.5" or
            `{"run": 2}`. Other classes than pedestrians, and lost rows, are left out unless
            it names their column.
        scene: The column that tells scenes apart, or "none". By default, any with a name such as
            `scene`, `run`, `recording` or `video`.
        join: The files are successive parts of one scene, not a scene each.
        start: Leave out what is earlier than this many seconds after a scene's first row.
        end: Leave out what is later, likewise.
        area: Leave out what is outside the rectangle (x0, y0, x1, y1), in metres.
        prefer_stated: Apply `fps`, `unit`, `homography` and `scale` only to the sources that do
            not state their own rate or unit.

    Returns:
        The table, whose `notes` tell what was inferred, left out or found odd. Several scenes
        share no id and no frame in it, and a column `scene` numbers them; see `read_scenes`.

    Raises:
        PedlawError: One line that names the source, the cause, and the option that mends it.

    Example:
        >>> walk = pedlaw.read_trajectories("annotations.txt", fps=30, scale=0.04, start=60)
        >>> walk.pedestrians, walk.notes
    """
    options = {name: value for name, value in locals().items() if name != "source"}
    found = read_scenes(source, **options)
    with prefix_errors(label_of(source)):
        return scenes.as_one_table(found, name_of(source))


def read_scenes(
    source: Any,
    *,
    fps: float | None = None,
    unit: str | None = None,
    format: str | None = None,
    columns: Any = None,
    homography: Any = None,
    scale: float | None = None,
    where: Any = None,
    scene: str | None = None,
    join: bool = False,
    start: float | None = None,
    end: float | None = None,
    area: Any = None,
    prefer_stated: bool = False,
    labels: Any = None,
    by: str | None = None,
) -> list[Trajectories]:
    """Read a table for each scene.

    `source`, `fps`, `unit`, `format`, `columns`, `homography`, `scale`, `where`, `scene`, `join`,
    `start`, `end`, `area` and `prefer_stated` are those of `read_trajectories`.

    `labels` is a file with a line of ids for each party, or the name of a column. Each table then
    has a column `pair_label`, which is empty for whoever has no label.

    `by` names a column of conditions. It also tells scenes apart, and each table then has its
    condition in a column `pedlaw_condition`.

    Each file is a scene, and so is each value of a scene column. Files make one scene together
    if `join` is set, or if each holds one person.

    Returns:
        The scenes, each named after its file and its value in the scene column. A scene in which
        no row is chosen is left out, and the first of the others has a note on it.

    Example:
        >>> for scene in pedlaw.read_scenes("experiments/", fps=25, unit="cm"):
        ...     print(scene.name, scene.pedestrians)
    """
    given = {name: value for name, value in locals().items() if name != "source"}
    with prefix_errors(label_of(source)):
        options = check_options(**given)
    items = _items(source)
    if not items:
        raise PedlawError("no trajectories were given")
    if is_path(homography):
        record_inputs(homography)
    several = len(items) > 1 or is_folder(items[0])
    collector = _SceneCollector(source, replace(options, several_files=several))
    for number, item in enumerate(items, start=1):
        if is_folder(item):
            with prefix_errors(label_of(item)):
                files = files_in(Path(item), homography, collector.notes)
            for file in files:
                collector.add(file, str(file), in_folder=True)
        else:
            collector.add(item, label_of(item) + f" {number}" * (several and not is_path(item)))
    return collector.finish()


class _SceneCollector:
    """Each recording is tidied at once, to save memory, unless it may have to be joined."""

    def __init__(self, source: Any, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self.tables: list[Trajectories] = []
        self.waiting: list[RawRecording] = []
        self.no_walkers: list[RawRecording] = []
        self.spans: list[scenes.TimeSpan] = []
        self.empty: list[PedlawError] = []
        self.notes: list[str] = []

    def add(self, source: Any, label: str, in_folder: bool = False) -> None:
        parts = []
        with self._skipping_empty(label, in_folder):
            recording = _read(source, self.options)
            recording.source, recording.name = label, name_of(source)
            parts = _with_scene_suffixes(scenes.split(recording, self.options))
            del recording
        for part in parts:
            if not self.options.several_files:
                self._tidy(part)
            elif part.no_walkers:
                self.no_walkers.append(part)
            elif self.options.join or part.anonymous or (in_folder and part.holds_one_person()):
                self.waiting.append(part)
            else:
                self.spans += [scenes.span_of(part)] if len(parts) == 1 else []
                self._tidy(part)

    def finish(self) -> list[Trajectories]:
        if self.tables or self.waiting:
            self.empty += [
                EmptySelectionError(f"{part.label}: has no pedestrians") for part in self.no_walkers
            ]
        else:
            self.waiting = self.no_walkers
        together = self.waiting and (self.options.join or scenes.are_different_people(self.waiting))
        for recording in self._joined() if together else self.waiting:
            self._tidy(recording)
        if not self.tables:
            raise self.empty[0]
        return scenes.with_notes(self.tables, *fit_to_keep(self._notes()))

    def _joined(self) -> list[RawRecording]:
        with prefix_errors(label := label_of(self.source)):
            joined = scenes.join_by_scene(self.waiting, self.options)
        return _with_scene_suffixes(
            [replace(r, source=label, name=name_of(self.source)) for r in joined]
        )

    def _tidy(self, recording: RawRecording) -> None:
        with self._skipping_empty(recording.label):
            name = recording.name + recording.suffix
            self.tables.append(tidy(recording, self.options, name=name, origin=recording.origin))
            if all(map(is_path, _items(self.source))):
                record_reading(recording.source, unit=recording.unit, fps=self.tables[-1].fps)

    def _notes(self) -> Iterator[str]:
        yield from check_scenes(self.tables)
        yield from self.notes
        if scenes.continue_each_other(self.spans):
            yield "Some files seem to continue each other; --join reads them as one scene."
        yield from (f"Left out {reason}." for reason in self.empty[:EMPTY_SCENES_NAMED])
        if len(self.empty) > EMPTY_SCENES_NAMED:
            yield f"Left out {len(self.empty):,} such files or scenes in all."

    @contextmanager
    def _skipping_empty(self, label: str, in_folder: bool = False) -> Iterator[None]:
        with prefix_errors(label):
            try:
                yield
            except (EmptySelectionError, InsufficientDataError, NoTableError) as error:
                if isinstance(error, NoTableError) and not in_folder:
                    raise
                self.empty.append(type(error)(one_line(f"{label}: {error}")))


def _with_scene_suffixes(parts: list[RawRecording]) -> list[RawRecording]:
    for part in parts if len(parts) > 1 else ():
        part.suffix = f" ({one_line(part.scene, 80)})"
    return parts


@contextmanager
def prefix_errors(label: str) -> Iterator[None]:
    """Put the source's name before the message of any error, which keeps its class."""
    try:
        # Absurd numbers may overflow on their way to the check that refuses them.
        with np.errstate(all="ignore"):
            yield
    except PedlawError as error:
        raise type(error)(one_line(f"{label}: {error}")) from None
    except MemoryError:
        message = one_line(f"{label}: does not fit in memory; split it by time")
        raise LoadTrajectoryError(message) from None


def _items(source: Any) -> list[Any]:
    return list(source) if isinstance(source, list | tuple) else [source]


def label_of(source: Any) -> str:
    """Return the name of a source in error messages."""
    first, *others = _items(source) or [source]
    label = str(first) if is_path(first) else type(first).__name__
    return f"{label} and {len(others):,} more" if others else label


def name_of(source: Any) -> str:
    """Return the name of a source in results."""
    first, *others = _items(source)
    if is_path(first):
        name = (Path(first).resolve() if is_folder(first) else Path(first)).name
    else:
        name = first.name if isinstance(first, Trajectories) else type(first).__name__
    return f"{name} and {len(others):,} more" if others else name


def _read(source: Any, options: ReadOptions) -> RawRecording:
    if is_path(source):
        with open_source(Path(source)) as opened:
            chosen = choose_format(opened, options.format)
            return replace(chosen.read(opened, options), origin=chosen.title)
    if options.format is not None:
        raise PedlawError("--format applies only to files")
    if isinstance(source, Trajectories):
        return read_pedlaw_table(source, options)
    # Whoever holds a TrajectoryData has imported PedPy already.
    if (pedpy := sys.modules.get("pedpy")) and isinstance(source, pedpy.TrajectoryData):
        recording = read_dataframe(source.data[COLUMNS], options)
        rate = float(source.frame_rate)
        return replace(recording, fps=rate, unit="m", origin="PedPy's TrajectoryData")
    if isinstance(source, pd.DataFrame):
        return replace(read_dataframe(source, options), origin="a DataFrame")
    raise LoadTrajectoryError(
        "is not a path, a DataFrame, a pedpy.TrajectoryData or a Trajectories"
    )
