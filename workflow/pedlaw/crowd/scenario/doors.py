"""Where exits open the walls. A piece of wall is a row of two ends, with shape (2, 2).

A door gives the same run as the same gap drawn in the walls. A line that spans a gap cuts no door.

Models would stop short of an exit with a wall close behind it, so they are not shown the walls in
that strip. Routes still go around those, and nobody's centre can cross them, but they repel nobody
and block no view. *Behind* is the side towards which most of the group would cross a line, or the
inside of an area.

People walk on past any exit that `ends_passage`: see `Router._lead_on`.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

IN_THE_WALL = 0.05  # m from a wall within which a line lies in it
NO_PASSAGE = 0.3  # m; nobody fits through a shorter stretch of a line
CLEARED_DEPTH = 1.5  # m behind an exit; a wall that is farther off stops nobody short of it
AREA_MARGIN = 0.7  # m; people enter a shallow area from its sides too, close along the wall
LONGEST_FLANK, ANY_DEPTH = 1.0, 1e4  # m
PARALLEL, FACING = 0.95, 0.5  # least cosines of the angle between a wall and a line
SLIVER = 1e-3  # m
BESIDE_A_WALL = 0.4  # m; a line that runs along a wall any nearer was probably meant as a door
PASSAGE_REACH = 1.5  # m from an exit within which walls make a passage of it


def pieces_of(polylines: Iterable[ArrayLike]) -> np.ndarray:
    pieces = [np.stack([line[:-1], line[1:]], axis=1) for line in map(np.asarray, polylines)]
    ends = np.concatenate([np.empty((0, 2, 2)), *pieces])
    return ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]


def left_of(line: np.ndarray) -> np.ndarray:
    """Return the unit vector that points to the line's left."""
    dx, dy = line[1] - line[0]
    return np.array([-dy, dx]) / np.hypot(dx, dy)


def is_door(line: np.ndarray, walls: np.ndarray, ground: shapely.Geometry | None = None) -> bool:
    """Return whether the line lies in the walls, and spans no gap that they already have."""
    drawn = shapely.LineString(line)
    near = _meeting(walls, drawn.buffer(IN_THE_WALL), line, PARALLEL)
    if not near.any():
        return False
    wall = shapely.multilinestrings(walls[near]).buffer(IN_THE_WALL)
    free = drawn.difference(wall) if ground is None else drawn.difference(wall) & ground
    widest = shapely.length(shapely.get_parts(free)).max(initial=0)
    return widest < NO_PASSAGE and (drawn & wall).length >= min(NO_PASSAGE, 0.9 * drawn.length)


def distance_along_wall(line: np.ndarray, walls: np.ndarray) -> float | None:
    """Return how far a line is from a wall that it nearly lies in; None if there is none."""
    drawn = shapely.LineString(line)
    near = shapely.linestrings(walls[_meeting(walls, drawn.buffer(BESIDE_A_WALL), line, PARALLEL)])
    beside = shapely.union_all(shapely.buffer(near, BESIDE_A_WALL - SLIVER, cap_style="flat"))
    if not len(near) or drawn.difference(beside).length >= min(NO_PASSAGE, drawn.length / 2):
        return None
    off = float(shapely.distance(drawn, near).min())
    return off if off > IN_THE_WALL else None  # a door's own posts touch it


def with_doors(walls: np.ndarray, doors: Sequence[np.ndarray]) -> np.ndarray:
    """Return the walls with a gap for each door."""
    for door in doors:
        zone = shapely.LineString(door).buffer(IN_THE_WALL, cap_style="flat")
        walls = _cut(walls, zone, _meeting(walls, zone, door, FACING))[0]
    return walls


def is_backed(line: np.ndarray, walls: np.ndarray, side: int, depth: float = CLEARED_DEPTH) -> bool:
    """Return whether a wall within `depth` faces the line, on its left (1) or right (−1) `side`."""
    return bool(_meeting(walls, _behind(line, side, depth), line, FACING).any())


def ends_passage(line: np.ndarray, walls: np.ndarray, side: int) -> bool:
    """Return whether those who cross the line towards `side` have walls close on either hand."""
    left, middle = left_of(line), line.mean(axis=0)
    depths = side * np.outer([IN_THE_WALL, -PASSAGE_REACH], left)
    for end in line:
        outer = end + PASSAGE_REACH * (end - middle) / np.hypot(*(end - middle))
        half = shapely.MultiPoint([*(middle + depths), *(outer + depths)]).convex_hull
        if not _meeting(walls, half, line, 0).any():
            return False
    return True


def room_behind(line: np.ndarray, walls: np.ndarray, side: int) -> float:
    """Return the distance to the nearest wall that faces one `side` of the line, or infinity."""
    facing = _cut(
        walls, zone := _behind(line, side, ANY_DEPTH), _meeting(walls, zone, line, FACING)
    )
    distances = shapely.distance(shapely.LineString(line), shapely.linestrings(facing[1]))
    return float(distances.min(initial=np.inf))


def flanks(line: np.ndarray, walls: np.ndarray, side: int) -> np.ndarray:
    """Return how far the floor is free straight behind each end of the line, up to a limit.

    Somebody who is pushed past the line leaves by these flanks. If they had to turn back and cross
    it against the crowd, the exit would lock up.
    """
    solid, ends = shapely.multilinestrings(walls), shapely.points(line)
    rays = shapely.linestrings(np.stack([line, line + LONGEST_FLANK * side * left_of(line)], 1))
    free = np.fmin(shapely.distance(ends, rays & solid), LONGEST_FLANK)
    return np.where(shapely.dwithin(ends, solid, IN_THE_WALL), 0, free)


def cleared_behind(
    line: np.ndarray, walls: np.ndarray, side: int, margin: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the walls without those close to one `side` of the line, and the pieces taken out.

    For those who come at a slant, walls that face the line are also cleared beyond its ends: by
    `margin`, and by their distance from it.
    """
    straight, fan = _behind(line, side, CLEARED_DEPTH), _behind(line, side, CLEARED_DEPTH, margin)
    walls, inner = _cut(walls, straight, _meeting(walls, straight, line, 0))
    walls, outer = _cut(walls, fan, _meeting(walls, fan, line, FACING))
    return walls, np.concatenate([inner, outer])


def _behind(line: np.ndarray, side: int, depth: float, fan: float | None = None) -> shapely.Polygon:
    """Return the strip on one side of the line, or a fan that opens from a margin of `fan`."""
    left = left_of(line)
    outward = np.array([[-left[1], left[0]], [left[1], -left[0]]])
    # A little narrower than the line, so that walls which run on from its ends stay.
    near, far = (
        line + back * side * left + (-SLIVER if fan is None else fan + back) * outward
        for back in (IN_THE_WALL - SLIVER, depth)
    )
    return shapely.MultiPoint([*near, *far]).convex_hull


def _meeting(
    walls: np.ndarray, zone: shapely.Geometry, line: np.ndarray, cosine: float
) -> np.ndarray:
    """Flag the pieces of wall that reach into the zone, at an angle to the line within `cosine`."""
    corners, steps, left = np.reshape(zone.bounds, (2, 2)), walls[:, 1] - walls[:, 0], left_of(line)
    found = ((walls.max(axis=1) >= corners[0]) & (walls.min(axis=1) <= corners[1])).all(axis=1)
    found &= np.abs(steps @ [left[1], -left[0]]) >= cosine * np.hypot(*steps.T)
    found[found] = shapely.intersects(zone, shapely.linestrings(walls[found]))
    return found


def _cut(
    walls: np.ndarray, zone: shapely.Geometry, which: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the walls less what the flagged pieces have in the zone, and that part."""
    lines = shapely.linestrings(walls[which])
    outside, inside = (
        pieces_of(part.coords for part in shapely.get_parts(parts) if part.length > least)
        for parts, least in ((shapely.difference(lines, zone), SLIVER), (lines & zone, 0))
    )
    return np.concatenate([walls[~which], outside]), inside
