"""The standard cases of RiMEA and IMO that need only one floor: what is run, and what passes.

A case gives one value for each seed. A model passes if every seed's value is within the bounds.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely

from pedlaw.crowd.observables.flow import crossing_times, steady_flow
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.scenario.schema import Scenario, floor_shape, load_scenario
from pedlaw.support.locations import RESOURCES

FOLDER = RESOURCES / "verification"
SET_OUT = 0.1  # m from their place, at which somebody has visibly started
ABOVE_ONE = math.nextafter(1, 2)
NECK_ENTRANCE = ((0, -5), (0, 5))  # of rimea_12.yaml
SECOND_ROOM = 20.0  # m; the x at which it begins in imo_8.yaml

Scenes = list[Scenario]


class Case(NamedTuple):
    """A standard case.

    `measure` takes a run and the scenario as the case draws it, and gives NaN if people got stuck.
    With several `variants`, the value is the least ratio of a variant's measure to the one before.
    `spoil` turns the variants into those of the `control`, which must fail.
    """

    title: str
    expected: str
    value: str
    bounds: tuple[float, float]
    tolerance: str
    variants: list[tuple[str, dict[str, float]]]
    measure: Callable[[Simulation, Scenario], float]
    control: str
    spoil: Callable[[Scenes], Scenes]
    fps: float = 5.0
    compared: str = ""
    control_model: str = "headway"  # the quickest

    def scenarios(self) -> Scenes:
        return [load_scenario(FOLDER / f"{name}.yaml", values) for name, values in self.variants]

    def value_of(self, measures: np.ndarray) -> float:
        return float(measures[0] if len(measures) == 1 else np.min(measures[1:] / measures[:-1]))

    def passes(self, value: float) -> bool:
        return self.bounds[0] <= value <= self.bounds[1]


def _evacuation_time(run: Simulation, drawn: Scenario) -> float:
    return math.nan if run.evacuation_time is None else run.evacuation_time


def _worst_start(run: Simulation, drawn: Scenario) -> float:
    """Return the largest difference in s between somebody's premovement and their visible start."""
    places = run.data[["x", "y"]]
    moved = np.hypot(*(places - places.groupby(run.data["id"]).transform("first")).to_numpy().T)
    started = run.data[moved > SET_OUT].groupby("id")["frame"].min() / run.fps
    agents = run.agents.set_index("id")
    # Whoever stands in the doorway leaves before they have gone that far.
    started = started.reindex(agents.index).fillna(agents["arrival_time"])
    return float((started - agents["premovement"]).abs().max(skipna=False))


def _people_off_the_floor(run: Simulation, drawn: Scenario) -> float:
    """Return how many tracks leave the floor, by a test that owes nothing to the engine's own."""
    tracks = shapely.linestrings(run.data[["x", "y"]].to_numpy(), indices=run.data["id"])
    off = ~shapely.covers(floor_shape(drawn.floor or ""), tracks)
    return math.nan if run.remaining else float(np.sum(off))


def _first_room_clear(run: Simulation, drawn: Scenario) -> float:
    times = crossing_times(run, NECK_ENTRANCE)
    return times[-1] if len(times) == drawn.size else math.nan


def _neck_flow(run: Simulation, drawn: Scenario) -> float:
    stuck = math.isnan(_first_room_clear(run, drawn))
    return math.nan if stuck else steady_flow(run, NECK_ENTRANCE)


def _all_in_second_room(run: Simulation, drawn: Scenario) -> float:
    crossing = run.data[run.data["id"] < drawn.groups[0].size]
    reached = crossing[crossing["x"] > SECOND_ROOM].groupby("id")["frame"].min()
    return reached.max() / run.fps if len(reached) == drawn.groups[0].size else math.nan


def _with_group(**changes: object) -> Callable[[Scenes], Scenes]:
    def spoil(scenes: Scenes) -> Scenes:
        keys = scenes[0].model_dump()
        return [Scenario(**keys | {"groups": [keys["groups"][0] | changes]})]

    return spoil


def _without_the_corner(scenes: Scenes) -> Scenes:
    hull = floor_shape(scenes[0].floor or "").convex_hull
    return [scenes[0].model_copy(update={"floor": hull.wkt})]


def _reversed(scenes: Scenes) -> Scenes:
    return scenes[::-1]


CASES = {
    "rimea_1": Case(
        title="RiMEA 1: walking speed",
        expected="One person at 1.33 m/s takes 26 to 34 s for 40 m.",
        value="the time, in s",
        bounds=(26, 34),
        tolerance="26 to 34 (the standard's)",
        variants=[("rimea_1", {})],
        measure=_evacuation_time,
        control="The person walks at 1 m/s.",
        spoil=_with_group(speed=1),
    ),
    "rimea_5": Case(
        title="RiMEA 5: premovement",
        expected="Each of ten people starts on time, after waiting for 10 to 100 s.",
        value=f"the largest error of the time at which somebody has gone {SET_OUT} m, in s",
        bounds=(0, 1),
        tolerance="at most 1 (ours)",
        variants=[("rimea_5", {})],
        measure=_worst_start,
        control="Everybody is 2 s late.",
        spoil=_with_group(delay=2),
        fps=10,
    ),
    "rimea_6": Case(
        title="RiMEA 6: a corner",
        expected="Twenty people turn a corner, and nobody crosses a wall.",
        value="the number of people whose centre leaves the floor",
        bounds=(0, 0),
        tolerance="0 (the standard's)",
        variants=[("rimea_6", {})],
        measure=_people_off_the_floor,
        control="The model is not shown the inner walls.",
        spoil=_without_the_corner,
        fps=50,
    ),
    "rimea_9": Case(
        title="RiMEA 9: locked doors",
        expected="1,000 people take about twice as long by two doors as by four.",
        value="the ratio of the evacuation times",
        bounds=(1.7, 2.3),
        tolerance="1.7 to 2.3 (ours)",
        variants=[("rimea_9", {}), ("rimea_9_locked", {})],
        measure=_evacuation_time,
        control="Doors are opened, not locked.",
        spoil=_reversed,
        fps=0.1,
        compared="times in s, by four and two doors",
    ),
    "rimea_12b": Case(
        title="RiMEA 12b: a bottleneck's length",
        expected="A room clears later through a bottleneck 5 m long than through one of 0.2 m.",
        value="the ratio of the times",
        bounds=(ABOVE_ONE, math.inf),
        tolerance="above 1 (ours)",
        variants=[("rimea_12", {"length": length}) for length in (0.2, 5)],
        measure=_first_room_clear,
        control="The lengths are swapped.",
        spoil=_reversed,
        compared="times in s, at 0.2 and 5 m",
        control_model="moussaid",  # a swap would turn the headway model's failure into a pass
    ),
    "rimea_12d": Case(
        title="RiMEA 12d: a bottleneck's width",
        expected="The flow rises with the width, from 0.8 over 1.0 to 1.2 m.",
        value="the least ratio of a flow to that at the next smaller width",
        bounds=(ABOVE_ONE, math.inf),
        tolerance="above 1 (ours)",
        variants=[("rimea_12", {"width": width}) for width in (0.8, 1, 1.2)],
        measure=_neck_flow,
        control="The widths are in reverse order.",
        spoil=_reversed,
        compared="flows in people/s, by rising width",
    ),
    "imo_8": Case(
        title="IMO 8: counterflow",
        expected="100 people take ever longer to reach the next room against 0, 10, 50 and 100.",
        value="the least ratio of a time to that against the next smaller counterflow",
        bounds=(ABOVE_ONE, math.inf),
        tolerance="above 1 (ours)",
        variants=[
            ("imo_8", {}),
            *(("imo_8_counterflow", {"counterflow": count}) for count in (10.0, 50.0, 100.0)),
        ],
        measure=_all_in_second_room,
        control="The counterflows are in reverse order.",
        spoil=_reversed,
        compared="times in s, by rising counterflow",
    ),
}
