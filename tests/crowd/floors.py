"""Floors that a user might draw, each with people and a way out."""

import numpy as np
import shapely

from tests.crowd.scenes import scenario


def room(width, height):
    return [(0, 0), (width, 0), (width, height), (0, height), (0, 0)]


def crowd_in(start, *exits, count=12):
    return {"count": count, "start": start, "exits": list(exits)}


# Two streams share a corridor 2 m wide.
COUNTERFLOW = scenario(
    crowd_in([(0, 0), (6, 10)], [(28, 0), (28, 10)], count=20),
    crowd_in([(24, 0), (30, 10)], [(2, 0), (2, 10)], count=20),
    floor=shapely.box(0, 0, 10, 10) | shapely.box(10, 4, 20, 6) | shapely.box(20, 0, 30, 10),
    duration=120,
)


def own_floors():
    offices = shapely.union_all(
        [shapely.box(0, 0, 20, 2.4)]
        + [shapely.box(x, 2.7, x + 5, 7) for x in (0, 6, 12)]
        + [shapely.box(x + 1, 2, x + 2.6, 3) for x in (0, 6, 12)]
    )
    hall = shapely.box(0, 0, 16, 12).difference(
        shapely.MultiPoint([(x, y) for x in (6, 10) for y in (3, 6, 9)]).buffer(0.5, quad_segs=4)
    )
    zigzag = [room(12, 8), [(3, 0), (3, 6)], [(6, 8), (6, 2)], [(9, 0), (9, 6)]]
    return {
        "zigzag": scenario(
            crowd_in([(0, 0), (3, 6)], [(9, 1), (12, 1)]), walls=zigzag, duration=150
        ),
        "offices": scenario(
            crowd_in([(0, 3), (17, 7)], [(19, 0), (19, 2.4)], count=20),
            floor=offices.wkt,
            duration=120,
        ),
        "hall": scenario(
            crowd_in([(0, 0), (4, 12)], [(13, 0), (16, 3)], [(13, 12), (16, 9)]) | {"rate": 2},
            floor=hall.wkt,
            duration=120,
        ),
        "trap": scenario(
            crowd_in([(1, 1), (5, 5)], [(9, 2), (9, 4)]),
            walls=[[(0, 0), (6, 0), (6, 6), (0, 6)]],
            duration=120,
        ),
    }


def random_exit(kind, rng, side):
    """An exit 2 m wide, in or near the east wall."""
    y, inside = rng.uniform(2, side - 4), rng.uniform(0.06, 1.2)
    if kind == "area":
        return shapely.box(side - inside, y, side - rng.choice([-1, 0, inside / 2]), y + 2)
    x = side if kind == "door" else side - inside
    return shapely.LineString([(x, y), (x, y + 2)])


def random_floor(seed, kind="line", side=16, passage=1.8):
    """A room at any angle, with tilted blocks and loose walls, all at least `passage` apart."""
    rng, solids = np.random.default_rng(seed), []
    inner = shapely.box(4, passage, side - 3, side - passage)
    for _ in range(40):
        solid = shapely.LineString(rng.uniform(0, side, 2) + rng.normal(0, 2, (2, 2)))
        if rng.random() < 0.5:
            solid = solid.buffer(rng.uniform(0.2, 1), cap_style="flat")
        if inner.contains(solid) and all(solid.distance(other) > passage for other in solids):
            solids.append(solid)
    way_out, angle = random_exit(kind, rng, side), rng.uniform(0, 360)

    def turned(shape):
        return shapely.affinity.rotate(shape, angle, origin=(0, 0))

    ground = turned(shapely.box(0, 0, side, side))
    return scenario(
        crowd_in(turned(shapely.box(0.01, 0.01, 3, side - 0.01)), turned(way_out), count=10),
        floor=ground if seed % 2 else None,
        walls=[
            *([] if seed % 2 else [ground.exterior]),
            *(turned(s) for s in solids if not s.area),
        ],
        obstacles=[turned(s) for s in solids if s.area],
        duration=120,
    )
