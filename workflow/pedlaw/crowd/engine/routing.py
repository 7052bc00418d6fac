"""Leading people around walls when their gate is out of sight, and to the nearest exit.

People aim at the nearest point of their gate at which their body clears its ends. That point is in
sight if no wall is between, and the body clears every corner but those at the gate's ends or behind
it. Otherwise they follow the roadmap, and look every 0.5 m or 1 s whether a later node is in sight.
They choose way and exit anew if they stray or lose sight of their node. Whoever is pushed back
across a waypoint line aims at it again.
"""

import itertools
import math
from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from pedlaw.crowd.engine.geometry import locate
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
from pedlaw.crowd.engine.state import PERSON, by_group
from pedlaw.crowd.scenario.doors import (
    ANY_DEPTH,
    AREA_MARGIN,
    CLEARED_DEPTH,
    IN_THE_WALL,
    NO_PASSAGE,
    SLIVER,
    cleared_behind,
    ends_passage,
    flanks,
    is_backed,
    pieces_of,
    room_behind,
)
from pedlaw.crowd.scenario.floor import DECIMALS, Floor, straightened
from pedlaw.crowd.scenario.narrows import too_narrow_words
from pedlaw.crowd.scenario.schema import Group, Scenario, edges_of
from pedlaw.support.errors import PedlawError
from pedlaw.support.kernels import kernel

LOOK_AFTER, LOOK_EVERY = 0.5, 1.0  # m walked, or s gone by, since the last look
NEAR_NODE, AT_NODE = 0.5, 0.15  # m
STRAYED = 0.5  # m off the straight way, at which all ways are weighed again
NO_WAY = -2
SIDES = (1, -1)  # of a gate: left and right
STOPS_SHORT = 1.0  # m before a wall at which those who have left are removed, as it would slow them
MOST_ASKED = 200  # people of a group, from whose ways an exit's far side is found

# Each person's way, by id: to `node`, for the choice of gates that starts at `stage`.
PLAN = np.dtype(
    [
        *((name, "i8") for name in ("stage", "node")),
        *((name, "f8") for name in ("from_x", "from_y", "along_x", "along_y")),
        *((name, "f8") for name in ("look_x", "look_y", "look_time")),
    ]
)


class Router:
    """Keeps everybody's route up to date. Building one raises if a gate cannot be reached.

    `outlines` are the walls for the model: the floor's, less the `cleared` pieces that stand close
    behind an exit. Which side of an exit is behind it follows from the ways that lead there.
    """

    def __init__(
        self, scenario: Scenario, floor: Floor, people: np.ndarray, gates: np.ndarray, source: str
    ) -> None:
        self._gates, self._floor, self._ends = gates, floor, floor.local(scenario.gates())
        radius = float(people["radius"][people["end_gate"] > people["first_gate"]].max())
        lines = shapely.linestrings(self._ends)
        self.roadmap = build_roadmap(floor, gates, lines, radius)
        self._plans = np.zeros(len(people), PLAN)
        self._plans["stage"] = -1
        groups = [pair for pair in by_group(scenario, people) if pair[0].gates]
        self._stages = {stage for pair in groups for stage in _stages(*pair)}
        self.outlines, self.cleared = self._clear_exits(groups)
        if scenario.beyond_exits:
            self._lead_on(groups, scenario.beyond_exits)
        solid = shapely.MultiLineString(self.outlines).buffer(GRAZING * radius)
        shut = shapely.covered_by(lines, solid)
        for group, members in groups:
            self._check(group, members, shut, f"{source}: group {group.name}")

    def _clear_exits(
        self, groups: list[tuple[Group, np.ndarray]]
    ) -> tuple[list[np.ndarray], list[np.ndarray]]:
        """Give the exit lines their flanks. Return the walls that are left, and those cleared."""
        whole = walls = pieces_of(self._floor.outlines)
        cleared: list[np.ndarray] = []
        for gate, side, is_line in (far for pair in groups for far in self._backs(*pair, whole)):
            line, record = self._ends[gate], self._gates[gate]
            if is_line:
                record["start_flank"], record["end_flank"] = side * flanks(line, whole, side)
            if is_backed(line, whole, side):
                walls, pieces = cleared_behind(line, walls, side, 0 if is_line else AREA_MARGIN)
                cleared += list(pieces)
        return straightened(
            list(walls.round(DECIMALS))
        ) if cleared else self._floor.outlines, cleared

    def _backs(
        self, group: Group, members: np.ndarray, walls: np.ndarray
    ) -> Iterator[tuple[int, int, bool]]:
        """Yield each gate of an exit with a wall behind it, that side, and whether it is a line."""
        walkers = self._setting_out(group, members)
        last_goals = _goals(group, members)[-len(group.ways_out) :]
        for rows, way_out in zip(last_goals, group.ways_out, strict=True):
            is_line = len(rows) == 1
            # An area is entered inwards, which is to the left of edges that run anticlockwise.
            sides = SIDES if is_line else [1 if shapely.LinearRing(way_out).is_ccw else -1]
            for gate in rows:
                backs = [s for s in sides if is_backed(self._ends[gate], walls, s, ANY_DEPTH)]
                if backs and (side := _far_side(walkers, self._gates, gate, self.roadmap)) in backs:
                    yield gate, side, is_line

    def _lead_on(self, groups: list[tuple[Group, np.ndarray]], farthest: float) -> None:
        """Have people walk on past each exit that ends a passage, as far as there is room.

        If they vanished in the doorway, nobody would be ahead of the next, who would speed up.
        """
        whole, felt = pieces_of(self._floor.outlines), pieces_of(self.outlines)
        for group, members in groups:
            walkers = self._setting_out(group, members)
            for gate in range(*_stages(group, members)[-1]):
                line = self._ends[gate]
                sides = [side for side in SIDES if ends_passage(line, felt, side)]
                if sides and (side := _far_side(walkers, self._gates, gate, self.roadmap)) in sides:
                    room = room_behind(line, felt, side) - STOPS_SHORT
                    limit = CLEARED_DEPTH if is_backed(line, whole, side) else farthest
                    self._gates["beyond"][gate] = side * max(min(farthest, room, limit), 0)

    def _setting_out(self, group: Group, members: np.ndarray) -> np.ndarray:
        """Return some of the group, at their starts or else along their last waypoint line."""
        walkers = members[:: 1 + len(members) // MOST_ASKED].copy()
        if waypoints := len(group.route) - (not group.exits):
            ends = self._ends[members["first_gate"][0] + waypoints - 1]
            walkers["x"], walkers["y"] = np.linspace(ends[0], ends[1], len(walkers) + 2)[1:-1].T
        for area in (self._floor.area(way_out) for way_out in group.exits if len(way_out) > 2):
            walkers = walkers[~shapely.intersects_xy(area, walkers["x"], walkers["y"])]
        return walkers

    def _check(self, group: Group, members: np.ndarray, shut: np.ndarray, where: str) -> None:
        goals, body = _goals(group, members), f"a body of radius {self.roadmap.radius:.2f} m"
        names = [f"waypoint line {n + 1}" for n in range(len(group.route))]
        names += [f"exit {n + 1}" for n in range(len(group.exits))]
        first = goals[0].start
        singly = ((gate, gate + 1) for gate in range(first, goals[-1].stop))
        by_gate = np.isfinite(self._lengths(members, singly))
        reaches = np.logical_or.reduceat(by_gate, [rows.start - first for rows in goals], axis=1)
        for number, rows in enumerate(goals):
            is_exit = number >= len(goals) - len(group.ways_out)
            if shut[rows].all() and (reaches[:, number].any() or not is_exit):
                fault = "is" if is_exit else "lies along the floor's edge or an obstacle, or is"
                raise PedlawError(f"{where}: {names[number]} {fault} too narrow for {body}")
        # Everybody needs one exit, and every exit somebody.
        exits = reaches[:, -len(group.ways_out) :]
        exits |= exits.any(axis=0) & exits.any(axis=1, keepdims=True)
        for person, number in np.argwhere(~reaches):
            x, y = self._floor.origin + members[["x", "y"]][person].tolist()
            middle = shapely.Point(self._ends[goals[number]].mean(axis=(0, 1)))
            off = self._floor.lines.distance(middle)
            hint = f"; it is {off:.2f} m from a wall, and a door must lie within {IN_THE_WALL} m"
            hint = hint if IN_THE_WALL < off < NO_PASSAGE else ""
            if narrow := too_narrow_words(self._floor, group.start, self.roadmap.radius):
                hint += f"; {narrow}"
            raise PedlawError(
                f"{where}: {names[number]} is walled off from the start at ({x:.2f}, {y:.2f}), "
                f"for {body}{hint}"
            )

    def way_lengths(self, spots: np.ndarray) -> np.ndarray:
        """Return the length of the way from each spot, with a column for each goal of any group."""
        walkers = np.zeros(len(spots), PERSON)
        (walkers["x"], walkers["y"]), walkers["radius"] = spots.T, self.roadmap.radius
        return self._lengths(walkers, sorted(self._stages))

    def _lengths(self, people: np.ndarray, stages: Iterable[tuple[int, int]]) -> np.ndarray:
        return np.column_stack(
            [_way_lengths(people, self._gates, *stage, self.roadmap) for stage in stages]
        )

    def steer(self, people: np.ndarray, time: float) -> None:
        _steer(people, self._gates, self._plans, time, *self.roadmap)

    def headings(self, people: np.ndarray) -> np.ndarray:
        """Return the direction in which each person would set out from where they are."""
        people, plans = people.copy(), np.zeros(len(people), PLAN)
        people["id"], plans["stage"] = np.arange(len(people)), -1
        _steer(people, self._gates, plans, 0.0, *self.roadmap)
        return np.column_stack([people["heading_x"], people["heading_y"]])


def _goals(group: Group, members: np.ndarray) -> list[range]:
    """Return the rows of the gate table for each of the group's waypoint lines and exits."""
    sizes = [len(edges_of(goal)) for goal in (*group.route, *group.exits)]
    ends = itertools.accumulate(sizes, initial=int(members["first_gate"][0]))
    return [range(*pair) for pair in itertools.pairwise(ends)]


def _stages(group: Group, members: np.ndarray) -> list[tuple[int, int]]:
    """Return the first and the end row of each choice of gates: a waypoint line, or all exits."""
    first, waypoints = int(members["first_gate"][0]), len(group.route) - (not group.exits)
    return list(
        itertools.pairwise([*range(first, first + waypoints + 1), first + len(group.gates)])
    )


@kernel()
def _best_way(
    me: Record, gates: np.ndarray, first: int, end: int, known: int, roadmap: Roadmap
) -> tuple[int, int, float]:
    """Return the nearest gate in range(first, end), the way's first node or NO_WAY, and its length.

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
    return best_gate, best_node, least


@kernel()
def _way_lengths(
    people: np.ndarray, gates: np.ndarray, first: int, end: int, roadmap: Roadmap
) -> np.ndarray:
    lengths, node = np.empty(len(people)), np.int64(NO_WAY)
    for i, me in enumerate(people):
        _, node, lengths[i] = _best_way(me, gates, first, end, node, roadmap)
    return lengths


@kernel()
def _far_side(people: np.ndarray, gates: np.ndarray, gate: int, roadmap: Roadmap) -> int:
    """Return the one of `SIDES` towards which most people cross the gate; 0 if none reaches it."""
    nodes, _, _, onward, _ = roadmap
    leftwards = rightwards = 0
    for me in people:
        node = _best_way(me, gates, gate, gate + 1, np.int64(NO_WAY), roadmap)[1]
        if node == NO_WAY:
            continue
        left = locate(gates[gate], me.x, me.y)[1]
        while node >= 0:
            of_node = locate(gates[gate], nodes[node, 0], nodes[node, 1])[1]
            left, node = of_node if abs(of_node) > SLIVER else left, onward[gate, node]
        leftwards, rightwards = leftwards + (left <= 0), rightwards + (left > 0)
    return 1 if leftwards > rightwards else -1 if rightwards else 0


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
            while node >= 0 and _sees(me, gates[me.gate], np.int64(onward[me.gate, node]), roadmap):
                node = onward[me.gate, node]
            renew = node == plan.node and not _sees(me, gates[me.gate], node, roadmap)
        if renew:
            me.gate, node, _ = _best_way(me, gates, first, end, node, roadmap)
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
