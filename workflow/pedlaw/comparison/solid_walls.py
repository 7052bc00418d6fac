"""Thin walls made solid, for a simulator in which every face of a wall pushes, hidden or not.

A wall is filled in on the side that nobody uses, so no passage gets narrower. Points are complex.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

THIN = 0.05  # m; a thicker wall was drawn so on purpose
DEPTH = 3.0  # m that is filled in, which is beyond the reach of JuPedSim's models
SPACING, TOLERANCE = 0.1, 0.01  # m between the points of a way, and that a wall may come nearer
SEAM = 1e-5  # m by which a filling overlaps its wall, so that rounding leaves no crack


class Face(NamedTuple):
    """An edge of the floor. `normal` points onto the floor, and `onward` is the next edge's."""

    start: complex
    end: complex
    normal: complex
    onward: complex

    def block(self, floor: shapely.Polygon, depth: float) -> shapely.Geometry:
        """Return the floor straight before the face, up to other walls; behind it if depth < 0."""
        ends, step = np.array([self.start, self.end]), depth * self.normal
        parts = shapely.get_parts(_hull([*ends, *ends + step]) & floor)
        near = ends.mean() + THIN * step / abs(step)
        return shapely.union_all(parts[shapely.contains_xy(parts, near.real, near.imag)])


def thin_faces(floor: shapely.Polygon) -> Iterator[Face]:
    """Yield each edge of the floor that has more floor close behind it."""
    for ring in shapely.get_rings(shapely.orient_polygons(floor)):
        corners = shapely.get_coordinates(ring) @ [1, 1j]
        normals = 1j * np.diff(corners) / np.abs(np.diff(corners))
        behind = (corners[:-1] + corners[1:]) / 2 - THIN * normals
        for n in np.flatnonzero(shapely.contains_xy(floor, behind.real, behind.imag)):
            yield Face(corners[n], corners[n + 1], normals[n], normals[(n + 1) % len(normals)])


def with_solid_walls(
    floor: shapely.Polygon, ways: Sequence[shapely.Geometry]
) -> tuple[shapely.Geometry, float]:
    """Return what is left of the floor, and the length of wall that is used on both sides.

    A side is used if one of the `ways` passes before it at any distance, or if filling it in
    would bring a wall nearer to any point of a way.
    """
    lines = shapely.segmentize(shapely.GeometryCollection(list(ways)), SPACING)
    spots = shapely.points(shapely.get_coordinates(lines))
    room = shapely.distance(spots, floor.boundary) - TOLERANCE

    def narrows(filling: shapely.Geometry) -> bool:
        return bool((shapely.distance(spots, filling) < room).any())

    def is_used(face: Face, side: int) -> bool:
        in_view = face.block(floor, side * floor.envelope.length).intersects(lines)
        return in_view or narrows(face.block(floor, side * DEPTH))

    faces = [face for face in thin_faces(floor) if is_used(face, -1)]
    backs = [face for face in faces if not is_used(face, 1)]
    fillings = [face.block(floor, DEPTH) for face in backs]
    starts = {face.start for face in backs}
    for _, corner, normal, onward in backs:  # the gap between two blocks has faces that would push
        if corner in starts and (onward / normal).imag < 0:
            gap = _hull([corner, corner + DEPTH * normal, corner + DEPTH * onward])
            fillings += [] if narrows(gap) else [gap]
    solid = shapely.union_all(shapely.buffer(fillings, SEAM, join_style="mitre"))
    still_thin = sum(abs(face.end - face.start) for face in faces if face not in backs) / 2
    return floor.difference(solid).simplify(10 * SEAM), still_thin


def _hull(points: Sequence[complex]) -> shapely.Geometry:
    return shapely.multipoints(np.column_stack([np.real(points), np.imag(points)])).convex_hull
