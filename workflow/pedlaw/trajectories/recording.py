"""What a reader hands over: the source's rows as it gives them, and what it says about them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd

from pedlaw.support.notes import Note
from pedlaw.trajectories.wording import counted, quoted


@dataclass(eq=False)
class SceneColumn:
    """Each row's index into `names`, and the rate that the rows of a scene state, if any."""

    column: str
    codes: np.ndarray
    names: list[str]
    rates: dict[int, float]
    #: With `--by`, the cells that make up each name. The last is the condition.
    cells: list[tuple[str, ...]] = field(default_factory=list)


@dataclass(eq=False, kw_only=True)
class RawRecording:
    """Unchecked rows in any order. Tidying changes them in place, to hold one copy in memory.

    `person` is int64. `x`, `y` and at least one of `frame` and `time` are float64, with NaN for
    an empty cell. `line` is where each row stands in the source, for messages.
    """

    person: np.ndarray
    x: np.ndarray
    y: np.ndarray
    line: np.ndarray
    frame: np.ndarray | None = None
    time: np.ndarray | None = None
    #: A third coordinate in the unit of x and y, which is only checked.
    z: np.ndarray | None = None
    #: Each row's cell in the column of `--labels`.
    label_cells: pd.Categorical | None = None
    line_word: str = "line"
    #: Frame numbers a second, as the source states it.
    fps: float | None = None
    unit: str | None = None
    time_unit: str | None = None
    #: The source's own ids of persons 1, 2, …, where those are not integers.
    names: list[str] = field(default_factory=list)
    #: The rows are the corners of a path, to be joined by straight lines however far apart.
    corners: bool = False
    #: Frames are known to step by one, so a larger step is a gap.
    consecutive: bool = False
    #: pedlaw wrote these rows, so even the shortest gap is an absence.
    known_gaps: bool = False
    #: Further columns to keep, in the source's order; `line` counts their rows from 1.
    extras: pd.DataFrame | None = None
    notes: list[str] = field(default_factory=list)

    # What a format knows besides.
    #: `fps` counts the samples of one person, whatever the frame numbers step by.
    fps_counts_samples: bool = False
    #: The rate of the published recordings in this format, to suggest if the file states none.
    usual_fps: float | None = None
    #: The format is defined in metres, though a file of it may hold anything.
    usually_metres: bool = False
    #: The positions are on the ground, though the file holds pixels too.
    on_ground: bool = False

    # What the shared steps find.
    scenes: SceneColumn | None = None
    #: What an option would call these columns.
    id_column: str = ""
    z_column: str = ""
    #: There is no id column, so all rows are of one person.
    anonymous: bool = False
    #: The class column names only vehicles and the like.
    no_walkers: bool = False
    #: How far the source's frame numbers step from one sample to the next.
    frame_step: float = 1
    #: For each person who was made by a cut, the person whose track it was.
    cut_from: dict[int, int] = field(default_factory=dict)

    # Where the rows are from.
    #: What errors call the source, and what results call it.
    source: str = ""
    name: str = ""
    #: Completes "Read as …".
    origin: str | None = None
    #: The scene column's name and value, and how the scene's name ends if it is one of several.
    scene: str = ""
    suffix: str = ""
    #: The scene's cell in the column of `--by`.
    condition: str | None = None
    #: After a join, the line that each file's lines follow, and that file's name.
    files: list[tuple[int, str]] = field(default_factory=list)

    @property
    def stamps(self) -> np.ndarray:
        """When each row was taken: its frame number if there is one, else its time."""
        stamps = self.time if self.frame is None else self.frame
        assert stamps is not None
        return stamps

    @property
    def label(self) -> str:
        """The name of this scene in error messages."""
        return self.source + self.suffix

    def keep(self, rows: np.ndarray | slice, *, but: tuple[str, ...] = ()) -> None:
        """Keep the rows that an index or a mask selects, in all columns `but` those named."""
        for column in ("person", "x", "y", "z", "line", "frame", "time", "label_cells"):
            if column not in but and getattr(self, column) is not None:
                setattr(self, column, getattr(self, column)[rows])
        if self.scenes is not None:
            self.scenes = replace(self.scenes, codes=self.scenes.codes[rows])

    def rows(self, rows: np.ndarray | slice) -> Self:
        """Return a new recording of the rows that an index or a mask selects."""
        part = replace(self, notes=list(self.notes))
        part.keep(rows)
        return part

    def note_left_out(self, rows: np.ndarray, why: str, code: str | None = None) -> None:
        """Add a note that counts the flagged rows, and says where the first stands."""
        flagged = np.flatnonzero(rows)
        first = self.where(flagged[self.line[flagged].argmin()])
        text = f"Left out {counted(len(flagged), 'row')} {why}, the first at {first}."
        self.notes.append(Note(text, code))

    def leave_out(self, rows: np.ndarray, why: str) -> None:
        """Drop the rows that a mask flags, if any, with a note."""
        if rows.any():
            self.note_left_out(rows, why)
            self.keep(~rows)

    def same_person(self) -> np.ndarray:
        """Flag each row but the last whose next row is of the same person."""
        return self.person[1:] == self.person[:-1]

    def within(self, area: Sequence[float]) -> np.ndarray:
        """Flag the rows in the rectangle (x0, y0, x1, y1), edges included."""
        (x0, y0, x1, y1), x, y = area, self.x, self.y
        return (x >= x0) & (x <= x1) & (y >= y0) & (y <= y1)

    def holds_one_person(self) -> bool:
        return bool(self.same_person().all())

    def id_of(self, person: int) -> str:
        """Return a person's id as the source spells it."""
        person = self.cut_from.get(person, person)
        return self.names[person - 1] if self.names else str(person)

    def who(self, row: int) -> str:
        name = self.id_of(self.person[row])
        return f"person {quoted(name) if self.names else name}"

    def when(self, row: int) -> str:
        stamp = self.stamps[row]
        if self.frame is None and self.time_unit == "s" and 1e8 < stamp < 1e10:
            return f"time {np.datetime64(round(stamp * 1000), 'ms')}"
        return f"{'time' if self.frame is None else 'frame'} {stamp:.15g}"

    def where(self, row: int) -> str:
        line = int(self.line[row])
        if not self.files:
            return f"{self.line_word} {line}"
        offset, name = self.files[bisect_left(self.files, line, key=lambda file: file[0]) - 1]
        return f"{self.line_word} {line - offset} of {quoted(name)}"


Recording = RawRecording  # its released name
