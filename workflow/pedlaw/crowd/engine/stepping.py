"""Stepping a crowd through time, on one thread or several."""

from collections.abc import Callable
from typing import Any, Self

import numba
import numpy as np

from pedlaw.crowd.engine.grid import Grid
from pedlaw.crowd.engine.itineraries import LEG
from pedlaw.crowd.engine.loop import Addresses, Setup, take_steps
from pedlaw.crowd.engine.model_interface import Model, ModelParameters
from pedlaw.crowd.engine.motion import headcount, move
from pedlaw.crowd.engine.neighbours import Cells, deepest_overlap
from pedlaw.crowd.engine.routing import Router
from pedlaw.crowd.engine.standoffs import CHECK_INTERVAL, sidestep
from pedlaw.crowd.engine.state import FATE, NO_GATE, NOT_ARRIVED, NOT_ENTERED
from pedlaw.crowd.engine.threads import Team
from pedlaw.crowd.engine.timetable import NO_EVENT, Timetable
from pedlaw.support.errors import SimulationError

REVIEW_INTERVAL = 0.1  # s between looks at people's ways, and at the places that are waited for


def _compile(kernel: Any, *arguments: Any) -> Callable[..., Any]:
    """Return the kernel compiled for these types of argument, which spares a look-up per call."""
    return kernel.compile(tuple(map(numba.typeof, arguments)))


class Engine:
    """A crowd in motion. Use it in a `with` block, which ends its threads.

    Each thread takes a run of cells, reads the old state and writes its own people's new one.
    No sum depends on where the runs are cut, so neither does any result. Without a `timetable`
    everybody is there from the start, and without a `router` they walk straight at their gates.
    """

    _moved: np.ndarray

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
        timetable: Timetable | None = None,
        router: Router | None = None,
        legs: np.ndarray | None = None,
        seed: int = 0,
        fences: np.ndarray | None = None,
    ) -> None:
        self.walls, self.gates, self.time_step = walls, gates, parameters.time_step
        self.steps = 0
        self.deepest_overlap = 0.0
        self.fates = np.zeros(len(people), FATE)
        self.fates["arrival_step"], self.fates["exit_gate"] = NOT_ARRIVED, NO_GATE
        self.fates["entry_step"] = NOT_ENTERED if timetable else 0
        self._source, self._timetable, self._router = source, timetable, router
        self._steps_per_review = self._steps_in(REVIEW_INTERVAL)
        self._steps_per_check = self._steps_in(CHECK_INTERVAL)
        self._sides = np.random.default_rng(seed)
        self._team = Team(threads)
        self._grid = Grid(parameters.sensing_range, walls, source)
        self.cells = Cells.empty()
        self._take_in_newcomers(
            timetable.exchange(people[:0], 0, self.fates) if timetable else people
        )
        setup = Setup(
            walls=walls,
            fences=walls[:0] if fences is None else fences,
            gates=gates,
            legs=np.zeros(0, LEG) if legs is None else legs,
            fates=self.fates,
            parameters=parameters.as_record(),
            time_step=self.time_step,
            steps_per_decision=self._steps_in(getattr(parameters, "decision_interval", 0.0)),
        )
        people, cells, step = self.people, self.cells, self.steps
        everybody = cells, 0, len(cells.starts) - 1
        self._constants = setup, Addresses.of(model, people, cells, setup)
        self._take_steps = _compile(
            take_steps, people, people, *everybody, step, step + 1, *self._constants
        )
        self._overlap = _compile(deepest_overlap, people, *everybody, self.deepest_overlap)
        self.note_overlap()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._team.close()

    @property
    def next_arrival(self) -> int | None:
        """The first step at which somebody may enter the empty floor, or None if nobody will."""
        table = self._timetable
        if not table or not table.expects_more:
            return None
        return self.steps if table.busy else table.next_event

    def advance(self, steps: int) -> None:
        table, end = self._timetable, self.steps + steps
        while self.steps < end:
            event = table.next_event if table else NO_EVENT
            reviews = self._router or (table and table.busy)
            review = self._next(self._steps_per_review) if reviews else NO_EVENT
            check = self._next(self._steps_per_check) if len(self.people) else NO_EVENT
            self._run_until(min(end, event, review, check))
            if self.steps == check and len(self.people):
                side = 1 if self._sides.random() < 0.5 else -1
                sidestep(self.people, self.walls, self.cells, side)
            if table and self.steps == review:
                table.regrow(self.people, self._steps_per_review * self.time_step)
            people = self.people
            if table and self.steps in (event, review):
                people = table.exchange(people, self.steps, self.fates)
            if people is not self.people:
                self._take_in_newcomers(people)
            elif self._router and self.steps == review:
                self._router.steer(people, self.steps * self.time_step)

    def note_overlap(self) -> None:
        known = self.deepest_overlap
        if len(self.people):
            found = self._team.share(
                lambda first, last: self._overlap(self.people, self.cells, first, last, known)
            )
            self.deepest_overlap = max(found)

    def _next(self, every: int) -> int:
        return (self.steps // every + 1) * every

    def _steps_in(self, seconds: float) -> int:
        return max(1, round(seconds / self.time_step))

    def _take_in_newcomers(self, people: np.ndarray) -> None:
        """Replace the crowd by one with newcomers, and set their headings by a step of 0 s."""
        self.people = people
        self._renew_cells()
        if len(people := self.people):
            everybody = self.cells, 0, len(self.cells.starts) - 1
            move(people, people, self.walls, self.gates, *everybody, 0.0, self.steps, self.fates)
            if self._router:
                self._router.steer(people, self.steps * self.time_step)

    def _run_until(self, end: int) -> None:
        while self.steps < end and len(self.people):
            if self._run_cells(end):
                self._renew_cells()
        self.steps = end

    def _run_cells(self, end: int) -> bool:
        """Step towards `end`, and return whether the cell list is stale.

        One thread steps in place for as long as it can. Several must meet after each step.
        """
        people, cells, step = self.people, self.cells, self.steps
        moved, end = (people, end) if self._team.alone else (self._moved, step + 1)
        results = self._team.share(
            lambda first, last: self._take_steps(
                people, moved, cells, first, last, step, end, *self._constants
            )
        )
        if moved is not people:
            self.people, self._moved = moved, people
        self.steps, stale = max(results)
        return stale

    def _renew_cells(self) -> None:
        present, runaways = headcount(self.people)
        if runaways:
            raise SimulationError(
                f"{self._source}: the motion became unstable after "
                f"{self.steps * self.time_step:.3g} s; use a shorter time_step"
            )
        if not present:
            self.people = self.people[:0]
            return
        self.people, self.cells = self._grid.sort(self.people)
        self._moved = np.empty_like(self.people)
        self._team.plan(self.cells)
