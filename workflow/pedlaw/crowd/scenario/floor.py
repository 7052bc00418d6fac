"""A scenario's floor in one standard form, whatever its origin and however its walls are cut."""

from collections.abc import Iterable, Sequence

import numpy as np
import scipy  # loads its slow parts on first use
import shapely
from numpy.typing import ArrayLike

from pedlaw.crowd.scenario.doors import IN_THE_WALL, is_door, left_of, pieces_of, with_doors
from pedlaw.crowd.scenario.schema import Point, Scenario, edges_of, floor_shape, polygon
from pedlaw.support.errors import PedlawError

DECIMALS = 6  # of a metre; rounding to them hides where the origin was
STRAIGHT = 1e-3  # m by which a wall may bend and still be one segment
OPEN_MARGIN = 1.0  # m of floor around a scenario that states none


class Floor:
    """Walls and free space in local coordinates, which are measured from `origin`.

    The walls have a gap for each of the `doors`. `outer_doors` pairs those that lead off the
    floor, or into an obstacle, with the unit vector that points out.
    """

    def __init__(self, scenario: Scenario) -> None:
        outlines = scenario.outlines()
        landmarks = [*outlines, *scenario.gates()]
        for group in scenario.groups:
            landmarks.append(group.start or group.positions or [p.position for p in group.people])
        self.origin = np.vstack(landmarks).min(axis=0).round(DECIMALS)
        self._obstacles = _plain(shapely.union_all([*map(self.area, scenario.obstacles)]))
        self._ground = None
        if scenario.floor:
            self._ground = _plain(shapely.transform(floor_shape(scenario.floor), self.local))
        self.outlines = straightened([self.local(outline) for outline in outlines])
        self.thin_walls = shapely.MultiLineString([self.local(wall) for wall in scenario.walls])
        self.doors: list[np.ndarray] = []
        self.outer_doors: list[tuple[np.ndarray, np.ndarray]] = []
        self._find_doors(scenario)
        if self.doors:
            self.outlines = straightened(self._opened(self.outlines))
            self.thin_walls = shapely.MultiLineString(self._opened(map(self.local, scenario.walls)))
        self.lines = shapely.MultiLineString(self.outlines)
        self._solids = shapely.STRtree([*self.lines.geoms, self._obstacles])

    def _find_doors(self, scenario: Scenario) -> None:
        """Note the lines that lie in a wall. A waypoint line must have floor on both sides."""
        exits = dict.fromkeys(
            edge
            for way_out in scenario.exits()
            if len(way_out) == 2 or not self.free_part(self.area(way_out)).area
            for edge in edges_of(way_out)
        )
        waypoints = dict.fromkeys(line for group in scenario.groups for line in group.route)
        walls = pieces_of(self.outlines)
        for drawn in exits | waypoints if len(walls) else ():
            if not is_door(line := self.local(drawn), walls, self._ground):
                continue
            middle, left = line.mean(axis=0), left_of(line)
            sides = [way for way in (left, -left) if self._is_off(middle + 1.2 * IN_THE_WALL * way)]
            if not sides or (drawn in exits and len(sides) == 1):
                self.doors.append(line)
                self.outer_doors += [(line, way) for way in sides]

    def _is_off(self, spot: np.ndarray) -> bool:
        point = shapely.Point(spot)
        on_ground = self._ground is None or self._ground.intersects(point)
        return not on_ground or self._obstacles.intersects(point)

    def _opened(self, walls: Iterable[np.ndarray]) -> list[np.ndarray]:
        return list(with_doors(pieces_of(walls), self.doors).round(DECIMALS))

    def local(self, points: ArrayLike) -> np.ndarray:
        return (np.asarray(points, dtype=float) - self.origin).round(DECIMALS)

    def area(self, corners: Sequence[Point]) -> shapely.Polygon:
        return polygon(self.local(corners).tolist())

    def free_part(self, area: shapely.Geometry) -> shapely.Geometry:
        """Return the part of an area that is on the floor and in no obstacle."""
        area = area if self._ground is None else area.intersection(self._ground)
        area = area.difference(self._obstacles) if self._obstacles else area
        return shapely.MultiPolygon([part for part in shapely.get_parts(area) if part.area])

    def is_solid(self, spots: np.ndarray, radius: np.ndarray | float) -> np.ndarray:
        """Flag each disc that touches a wall or an obstacle, or is off the floor."""
        touching = self._solids.query(shapely.points(spots), "dwithin", distance=radius)[0]
        solid = np.isin(np.arange(len(spots)), touching)
        return solid if self._ground is None else solid | ~shapely.contains_xy(self._ground, spots)

    def clearance(self, spots: np.ndarray) -> np.ndarray:
        """Return each point's distance from the nearest wall."""
        if not self.outlines:
            return np.full(len(spots), np.inf)
        return shapely.distance(self.lines, shapely.points(spots))


def open_outlines(scenario: Scenario) -> list[np.ndarray]:
    """Return the scenario's `outlines` with a gap for each door, as a picture shows them."""
    floor = Floor(scenario)
    if not floor.doors:
        return [np.array(outline) for outline in scenario.outlines()]
    return [outline + floor.origin for outline in floor.outlines]


def walkable(scenario: Scenario, visited: np.ndarray) -> shapely.Polygon:
    """Return the free floor on which the `visited` points lie, with walls cut out as thin slits.

    A scenario with no `floor` gets a rectangle around its walls, its gates and those points.
    """
    if scenario.floor:
        ground = floor_shape(scenario.floor)
    else:
        points = np.vstack([visited, *scenario.outlines(), *scenario.gates()])
        ground = shapely.box(*points.min(axis=0) - OPEN_MARGIN, *points.max(axis=0) + OPEN_MARGIN)
    floor = Floor(scenario)
    walls = shapely.transform(floor.thin_walls, lambda points: points + floor.origin)
    slits = walls.buffer(STRAIGHT, cap_style="square", join_style="mitre")
    free = ground.difference(shapely.union_all([slits, *map(polygon, scenario.obstacles)]))
    used = [part for part in shapely.get_parts(free) if shapely.contains_xy(part, visited).any()]
    if len(used) != 1:
        raise PedlawError(
            f"{scenario.name}: people are on {len(used)} separate floors; a walkable area is one"
        )
    return used[0]


def straightened(polylines: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Return the walls with each straight stretch as one segment, in a canonical order."""
    if not len(ends := pieces_of(polylines)):
        return []
    pieces = shapely.linestrings(ends)
    i, j = shapely.STRtree(pieces).query(pieces, "dwithin", distance=STRAIGHT)
    in_line = _bend(ends[i], ends[j]) < STRAIGHT
    links = scipy.sparse.coo_array(
        (in_line[in_line], (i[in_line], j[in_line])), shape=(len(ends),) * 2
    )
    count, stretch = scipy.sparse.csgraph.connected_components(links, directed=False)
    whole = []
    for parts in (ends[stretch == number] for number in range(count)):
        points = parts.reshape(-1, 2)
        along = points[:, np.ptp(points, axis=0).argmax()]
        span = points[None, [along.argmin(), along.argmax()]]
        # The pieces of a finely drawn curve are in line pair by pair, but not as a whole.
        whole += list(span if _bend(span, points[None])[0] < STRAIGHT else parts)
    joined = shapely.line_merge(shapely.multilinestrings(np.array(whole)).normalize())
    return [np.array(line.coords) for line in shapely.get_parts(_plain(joined))]


def _bend(segments: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Return how far each row of `points` lies from its segment's line."""
    (dx, dy), (x, y) = (segments[:, 1] - segments[:, 0]).T, (points - segments[:, :1]).T
    return np.abs(x * dy - y * dx).max(axis=0) / np.hypot(dx, dy)


def _plain(shape: shapely.Geometry) -> shapely.Geometry:
    return shape.normalize().simplify(STRAIGHT).normalize()
