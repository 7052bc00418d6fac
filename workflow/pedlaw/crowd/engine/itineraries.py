"""Steering along timed waypoints, in place of gates."""

import math

import numpy as np

from pedlaw.crowd.engine.motion import head_along
from pedlaw.crowd.engine.neighbours import Cells
from pedlaw.crowd.engine.state import by_group
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.support.kernels import kernel

# From `time` to the next leg's, the itinerary moves on from (x, y) at (vx, vy).
LEG = np.dtype([(name, "f8") for name in ("time", "x", "y", "vx", "vy", "catch_up")])


def assign_legs(scenario: Scenario, floor: Floor, people: np.ndarray) -> np.ndarray:
    """Return all itineraries' legs, and note each person's rows in `people`.

    Somebody with no speed and no gate has their own place as an itinerary, and so keeps to it.
    """
    tables, rows = [np.zeros(0, LEG)], 0
    for group, members in by_group(scenario, people):
        led = [number for number, person in enumerate(group.people) if person.itinerary]
        standing = [] if group.gates else np.flatnonzero(members["speed"] == 0).tolist()
        for number in sorted({*led, *standing}):
            me = members[number]
            times, places = np.zeros(1), np.array([[me["x"], me["y"]]])
            if group.people and (knots := np.array(group.people[number].itinerary)).size:
                times, places = knots[:, 0], floor.local(knots[:, 1:])
            legs = np.zeros(len(times), LEG)
            legs["time"], (legs["x"], legs["y"]), legs["catch_up"] = times, places.T, group.catch_up
            legs["vx"][:-1], legs["vy"][:-1] = np.diff(places.T) / np.diff(times)
            me["leg"], me["end_leg"] = rows, rows + len(legs)
            tables.append(legs)
            rows += len(legs)
    return np.frombuffer(bytearray().join(table.tobytes() for table in tables), LEG)


@kernel()
def follow(
    people: np.ndarray, legs: np.ndarray, cells: Cells, first: int, last: int, time: float
) -> None:
    """Set the preferred velocity: the itinerary's own, plus the offset from it / `catch_up`."""
    for i in range(cells.starts[first, 0], cells.starts[last, 0]):
        me = people[i]
        if me.leg == me.end_leg:
            continue
        while me.leg + 1 < me.end_leg and legs[me.leg + 1].time <= time:
            me.leg += 1
        leg = legs[me.leg]
        elapsed = time - leg.time
        vx, vy = (leg.vx, leg.vy) if elapsed >= 0 else (0.0, 0.0)
        wish_x = vx + (leg.x + vx * elapsed - me.x) / leg.catch_up
        wish_y = vy + (leg.y + vy * elapsed - me.y) / leg.catch_up
        me.speed = math.sqrt(wish_x * wish_x + wish_y * wish_y)
        head_along(me, wish_x, wish_y)
