"""What a reader hands over: the source's rows as it gives them, and what it says about them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pedlaw.trajectories.wording import quoted


@dataclass(eq=False, kw_only=True)
class Recording:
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
    #: Further columns to keep, in the source's order; `line` counts their rows from 1.
    extras: pd.DataFrame | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def stamps(self) -> np.ndarray:
        """When each row was taken: its frame number if there is one, else its time."""
        stamps = self.time if self.frame is None else self.frame
        assert stamps is not None
        return stamps

    def keep(self, rows: np.ndarray, *, but: tuple[str, ...] = ()) -> None:
        """Keep the rows that an index or a mask selects, in all columns `but` those named."""
        for column in ("person", "x", "y", "line", "frame", "time"):
            if column not in but and getattr(self, column) is not None:
                setattr(self, column, getattr(self, column)[rows])

    def same_person(self) -> np.ndarray:
        """For each row but the last, whether the next row is of the same person."""
        return self.person[1:] == self.person[:-1]

    def who(self, row: int) -> str:
        person = self.person[row]
        return f"person {quoted(self.names[person - 1]) if self.names else person}"

    def when(self, row: int) -> str:
        stamp = self.stamps[row]
        if self.frame is None and self.time_unit == "s" and 1e8 < stamp < 1e10:
            return f"time {np.datetime64(round(stamp * 1000), 'ms')}"
        return f"{'time' if self.frame is None else 'frame'} {stamp:.15g}"

    def where(self, row: int) -> str:
        return f"{self.line_word} {self.line[row]}"
