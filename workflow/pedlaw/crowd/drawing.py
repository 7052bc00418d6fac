"""Checks of a floor's drawing, made before the run from the geometry and the bodies."""

import math
from collections.abc import Iterator

import numpy as np

from pedlaw.crowd.engine.notes import place_name
from pedlaw.crowd.engine.roadmap import ARC_ROOM
from pedlaw.crowd.engine.routing import Router
from pedlaw.crowd.engine.state import by_group
from pedlaw.crowd.scenario.doors import IN_THE_WALL, distance_along_wall, pieces_of
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.narrows import narrow_passages, too_narrow_words
from pedlaw.crowd.scenario.schema import Scenario, edges_of, polygon
from pedlaw.support.notes import WarningNote

LEAST_DETOUR = 1.0  # m; a closed passage that costs less, as behind a pillar, does not matter
WIDEST_EXIT, LARGEST_FLOOR, MOST_ROOM = 30.0, 300.0, 100.0  # m, m, and m² a person at the start
NARROWEST_DOOR = 0.5  # m
MOST_NAMED = 3


def check_drawing(
    scenario: Scenario, floor: Floor, people: np.ndarray, router: Router | None
) -> list[str]:
    """Return a warning for each doubt about the drawing, which says where and what to change."""
    if not (scenario.check_drawing and floor.outlines):
        return []
    return [
        *_other_unit(scenario, floor),
        *(_closed_passages(floor, people, router) if router else ()),
        *_narrow_starts(scenario, floor, people),
        *_exits_beside_walls(scenario, floor),
    ]


def _other_unit(scenario: Scenario, floor: Floor) -> Iterator[str]:
    """Yield a warning if all is far too large. That catches centimetres, but not feet."""
    widths = [max(math.dist(*edge) for edge in edges_of(way)) for way in scenario.exits()]
    rooms = [polygon(group.start).area / group.size for group in scenario.groups if group.start]
    size = np.ptp(np.vstack(floor.outlines), axis=0)
    width = min(widths, default=0)
    if width > WIDEST_EXIT and size.max() > LARGEST_FLOOR and all(r > MOST_ROOM for r in rooms):
        unit, per_metre = (
            ("millimetres", 1000) if width >= 1000 * NARROWEST_DOOR else ("centimetres", 100)
        )
        yield WarningNote(
            f"The drawing may be in another unit: exit {widths.index(width) + 1}, the narrowest, "
            f"is {width:,.0f} m wide, and the floor measures {size[0]:,.0f} × {size[1]:,.0f} m. "
            f"Scenarios are in metres. If this one is in {unit}, divide every coordinate by "
            f"{per_metre:,}.",
            code="floor_unit",
        )


def _closed_passages(floor: Floor, people: np.ndarray, router: Router) -> Iterator[str]:
    """Yield a warning of straight passages that are closed to the largest body, and so to all."""
    radius = router.roadmap.radius
    places, widths, mouths = narrow_passages(floor, ARC_ROOM * radius)
    if not len(places):
        return
    ways = router.way_lengths(mouths.reshape(-1, 2)).reshape(len(places), 2, -1)
    ways[np.isinf(ways)] = np.nan
    through = np.hypot(*(mouths[:, 0] - mouths[:, 1]).T)
    detours = np.nan_to_num(np.abs(ways[:, 0] - ways[:, 1])).max(axis=1) - through
    closed = np.argsort(-detours)[: np.count_nonzero(detours > LEAST_DETOUR)]
    if not len(closed):
        return
    named = [
        f"{place_name(*floor.origin + places[n])}, {widths[n]:.2f} m wide"
        for n in closed[:MOST_NAMED]
    ]
    more = f"; and {len(closed) - MOST_NAMED} more" if len(closed) > MOST_NAMED else ""
    radii = people["radius"][people["end_gate"] > people["first_gate"]]
    shut_out = np.count_nonzero(2 * ARC_ROOM * radii > widths[closed[0]])
    yield WarningNote(
        f"{'A passage is' if len(closed) == 1 else 'Passages are'} too narrow for {shut_out:,} of "
        f"{len(radii):,} people: at {'; '.join(named)}{more}. Routes are planned for the largest "
        f"body, of radius {radius:.2f} m, so everybody is led another way, up to "
        f"{detours.max():.0f} m longer. Widen each to {math.ceil(220 * radius) / 100:.2f} m, or "
        "give the model smaller bodies.",
        code="narrow_passage",
    )


def _narrow_starts(scenario: Scenario, floor: Floor, people: np.ndarray) -> Iterator[str]:
    for group, members in by_group(scenario, people):
        if words := too_narrow_words(floor, group.start, members["radius"].max()):
            yield WarningNote(
                f"Group {group.name}: {words}. People are placed only where they fit. Widen "
                "those places, or give the model smaller bodies.",
                code=f"narrow_start {group.name}",
            )


def _exits_beside_walls(scenario: Scenario, floor: Floor) -> Iterator[str]:
    walls = pieces_of(floor.outlines)
    for number, way_out in enumerate(scenario.exits(), start=1):
        if len(way_out) == 2 and (off := distance_along_wall(floor.local(way_out), walls)):
            yield WarningNote(
                f"Exit {number}, at {place_name(*np.mean(way_out, axis=0))}, lies {off:.2f} m from "
                "a wall, so it is no door: it has no posts, and lets more people through. For a "
                f"door, draw it within {IN_THE_WALL} m of the wall.",
                code=f"exit_beside_wall {number}",
            )
