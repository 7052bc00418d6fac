"""The arrays that the compiled code works on, and how they are built from a scenario."""

import itertools
from collections.abc import Sequence

import numpy as np

from pedlaw.crowd.engine.model_interface import ModelParameters
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.placement import place
from pedlaw.crowd.scenario.schema import Group, Point, Scenario

PERSON = np.dtype(
    [
        *((name, "f8") for name in ("x", "y", "vx", "vy", "radius")),
        ("present", "i4"),  # 0 once the others no longer feel them
        ("id", "i4"),
        *((name, "f8") for name in ("ax", "ay")),  # the model's answer
        *((name, "f8") for name in ("heading_x", "heading_y")),  # unit vector, towards the goal
        *((name, "f8") for name in ("chosen_vx", "chosen_vy")),  # kept between a model's decisions
        *((name, "f4") for name in ("speed", "mass")),  # speed is the preferred one
        *((name, "f4") for name in ("drift_x", "drift_y")),  # since the neighbours were listed
        *((name, "u4") for name in ("gate", "first_gate", "end_gate")),  # rows of the gate table
        ("other_exits", "u2"),  # the rows before the last gate's that end the walk as well
        ("wall_free", "?"),  # no wall can be reached before the neighbours are listed again
        ("detour", "?"),  # the gate is out of sight, so the heading is towards `way`
        ("stalled", "i1"),  # checks in a row at which they hardly moved
        ("veer", "i1"),  # right angles to the left by which a sidestep turns the heading
        ("held", "?"),  # their premovement is not over, so they stay on the spot
        ("out", "?"),  # they have left and are no longer recorded, but walk on past the exit
        *((name, "f8") for name in ("way_x", "way_y")),
        *((name, "u4") for name in ("leg", "end_leg")),  # rows of the table of itineraries
    ],
    align=True,
)
SEGMENT = np.dtype(
    [
        *((name, "f8") for name in ("x", "y", "along_x", "along_y", "length")),
        *((name, "f8") for name in ("before_x", "before_y")),  # the previous segment's direction
        # Of an exit: how far to its left each end's flank reaches, or to its right if negative.
        *((name, "f4") for name in ("start_flank", "end_flank")),
        ("beyond", "f4"),  # likewise, how far those who have left by it walk on
        ("continues", "?"),  # another segment starts where this one ends
    ],
    align=True,
)
# What happened to each person, by id.
FATE = np.dtype(
    [
        *((name, "i8") for name in ("arrival_step", "wall_crossings", "entry_step")),
        ("exit_gate", "i8"),  # the row of the gate table by which they left
        *((name, "f8") for name in ("exit_x", "exit_y")),  # just past it
        *((name, "f8") for name in ("crossing_x", "crossing_y")),  # of the first wall crossed
    ]
)
NOT_ARRIVED = NOT_ENTERED = NO_GATE = -1
NUDGE = 1e-3  # m/s, in a random direction, so that no start is exactly symmetrical


def segments(polylines: Sequence[Sequence[Point] | np.ndarray]) -> np.ndarray:
    """Cut polylines into one table of segments."""
    tables = [np.zeros(0, SEGMENT)]
    for points in map(np.array, polylines):
        steps = np.diff(points, axis=0)
        table = np.zeros(len(steps), SEGMENT)
        table["x"], table["y"] = points[:-1].T
        table["length"] = np.hypot(*steps.T)
        table["along_x"], table["along_y"] = steps.T / table["length"]
        table["before_x"], table["before_y"] = np.roll(steps.T / table["length"], 1, axis=1)
        table["continues"] = True
        if not np.array_equal(points[0], points[-1]):
            table["before_x"][0] = table["before_y"][0] = table["continues"][-1] = 0
        tables.append(table)
    return np.concatenate(tables, dtype=SEGMENT)


def gate_table(scenario: Scenario, floor: Floor | None = None) -> np.ndarray:
    """Return all groups' gates as segments, in the `floor`'s coordinates if one is given."""
    return segments([floor.local(gate) if floor else gate for gate in scenario.gates()])


def populate(
    scenario: Scenario,
    parameters: ModelParameters,
    seed: int,
    source: str,
    floor: Floor | None = None,
) -> np.ndarray:
    """Return the people at the start: at rest if they have a goal, or else walking at random."""
    # Separate streams give every model the same preferred speeds for a seed.
    speeds, bodies, spots, directions, nudges = np.random.default_rng(seed).spawn(5)
    people = np.zeros(scenario.size, PERSON)
    people["id"], people["present"], people["heading_x"] = np.arange(len(people)), 1, 1
    people["radius"], people["mass"] = parameters.draw_bodies(len(people), bodies)
    position = place(scenario, people["radius"], spots, source=source, floor=floor)
    people["x"], people["y"] = position.T
    gates = 0
    for group, members in by_group(scenario, people):
        drawn = speeds.normal(group.speed.mean, group.speed.sd, group.size)
        members["speed"] = drawn.clip(group.speed.min, group.speed.max)
        members["gate"] = members["first_gate"] = gates
        gates += len(group.gates)
        members["end_gate"], members["other_exits"] = (
            gates,
            len(group.gates[len(group.route) + 1 :]),
        )
        for me, person in zip(members, group.people, strict=False):
            me["speed"] = me["speed"] if person.speed is None else person.speed
        if not group.gates:
            members["vx"], members["vy"] = members["speed"] * _directions(group.size, directions)
        for me, person in zip(members, group.people, strict=False):
            if person.velocity or person.itinerary:
                me["vx"], me["vy"] = person.velocity or (0, 0)
        if group.packed or not group.start:
            nudge_x, nudge_y = NUDGE * _directions(group.size, nudges)
            members["vx"] += nudge_x
            members["vy"] += nudge_y
    return people


def draw_premovement(scenario: Scenario, seed: int) -> np.ndarray:
    """Return the seconds for which each person stands before setting out."""
    rng = np.random.default_rng(seed).spawn(6)[-1]  # the stream after those of `populate`
    return np.concatenate(
        [
            group.premovement.draw(group.size, rng) if group.premovement else np.zeros(group.size)
            for group in scenario.groups
        ]
    )


def by_group(scenario: Scenario, rows: np.ndarray) -> list[tuple[Group, np.ndarray]]:
    """Pair each group with a view of its part of `rows`, which are in the order of the ids."""
    ends = list(itertools.accumulate(group.size for group in scenario.groups))
    return list(zip(scenario.groups, np.split(rows, ends[:-1]), strict=True))


def _directions(count: int, rng: np.random.Generator) -> np.ndarray:
    angle = rng.uniform(0, 2 * np.pi, count)
    return np.array([np.cos(angle), np.sin(angle)])
