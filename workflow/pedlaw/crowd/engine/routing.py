"""Leading people around walls when their gate is out of sight, and to the nearest exit."""

import math

import numpy as np
import shapely

from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.motion import choices, head_on
from pedlaw.crowd.engine.roadmap import (
    GRAZING,
    NO_POSTS,
    TO_THE_GATE,
    Roadmap,
    build_roadmap,
    gate_distance,
    in_sight,
    touches,
)
from pedlaw.crowd.engine.state import by_group
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.support.errors import PedlawError
from pedlaw.support.kernels import kernel

LOOK_AFTER, LOOK_EVERY = 0.5, 1.0  # m walked, or s gone by, since the last look
NEAR_NODE, AT_NODE = 0.5, 0.15  # m
STRAYED = 0.5  # m off the straight way, at which all ways are weighed again
NO_WAY = -2

# Each person's way, by id: to `node`, for the choice of gates that starts at `stage`.
PLAN = np.dtype(
    [
        *((name, "i8") for name in ("stage", "node")),
        *((name, "f8") for name in ("from_x", "from_y", "along_x", "along_y")),
        *((name, "f8") for name in ("look_x", "look_y", "look_time")),
    ]
)


class Router:
    """Keeps everybody's route up to date. Building one raises if a gate cannot be reached."""

    def __init__(
        self, scenario: Scenario, floor: Floor, people: np.ndarray, gates: np.ndarray, source: str
    ) -> None:
        self._gates, self._floor = gates, floor
        radius = float(people["radius"][people["end_gate"] > people["first_gate"]].max())
        lines = shapely.linestrings(floor.local(scenario.gates()))
        self.roadmap = build_roadmap(floor, gates, lines, radius)
        self._plans = np.zeros(len(people), PLAN)
        self._plans["stage"] = -1
        shut = shapely.covered_by(lines, floor.lines.buffer(GRAZING * radius))
        for group, members in by_group(scenario, people):
            names = [f"waypoint line {n + 1}" for n in range(len(group.route))]
            names += [f"exit {n + 1}" for n in range(len(group.exits))]
            self._check(members, names, shut, f"{source}: group {group.name}")

    def _check(self, members: np.ndarray, names: list[str], shut: np.ndarray, where: str) -> None:
        first, body = int(members["first_gate"][0]), f"a body of radius {self.roadmap.radius:.2f} m"
        for number in np.flatnonzero(shut[first : first + len(names)]):
            raise PedlawError(
                f"{where}: {names[number]} lies along a wall, or is too narrow for {body}; "
                "draw it across free floor"
            )
        reaches = _reaches(members, self._gates, first, len(names), self.roadmap)
        # Everybody needs one exit, and every exit somebody.
        exits = reaches[:, len(names) - 1 - int(members["other_exits"][0]) :]
        exits |= exits.any(axis=0) & exits.any(axis=1, keepdims=True)
        for person, number in np.argwhere(~reaches):
            x, y = self._floor.origin + members[["x", "y"]][person].tolist()
            raise PedlawError(
                f"{where}: {names[number]} is walled off from the start at ({x:.2f}, {y:.2f}), "
                f"for {body}"
            )

    def steer(self, people: np.ndarray, time: float) -> None:
        _steer(people, self._gates, self._plans, time, *self.roadmap)


@kernel()
def _best_way(
    me: Record, gates: np.ndarray, first: int, end: int, known: int, roadmap: Roadmap
) -> tuple[int, int]:
    """Return the nearest gate in range(first, end), and the first node on the way or NO_WAY.

    A gate in sight is walked to straight. `known` is a node that was good for `me.gate`.
    """
    nodes, walls, distance, _, radius = roadmap
    best_gate, best_node, least = first, NO_WAY, math.inf
    for gate in range(first, end):
        direct = gate_distance(walls, gates[gate], me.x, me.y, me.radius, radius)
        if direct < math.inf:
            if direct < least:
                best_gate, best_node, least = gate, TO_THE_GATE, direct
            continue
        # Trying the known node first spares most of the others a test of sight.
        for turn in range(-1 if known >= 0 else 0, len(nodes)):
            node = known if turn < 0 else turn
            dx, dy = nodes[node, 0] - me.x, nodes[node, 1] - me.y
            spare = least - distance[gate, node]
            shorter = (spare > 0) & (dx * dx + dy * dy < spare * spare)
            if not (shorter & touches(nodes, node, dx, dy)):
                continue
            if in_sight(walls, me.x, me.y, dx, dy, radius, NO_POSTS):
                best_gate, best_node = gate, node
                least = distance[gate, node] + math.sqrt(dx * dx + dy * dy)
    return best_gate, best_node


@kernel()
def _reaches(
    people: np.ndarray, gates: np.ndarray, first: int, count: int, roadmap: Roadmap
) -> np.ndarray:
    reaches = np.empty((len(people), count), np.bool_)
    for n in range(count):
        node = np.int64(NO_WAY)
        for i, me in enumerate(people):
            node = _best_way(me, gates, first + n, first + n + 1, node, roadmap)[1]
            reaches[i, n] = node != NO_WAY
    return reaches


@kernel()
def _sees(me: Record, gate: Record, node: int, roadmap: Roadmap) -> bool:
    nodes, walls, _, _, radius = roadmap
    if node == TO_THE_GATE:
        return gate_distance(walls, gate, me.x, me.y, me.radius, radius) < math.inf
    dx, dy = nodes[node, 0] - me.x, nodes[node, 1] - me.y
    return in_sight(walls, me.x, me.y, dx, dy, radius, NO_POSTS)


@kernel()
def _steer(
    people: np.ndarray,
    gates: np.ndarray,
    plans: np.ndarray,
    time: float,
    nodes: np.ndarray,
    walls: np.ndarray,
    distance: np.ndarray,
    onward: np.ndarray,
    radius: float,
) -> None:
    """Update each person's next node, with a new search only for those who have left their way."""
    roadmap = Roadmap(nodes, walls, distance, onward, radius)
    for me in people:
        if not me.present or me.gate == me.end_gate:
            continue
        plan, (first, end) = plans[me.id], choices(me)
        node, renew = plan.node, plan.stage != first
        if not renew:
            near = me.detour and (me.way_x - me.x) ** 2 + (me.way_y - me.y) ** 2 < NEAR_NODE**2
            walked = (me.x - plan.look_x) ** 2 + (me.y - plan.look_y) ** 2
            if not near and walked < LOOK_AFTER**2 and time < plan.look_time + LOOK_EVERY:
                continue
            x, y = me.x - plan.from_x, me.y - plan.from_y
            ahead, aside = x * plan.along_x + y * plan.along_y, y * plan.along_x - x * plan.along_y
            renew = max(abs(aside), -ahead) > STRAYED or node == NO_WAY
        if not renew:
            if node >= 0 and _sees(me, gates[me.gate], np.int64(TO_THE_GATE), roadmap):
                node = TO_THE_GATE
            while node >= 0 and _sees(me, gates[me.gate], onward[me.gate, node], roadmap):
                node = onward[me.gate, node]
            renew = node == plan.node and not _sees(me, gates[me.gate], node, roadmap)
        if renew:
            me.gate, node = _best_way(me, gates, first, end, node, roadmap)
        while node >= 0 and math.hypot(nodes[node, 0] - me.x, nodes[node, 1] - me.y) < AT_NODE:
            node = onward[me.gate, node]
        me.detour = node >= 0
        if me.detour:
            me.way_x, me.way_y = nodes[node, 0], nodes[node, 1]
        if renew or node != plan.node:
            head_on(me, gates[me.gate])
            plan.stage, plan.node, plan.from_x, plan.from_y = first, node, me.x, me.y
            plan.along_x, plan.along_y = me.heading_x, me.heading_y
        plan.look_x, plan.look_y, plan.look_time = me.x, me.y, time
