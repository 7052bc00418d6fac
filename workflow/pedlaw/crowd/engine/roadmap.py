"""The shortest ways to each gate, over a graph of points beside the walls' corners."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.motion import towards_gate
from pedlaw.crowd.scenario.doors import pieces_of
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.support.kernels import kernel

ARC_STEPS = 3  # to a right angle
ARC_ROOM = 1.09  # radii; the chords of such an arc then clear the corner by one radius
ELBOW_ROOMS = (0.05, 0.1, 0.2)  # m that a node keeps from the walls besides, where there is space
GRAZING = 0.99  # of a radius
PAST_THE_END = 0.01  # m; a target on a wall is not in sight
TANGENT_SINE, NEARBY = 0.55, 2.0  # a long way touches a node within this sine of its tangent
TO_THE_GATE = -1

Posts = tuple[float, float, float, float]  # the two ends of a gate
NO_POSTS = (math.inf,) * 4


class Roadmap(NamedTuple):
    """A visibility graph, with the shortest way from each node to each gate.

    `nodes` has rows of x, y and the unit normal. `walls` has rows of two ends, in any order.

    For each gate and node, `distance` is the length of the shortest way, and `onward` its next
    node, or `TO_THE_GATE`.
    """

    nodes: np.ndarray
    walls: np.ndarray
    distance: np.ndarray
    onward: np.ndarray
    radius: float


def build_roadmap(floor: Floor, gates: np.ndarray, lines: np.ndarray, radius: float) -> Roadmap:
    """Return the roadmap for bodies of up to `radius`. `lines` are the `gates` in shapely."""
    # No way leads off the floor by one door, and back by another.
    closed = [door + 2 * PAST_THE_END * outward for door, outward in floor.outer_doors]
    walls = pieces_of([*floor.outlines, *closed]).reshape(-1, 4)
    nodes = _nodes(floor, lines, radius)
    first, second = _visible_pairs(nodes, walls, radius)
    direct = _direct_distances(nodes, walls, gates, radius)
    gate, seen = np.nonzero(np.isfinite(direct))
    length = np.hypot(*(nodes[first, :2] - nodes[second, :2]).T)
    # Gates follow the nodes, with edges that only lead away, so that no way goes through one.
    count, size = len(nodes), len(nodes) + len(gates)
    edges = np.concatenate([first, second, count + gate]), np.concatenate([second, first, seen])
    weights = np.concatenate([length, length, direct[gate, seen]]) + 1e-9  # zero means no edge
    graph = coo_array((weights, edges), shape=(size, size)).tocsr()
    distance, before = dijkstra(graph, indices=np.arange(count, size), return_predecessors=True)
    onward = np.where((before < 0) | (before >= count), TO_THE_GATE, before)
    return Roadmap(nodes, walls, distance[:, :count].copy(), onward[:, :count].copy(), radius)


def _nodes(floor: Floor, gates: np.ndarray, radius: float) -> np.ndarray:
    """Return points around each convex corner, and on the free stretches of the gates."""
    if not floor.outlines:
        return np.empty((0, 4))
    reach = ARC_ROOM * radius
    blocked = shapely.orient_polygons(floor.lines.buffer(reach, quad_segs=ARC_STEPS))
    corners = []
    for ring in shapely.get_rings(shapely.get_parts(blocked)):
        points = shapely.get_coordinates(ring) @ [1, 1j]
        after = np.diff(points) / np.abs(np.diff(points))
        before = np.roll(after, 1)
        outward = -1j * (before + after) / np.abs(before + after)
        corners.append(np.column_stack([points[:-1], outward])[(after / before).imag > 1e-6])
    nodes = np.concatenate(corners).view(float)
    tight = nodes[:, :2].copy()
    for room in ELBOW_ROOMS:
        wide = tight + room * nodes[:, 2:]
        fits = floor.clearance(wide) > reach + 0.75 * room
        nodes[fits, :2] = wide[fits]
    stretches = shapely.get_parts(shapely.difference(gates, blocked))
    along = shapely.line_interpolate_point(stretches[:, None], [0, 0.5, 1], normalized=True)
    on_gates = np.unique(shapely.get_coordinates(along), axis=0)
    return np.vstack([nodes, np.pad(on_gates, ((0, 0), (0, 2)))])


@kernel()
def in_sight(
    walls: np.ndarray, x: float, y: float, dx: float, dy: float, radius: float, posts: Posts
) -> bool:
    """Return whether a body can go straight from (x, y) by (dx, dy), clearing every corner.

    Corners at the `posts` of the gate ahead, or behind it, need only be cleared by the centre.
    A wall that is in the way moves up in `walls`, so that the next search ends sooner.
    """
    length = math.sqrt(dx * dx + dy * dy)
    if length == 0:
        return True
    dx, dy = dx / length, dy / length
    for w in range(len(walls)):
        ax, ay, bx, by = walls[w, 0], walls[w, 1], walls[w, 2], walls[w, 3]
        a_left, b_left = (ay - y) * dx - (ax - x) * dy, (by - y) * dx - (bx - x) * dy
        if (min(a_left, b_left) > radius) | (max(a_left, b_left) < -radius):
            continue
        a_along, b_along = (ax - x) * dx + (ay - y) * dy, (bx - x) * dx + (by - y) * dy
        hit = a_along + (b_along - a_along) * a_left / (a_left - b_left)
        if (
            ((a_left > 0) != (b_left > 0) and 0 <= hit <= length + PAST_THE_END)
            or (
                _grazes(a_along, a_left, length, radius)
                and not _spared(posts, x, y, ax, ay, radius)
            )
            or (
                _grazes(b_along, b_left, length, radius)
                and not _spared(posts, x, y, bx, by, radius)
            )
        ):
            for k in range(4):
                walls[w, k], walls[w // 8, k] = walls[w // 8, k], walls[w, k]
            return False
    return True


@kernel(forceinline=True)
def _grazes(along: float, left: float, length: float, radius: float) -> bool:
    """Return whether the way comes within a radius of a corner, and nearer than it starts."""
    beyond = along - min(max(along, 0.0), length)
    allowed = min(radius * radius, along * along + left * left)
    return beyond * beyond + left * left < GRAZING * GRAZING * allowed


@kernel(forceinline=True)
def _spared(posts: Posts, from_x: float, from_y: float, x: float, y: float, radius: float) -> bool:
    """Return whether the corner (x, y) is one of the gate's posts, or lies behind the gate."""
    ax, ay, bx, by = posts
    dx, dy = bx - ax, by - ay
    sides = ((y - ay) * dx - (x - ax) * dy) * ((from_y - ay) * dx - (from_x - ax) * dy)
    if sides < 0 < (x - ax) * dx + (y - ay) * dy < dx * dx + dy * dy:
        return True
    return min((x - ax) ** 2 + (y - ay) ** 2, (x - bx) ** 2 + (y - by) ** 2) < radius * radius


@kernel(forceinline=True)
def touches(nodes: np.ndarray, node: int, dx: float, dy: float) -> bool:
    """Return whether (dx, dy) is tangent to the node's corner, as a shortest way must be."""
    square, across = dx * dx + dy * dy, dx * nodes[node, 2] + dy * nodes[node, 3]
    return (square < NEARBY * NEARBY) | (across * across <= TANGENT_SINE**2 * square)


@kernel()
def _visible_pairs(nodes: np.ndarray, walls: np.ndarray, radius: float) -> np.ndarray:
    found = list(range(0))  # typed, though empty
    for i in range(len(nodes)):
        x, y = nodes[i, 0], nodes[i, 1]
        for j in range(i):
            dx, dy = nodes[j, 0] - x, nodes[j, 1] - y
            tangent = touches(nodes, i, dx, dy) and touches(nodes, j, dx, dy)
            if tangent and in_sight(walls, x, y, dx, dy, radius, NO_POSTS):
                found.append(i)
                found.append(j)
    return np.array(found).reshape(-1, 2).T


@kernel()
def gate_distance(
    walls: np.ndarray, gate: Record, x: float, y: float, body: float, radius: float
) -> float:
    """Return the distance to the gate for a `body` that aims at it; infinity if out of sight."""
    dx, dy = towards_gate(gate, x, y, body)
    far_x, far_y = gate.x + gate.along_x * gate.length, gate.y + gate.along_y * gate.length
    seen = in_sight(walls, x, y, dx, dy, radius, (gate.x, gate.y, far_x, far_y))
    return math.sqrt(dx * dx + dy * dy) if seen else math.inf


@kernel()
def _direct_distances(
    nodes: np.ndarray, walls: np.ndarray, gates: np.ndarray, radius: float
) -> np.ndarray:
    direct = np.empty((len(gates), len(nodes)))
    for g, gate in enumerate(gates):
        for n in range(len(nodes)):
            direct[g, n] = gate_distance(walls, gate, nodes[n, 0], nodes[n, 1], radius, radius)
    return direct
