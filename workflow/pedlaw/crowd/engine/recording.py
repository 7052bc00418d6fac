"""Recording positions at a frame rate that is independent of the time step."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from pedlaw.crowd.engine.stepping import Engine
from pedlaw.crowd.engine.timetable import ROUNDING, Timetable
from pedlaw.support.kernels import kernel

AT_THE_CAP = 1 - 1e-6
SAME_TIME = 1e-7  # s


class Recorder:
    """Runs an engine, and keeps its frames.

    A step moves people in straight lines, so a frame between two steps is exact.
    """

    def __init__(self, engine: Engine, timetable: Timetable, fps: float, cap: float) -> None:
        self._engine, self._timetable, self._fps, self._cap = engine, timetable, fps, cap
        self._frames: list[tuple[int, np.ndarray, np.ndarray]] = []
        self.rows = self.capped_rows = self.deepest_frame = 0
        self._take(0, 0.0)

    def run(self, steps: int, progress: Callable[[float], object]) -> None:
        engine, frame, done = self._engine, 0, 0.0
        steps_per_frame = 1 / (self._fps * engine.time_step)
        arrivals, there = engine.fates["arrival_step"], self.rows
        while there or engine.next_arrival is not None:
            empty_until = 0 if there else engine.next_arrival or 0
            frame = max(frame + 1, math.floor((empty_until - 1) / steps_per_frame))
            step = math.ceil(frame * steps_per_frame - ROUNDING)
            done = max(done, engine.steps / steps, np.count_nonzero(arrivals >= 0) / len(arrivals))
            progress(done)
            engine.advance(min(step, steps) - engine.steps)
            if step > steps:
                break
            ahead = step - frame * steps_per_frame
            there = self._take(frame, ahead * engine.time_step if ahead > ROUNDING else 0.0)
        progress(1.0)

    def _take(self, frame: int, ago: float) -> int:
        engine, table, time = self._engine, self._timetable, frame / self._fps
        ids, spots, capped, present = _frame(
            engine.people, table.due, table.until, time, ago, self._cap
        )
        self._frames.append((frame, ids, spots))
        self.rows, self.capped_rows = self.rows + len(ids), self.capped_rows + capped
        known = engine.deepest_overlap
        engine.note_overlap()
        if engine.deepest_overlap > known:
            self.deepest_frame = frame
        return present

    def table(self, origin: np.ndarray) -> pd.DataFrame:
        """Return the recorded rows, ordered by id and frame."""
        lengths = np.zeros(len(self._engine.fates), np.int64)
        for _, ids, _ in self._frames:
            lengths[ids] += 1
        next_row = np.cumsum(lengths) - lengths
        frame, x, y = (np.empty(self.rows, kind) for kind in (np.int64, float, float))
        for number, ids, spots in self._frames:
            rows = next_row[ids]
            next_row[ids] = rows + 1
            frame[rows], x[rows], y[rows] = number, spots[0], spots[1]
        x += origin[0]
        y += origin[1]
        person = np.repeat(np.arange(len(lengths), dtype=np.int64), lengths)
        return pd.DataFrame({"id": person, "frame": frame, "x": x, "y": y}, copy=False)


@kernel()
def _frame(
    people: np.ndarray,
    due: np.ndarray,
    until: np.ndarray,
    time: float,
    ago: float,
    cap: float,
) -> tuple[np.ndarray, np.ndarray, int, int]:
    """Return the ids and positions at `time`, which is `ago` seconds before the step's end.

    Also how many of those accelerate at the `cap`, and how many people are present.
    """
    ids, spots = np.empty(len(people), np.int32), np.empty((2, len(people)))
    count = capped = present = 0
    for me in people:
        inside = me.present != 0 and not me.out
        present += inside
        if inside and due[me.id] - SAME_TIME <= time <= until[me.id] + SAME_TIME:
            ids[count] = me.id
            spots[0, count], spots[1, count] = me.x - ago * me.vx, me.y - ago * me.vy
            capped += me.ax * me.ax + me.ay * me.ay >= AT_THE_CAP * cap * cap
            count += 1
    return ids[:count], spots[:, :count], capped, present
