"""Where a floor is too narrow for a body. Places are in the floor's local coordinates."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from pedlaw.crowd.scenario.doors import NO_PASSAGE, SLIVER, pieces_of
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.schema import Point

MOST = 0.5  # of a start area
STRIDE, LONGEST_PASSAGE = 0.1, 30.0  # m


class Passages(NamedTuple):
    """A row for each passage: its narrowest place, its width there, and a point past each end."""

    places: np.ndarray
    widths: np.ndarray
    mouths: np.ndarray


def narrow_passages(floor: Floor, room: float) -> Passages:
    """Return the straight passages that a slim person could use, with under `room` to each side."""
    walls = shapely.linestrings(pieces_of(floor.outlines))
    tree = shapely.STRtree(walls)

    def clearance(spots: np.ndarray) -> np.ndarray:
        return tree.query_nearest(shapely.points(spots), return_distance=True, all_matches=False)[1]

    i, j = tree.query(walls, "dwithin", distance=2 * room)
    spans = shapely.shortest_line(walls[i[i < j]], walls[j[i < j]])
    ends = shapely.get_coordinates(spans[shapely.length(spans) >= NO_PASSAGE]).reshape(-1, 2, 2)
    places, first = np.unique(ends.mean(axis=1).round(3), axis=0, return_index=True)
    across = ends[first, 1] - ends[first, 0]
    widths = np.hypot(*across.T)
    # Across a corner or a curve, some other piece of wall is nearer.
    real = (clearance(places) > widths / 2 - 2 * SLIVER) & ~floor.is_solid(places, 0.0)
    places, widths, along = places[real], widths[real], (across[:, ::-1] * [1, -1])[real]

    strides = STRIDE * np.stack([along, -along], axis=1) / widths[:, None, None]
    mouths, strides = places.repeat(2, axis=0), strides.reshape(-1, 2)
    inside, free = np.arange(len(mouths)), np.zeros(len(mouths))
    for _ in range(round(LONGEST_PASSAGE / STRIDE)):
        if not len(inside):
            break
        mouths[inside] += strides[inside]
        free[inside] = clearance(mouths[inside])
        inside = inside[(free[inside] > STRIDE) & (free[inside] < room)]
    leads_on = ((free >= room) & ~floor.is_solid(mouths, 0.0)).reshape(-1, 2).all(axis=1)
    return Passages(places[leads_on], widths[leads_on], mouths.reshape(-1, 2, 2)[leads_on])


def too_narrow_words(floor: Floor, corners: Sequence[Point] | None, radius: float) -> str | None:
    """Return words on a start area of which a body can cover less than half, or else None."""
    if not corners:
        return None
    start = floor.free_part(floor.area(corners))
    around = start.envelope.buffer(3 * radius, join_style="mitre")
    walls = shapely.clip_by_rect(floor.lines, *around.bounds)
    if walls.is_empty:
        return None
    centres = floor.free_part(around) - walls.buffer(radius + SLIVER, quad_segs=3)
    narrow = start - centres.buffer(radius + SLIVER, join_style="mitre", mitre_limit=1.5)
    if narrow.area <= MOST * start.area:
        return None
    parts = shapely.get_parts(narrow)
    circle = shapely.maximum_inscribed_circle(parts[shapely.area(parts).argmax()], SLIVER)
    x, y = floor.origin + circle.coords[0]
    return (
        f"{narrow.area / start.area:.0%} of the start area is too narrow for a body of radius "
        f"{radius:.2f} m, such as the strip {2 * circle.length:.2g} m wide at ({x:z.1f}, {y:z.1f})"
    )
