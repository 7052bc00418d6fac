"""When people enter and leave. Those who are absent are in no array that a step reads."""

import math

import numpy as np
import shapely

from pedlaw.crowd.engine.model_interface import EqualBodies, ModelParameters
from pedlaw.crowd.engine.state import NO_GATE, NOT_ARRIVED, by_group
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.schema import Scenario, edges_of
from pedlaw.support.kernels import kernel

ROUNDING = 1e-6  # of a step or a frame
NO_EVENT = 2**62
REGROWTH = 0.2  # m/s, of the radius of a body that had to squeeze in


def first_step_from(time: np.ndarray | float, time_step: float) -> np.ndarray:
    return np.minimum(np.ceil(time / time_step - ROUNDING), NO_EVENT).astype(np.int64)


def times_of(scenario: Scenario) -> tuple[np.ndarray, np.ndarray]:
    """Return when each person is due to enter, and when they leave at the latest, in s."""
    due, until = [], []
    for group in scenario.groups:
        own = [(p.time, math.inf if p.until is None else p.until) for p in group.people]
        times = np.array(own) if own else np.tile([0, math.inf], (group.size, 1))
        times[:, 0] += np.arange(group.size) / (group.rate or math.inf)
        due.append(group.delay + times[:, 0])
        until.append(group.delay + times[:, 1])
    return np.concatenate(due), np.concatenate(until)


def _exit_areas_at(scenario: Scenario, floor: Floor, people: np.ndarray) -> np.ndarray:
    """Return, for each person who starts in one of their exit areas, a gate of it; else NO_GATE."""
    gates = np.full(len(people), NO_GATE)
    for group, ids in by_group(scenario, np.arange(len(people))):
        gate = int(people["first_gate"][ids[0]])
        for way_out in () if group.route else group.exits:
            if len(way_out) > 2:
                x, y = people["x"][ids], people["y"][ids]
                gates[ids[shapely.intersects_xy(floor.area(way_out), x, y)]] = gate
            gate += len(edges_of(way_out))
    return gates


class Timetable:
    """Holds everybody until they are due, and then until their place is free.

    They then stand until their `premovement`, which counts from when they were due, is over.
    Somebody who starts in an exit area leaves at that time. `starts_in` holds a gate of that area.

    With `wait: false` people enter even on top of somebody. Contact forces would fling them apart,
    so in models that have those, the radii shrink until the bodies fit, and then grow back.
    """

    def __init__(
        self,
        scenario: Scenario,
        floor: Floor,
        people: np.ndarray,
        parameters: ModelParameters,
        premovement: np.ndarray,
    ) -> None:
        self.due, self.until = times_of(scenario)
        self.starts_in = _exit_areas_at(scenario, floor, people)
        self.premovement, self.sets_out = premovement, self.due + premovement
        self.until = np.where(self.starts_in == NO_GATE, self.until, self.sets_out)
        self.due_step = first_step_from(self.due, parameters.time_step)
        # One step later, so that a frame at the very time of leaving still shows them.
        self._leaving_step = first_step_from(self.until, parameters.time_step) + 1
        self._people, self._radius = people.copy(), people["radius"].copy()
        self._start_step = first_step_from(self.sets_out, parameters.time_step)
        self._speed, held = people["speed"].copy(), self._start_step > self.due_step
        self._people["held"], self._holds = held, held.any()
        for name in ("speed", "vx", "vy"):
            self._people[name][held] = 0
        self._waits, self._clear = np.zeros((2, len(people)), bool)
        # Models with individual radii have contact forces, so an overlap would fling bodies apart.
        self._squeezes = not isinstance(parameters, EqualBodies)
        self._squeezed = False
        for group, ids in by_group(scenario, np.arange(len(people))):
            self._waits[ids] = group.wait
            self._clear[ids] = not (group.people or group.rate or group.delay)
        self._fit_to_steps_and_walls(floor, parameters.time_step)
        self._queue = np.lexsort((~self._clear, self.due_step))
        self._waiting = self._queue[:0]
        events = np.concatenate([self.due_step, self._start_step, self._leaving_step, [NO_EVENT]])
        self._events = np.unique(events).tolist()[::-1]

    def _fit_to_steps_and_walls(self, floor: Floor, time_step: float) -> None:
        ids = np.flatnonzero(~self._clear)
        people = self._people[ids]
        room = floor.clearance(np.column_stack([people["x"], people["y"]]))
        # Somebody who is due between two steps has walked on a little by the second.
        late = self.due_step[ids] * time_step - self.due[ids]
        late[late * np.hypot(people["vx"], people["vy"]) >= room] = 0
        self._people["x"][ids] += late * people["vx"]
        self._people["y"][ids] += late * people["vy"]
        if self._squeezes:
            self._people["radius"][ids] = np.minimum(people["radius"], room)
            self._squeezed = bool((room < people["radius"]).any())

    @property
    def next_event(self) -> int:
        return self._events[-1]

    @property
    def busy(self) -> bool:
        """Whether somebody is waiting, or a body has yet to regain its size."""
        return self._squeezed or len(self._waiting) > 0

    @property
    def expects_more(self) -> bool:
        return len(self._queue) + len(self._waiting) > 0

    def exchange(self, people: np.ndarray, step: int, fates: np.ndarray) -> np.ndarray:
        """Mark those who leave as absent. Return the people, in a new array if any enter."""
        if step >= self.next_event:
            self._events.pop()
            due = int(np.count_nonzero(self.due_step[self._queue] <= step))
            waiting = np.concatenate([self._waiting, self._queue[:due]])
            self._waiting = waiting[self._leaving_step[waiting] > step]
            self._queue = self._queue[due:]
            _dismiss(people, self._leaving_step, step, fates)
            for some in (people, self._people) if self._holds else ():
                starting = some["held"] & (self._start_step[some["id"]] <= step)
                some["held"][starting] = False
                some["speed"][starting] = self._speed[some["id"][starting]]
        if not len(self._waiting):
            return people
        newcomers, flags = self._people[self._waiting], (self._waits, self._clear)
        joined, entered, squeezed = _admit(people, newcomers, *flags, self._squeezes)
        fates["entry_step"][self._waiting[entered]] = step
        self._waiting = self._waiting[~entered]
        self._squeezed |= squeezed
        return joined if entered.any() else people

    def regrow(self, people: np.ndarray, seconds: float) -> None:
        if self._squeezed:
            full = self._radius[people["id"]]
            people["radius"] = np.minimum(people["radius"] + REGROWTH * seconds, full)
            self._squeezed = self.expects_more or bool((people["radius"] < full).any())


@kernel()
def _dismiss(people: np.ndarray, leaving_step: np.ndarray, step: int, fates: np.ndarray) -> None:
    for me in people:
        if leaving_step[me.id] <= step and fates[me.id].arrival_step == NOT_ARRIVED:
            me.present = 0
            fates[me.id].arrival_step = step


@kernel()
def _admit(
    people: np.ndarray, newcomers: np.ndarray, waits: np.ndarray, clear: np.ndarray, squeezes: bool
) -> tuple[np.ndarray, np.ndarray, bool]:
    """Return the crowd with the newcomers who enter, which those are, and whether any shrank."""
    joined, count = np.empty(len(people) + len(newcomers), people.dtype), len(people)
    for i in range(count):
        joined[i] = people[i]
    entered, squeezed = np.ones(len(newcomers), np.bool_), False
    for n, me in enumerate(newcomers):
        for j in range(0 if clear[me.id] else count):
            other = joined[j]
            square, reach = (me.x - other.x) ** 2 + (me.y - other.y) ** 2, me.radius + other.radius
            if other.present and square < reach * reach:
                if waits[me.id]:
                    entered[n] = False
                    break
                if squeezes:
                    share, squeezed = math.sqrt(square) / reach, True
                    me.radius, other.radius = me.radius * share, other.radius * share
        if entered[n]:
            joined[count] = me
            count += 1
    return joined[:count], entered, squeezed
