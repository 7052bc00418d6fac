"""Stepping a crowd through time, on one thread or several."""

import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self

import numba
import numpy as np

from pedlaw.crowd.interface import Model, ModelParameters
from pedlaw.crowd.motion import move
from pedlaw.crowd.neighbours import Cells, Grid, deepest_overlap
from pedlaw.crowd.state import FATE, NOT_ARRIVED
from pedlaw.errors import PedlawError

FEWEST_PEOPLE_PER_THREAD = 500  # with fewer, waking a thread costs more than it saves
RUNAWAY_SPEED = 100.0  # m/s


def _compile(kernel: Any, arguments: tuple[Any, ...]) -> Callable[..., Any]:
    """The kernel for these types of argument, without a slow look-up of the types at each call."""
    return kernel.compile(tuple(map(numba.typeof, arguments)))


class Engine:
    """A crowd in motion. Use it in a `with` block, which ends its threads.

    Each thread takes a run of cells, reads the old state and writes its own people's new one.
    No sum depends on where the runs are cut, so neither does any result.
    """

    cells: Cells
    _moved: np.ndarray
    _cuts: list[int]  # the cell at which each thread starts, and the end

    def __init__(
        self,
        model: Model,
        parameters: ModelParameters,
        people: np.ndarray,
        walls: np.ndarray,
        gates: np.ndarray,
        *,
        threads: int = 1,
        source: str = "scenario",
    ) -> None:
        self.people, self.walls, self.gates = people, walls, gates
        self.steps = 0
        self.deepest_overlap = 0.0
        self.fates = np.zeros(len(people), FATE)
        self.fates["arrival_step"] = NOT_ARRIVED
        self._source = source
        self._parameters = parameters.as_record()
        self._time_step = parameters.time_step
        interval = getattr(parameters, "decision_interval", 0.0)
        self._steps_per_decision = max(1, round(interval / self._time_step))
        self._threads = threads
        self._pool = ThreadPoolExecutor(max(1, threads - 1))
        self._grid = Grid(parameters.sensing_range, walls, source)
        self._renew_cells()
        sample = self.people, walls, self.cells, 0, 0, self._parameters
        self._accelerate = _compile(model.accelerate, sample)
        self._decide = _compile(model.decide, sample) if hasattr(model, "decide") else None
        # A step of no length sets the headings.
        standstill = (
            self.people,
            self._moved,
            walls,
            gates,
            self.cells,
            0,
            self._cuts[-1],
            0.0,
            0,
            self.fates,
        )
        self._move = _compile(move, standstill)
        self._move(*standstill)
        self.people, self._moved = self._moved, self.people
        self.note_overlap()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._pool.shutdown()

    def advance(self, steps: int) -> None:
        for _ in range(steps):
            stale = any(self._share(self._step_cells))
            self.people, self._moved = self._moved, self.people
            self.steps += 1
            if stale and self.people["present"].any():
                self._renew_cells()

    def note_overlap(self) -> None:
        known = self.deepest_overlap
        self.deepest_overlap = max(
            self._share(
                lambda first, last: deepest_overlap(self.people, self.cells, first, last, known)
            )
        )

    def _step_cells(self, first: int, last: int) -> bool:
        people, walls, cells = self.people, self.walls, self.cells
        if self._decide and self.steps % self._steps_per_decision == 0:
            self._decide(people, walls, cells, first, last, self._parameters)
        self._accelerate(people, walls, cells, first, last, self._parameters)
        step, dt = self.steps + 1, self._time_step
        return self._move(
            people, self._moved, walls, self.gates, cells, first, last, dt, step, self.fates
        )

    def _share(self, work: Callable[[int, int], Any]) -> list[Any]:
        """Call `work(first, last)` on each thread's run of cells."""
        if len(self._cuts) == 2:
            return [work(*self._cuts)]
        own, *others = itertools.pairwise(self._cuts)
        waiting = [self._pool.submit(work, *run) for run in others]
        return [work(*own), *(future.result() for future in waiting)]

    def _renew_cells(self) -> None:
        if not np.all(self.people["vx"] ** 2 + self.people["vy"] ** 2 < RUNAWAY_SPEED**2):
            raise PedlawError(
                f"{self._source}: the motion became unstable after "
                f"{self.steps * self._time_step:.3g} s; use a shorter time_step"
            )
        self.people, self.cells = self._grid.sort(self.people)
        self._moved = np.empty_like(self.people)
        threads = min(self._threads, len(self.people) // FEWEST_PEOPLE_PER_THREAD)
        self._cuts = [0, len(self.cells.starts) - 1]
        if threads > 1:
            sizes = np.diff(self.cells.starts, axis=0)
            pairs = np.cumsum(sizes[:, 0] * sizes[:, 1])
            self._cuts[1:1] = np.searchsorted(
                pairs, pairs[-1] * np.arange(1, threads) / threads
            ).tolist()
