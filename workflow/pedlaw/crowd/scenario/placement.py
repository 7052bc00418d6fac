"""Where people start."""

import math
from collections.abc import Iterator

import numpy as np
import scipy  # loads its slow parts on first use
import shapely

from pedlaw.crowd.scenario.floor import DECIMALS, Floor
from pedlaw.crowd.scenario.narrows import too_narrow_words
from pedlaw.crowd.scenario.schema import Group, Scenario
from pedlaw.support.errors import PedlawError

# Discs dropped one by one at random jam when they cover this share of the floor.
RANDOM_PACKING = 0.547
FEWEST_TRIES = 2_000
FRUITLESS_ROUNDS = 30
SCATTERINGS, NEAR_MISS = 5, 5  # fresh starts, as long as each leaves at most so many people over
TINY_FLOOR = 1.5  # m across; a smaller one is probably in another unit
LATTICE_TIGHTENING = 0.99  # of the spacing, from one try to the next


def place(
    scenario: Scenario,
    radius: np.ndarray,
    rng: np.random.Generator,
    *,
    source: str,
    floor: Floor | None = None,
) -> np.ndarray:
    """Return starting positions, group after group, clear of the walls.

    Those who are due together are also clear of each other, unless listed under `people`.
    """
    floor = floor or Floor(scenario)
    position = np.empty((scenario.size, 2))
    ends = np.cumsum([group.size for group in scenario.groups])
    groups = zip(scenario.groups, np.split(np.arange(scenario.size), ends[:-1]), strict=True)
    by_delay: dict[float, _Places] = {}
    # Given positions go first, so that the random ones keep clear of them.
    for group, people in sorted(groups, key=lambda pair: (bool(pair[0].start), not pair[0].packed)):
        where = f"{source}: group {group.name}"
        if group.people:
            spots = floor.local([person.position for person in group.people])
            # A tracked head may be nearer to a wall than the model's radius.
            _refuse(floor.is_solid(spots, 0.0), "is inside a wall", spots + floor.origin, where)
            position[people] = spots
            continue
        places = _Places(floor, radius, together=not group.rate)
        if places.together:
            places = by_delay.setdefault(group.delay, places)
        if not group.start:
            places.put(people, floor.local(group.positions), where)
        else:
            fill = places.pack if group.packed else places.scatter
            if not fill(people, area := _start_area(floor, group, where), rng):
                raise PedlawError(
                    f"{where}: {len(people):,} people do not fit in the start area of "
                    f"{area.area:g} m²; {_remedy(floor, group, radius[people].max())}"
                )
        position[people] = places.position[people]
    return position + floor.origin


def _start_area(floor: Floor, group: Group, where: str) -> shapely.Geometry:
    area = floor.area(group.start or ())
    if shapely.relate_pattern(area, floor.thin_walls, "T********"):
        raise PedlawError(f"{where}: a wall runs through the start area")
    free = floor.free_part(area)
    if not free.area:
        raise PedlawError(f"{where}: the start area is inside an obstacle, or off the floor")
    return free


def _remedy(floor: Floor, group: Group, radius: float) -> str:
    """Return what to change if the group does not fit in its start area."""
    if floor.outlines and (size := np.ptp(np.vstack(floor.outlines), axis=0).max()) < TINY_FLOOR:
        return f"the floor is only {size:.2g} m across, so is it in another unit than metres?"
    if narrow := too_narrow_words(floor, group.start, radius):
        return f"{narrow}; widen those places, or give the model smaller bodies"
    return "enlarge it, or give the group a rate" + ("" if group.packed else " or `packed: true`")


def _refuse(faulty: np.ndarray, fault: str, spots: np.ndarray, where: str) -> None:
    for x, y in spots[faulty]:
        raise PedlawError(f"{where}: the person who starts at ({x:.10g}, {y:.10g}) {fault}")


class _Places:
    """The places of people who enter `together`, or else one by one."""

    def __init__(self, floor: Floor, radius: np.ndarray, *, together: bool) -> None:
        self.floor, self.radius, self.together = floor, radius, together
        self.position = np.full((len(radius), 2), np.nan)

    def put(self, people: np.ndarray, spots: np.ndarray, where: str) -> None:
        radius, shown = self.radius[people], spots + self.floor.origin
        _refuse(self.floor.is_solid(spots, radius), "is inside a wall", shown, where)
        if self.together:
            overlapping = self._on_somebody(spots, radius) | _on_earlier(spots, radius)
            _refuse(overlapping, "overlaps another", shown, where)
        self.position[people] = spots

    def scatter(self, people: np.ndarray, area: shapely.Geometry, rng: np.random.Generator) -> bool:
        """Place people by random sequential addition, many tries at once. Return if all fit."""
        covered = np.pi * np.sum(self.radius[people] ** 2) if self.together else 0
        if len(people) > 1 and covered > RANDOM_PACKING * area.buffer(self.radius.max()).area:
            return False
        for _ in range(SCATTERINGS):
            self.position[people] = np.nan
            left_over = self._add_until_stuck(people, area, rng)
            if not 0 < left_over <= NEAR_MISS:
                break
        return not left_over

    def _add_until_stuck(
        self, people: np.ndarray, area: shapely.Geometry, rng: np.random.Generator
    ) -> int:
        """Return how many people found no place."""
        fruitless = 0
        while len(people):
            placed = self._try_spots(people, area, rng)
            # Far from done and hardly advancing counts as stuck, so that refusal is quick.
            fruitless += len(placed) <= len(people) // 100
            if fruitless > FRUITLESS_ROUNDS:
                break
            people = np.setdiff1d(people, placed)
        return len(people)

    def pack(self, people: np.ndarray, area: shapely.Geometry, rng: np.random.Generator) -> bool:
        """Place people on the widest staggered lattice that holds them. Return if there is one."""
        radius = self.radius[people].max()
        spacing = 2 * radius + math.sqrt(area.area / len(people))
        while spacing > 2 * radius:
            for spots in _lattices(area, spacing, inset=(radius + spacing / 2) / 2):
                if len(spots) >= len(people):
                    sizes = np.full(len(spots), radius)
                    free = ~self.floor.is_solid(spots, sizes) & ~self._on_somebody(spots, sizes)
                    if free.sum() >= len(people):
                        self.position[people] = rng.choice(spots[free], len(people), replace=False)
                        return True
            spacing *= LATTICE_TIGHTENING
        return False

    def _try_spots(
        self, people: np.ndarray, area: shapely.Geometry, rng: np.random.Generator
    ) -> np.ndarray:
        who = np.tile(people, -(-max(FEWEST_TRIES, len(self.radius) // 4) // len(people)))
        spots = uniform_in(area, len(who), rng).round(DECIMALS)
        clear = np.ones(len(who), bool)
        if self.together:
            clear = ~self._on_somebody(spots, self.radius[who])
        clear[clear] = ~self.floor.is_solid(spots[clear], self.radius[who[clear]])
        who, first = np.unique(who[clear], return_index=True)
        spots = spots[clear][first]
        apart = ~_on_earlier(spots, self.radius[who]) if self.together else slice(None)
        self.position[who[apart]] = spots[apart]
        return who[apart]

    def _on_somebody(self, spots: np.ndarray, radius: np.ndarray) -> np.ndarray:
        placed = ~np.isnan(self.position[:, 0])
        pairs = scipy.spatial.KDTree(spots).sparse_distance_matrix(
            scipy.spatial.KDTree(self.position[placed]),
            2 * self.radius.max(),
            output_type="ndarray",
        )
        touching = pairs["v"] < radius[pairs["i"]] + self.radius[placed][pairs["j"]]
        return np.isin(np.arange(len(spots)), pairs["i"][touching])


def _lattices(area: shapely.Geometry, spacing: float, inset: float) -> Iterator[np.ndarray]:
    """Yield lattices of staggered rows that span the area, with points `spacing` apart or more.

    In a narrow area, one more row with longer gaps can hold more than equilateral triangles do.
    """
    west, south, east, north = area.bounds
    height = max(north - south - 2 * inset, 0)
    fewest = int(height / (spacing * math.sqrt(0.75)))
    for gaps in (fewest, fewest + 1):
        rise = min(height / gaps, spacing) if gaps else spacing
        if gaps > 1 and 2 * rise < spacing:
            continue
        pitch = max(spacing, 2 * math.sqrt(spacing**2 - rise**2))
        x, row = np.meshgrid(np.arange(west + inset, east, pitch), np.arange(gaps + 1))
        y = (south + north) / 2 + (row - gaps / 2) * height / max(gaps, 1)
        spots = np.column_stack([(x + row % 2 * pitch / 2).ravel(), y.ravel()])
        yield spots[shapely.contains_xy(area, spots)].round(DECIMALS)


def _on_earlier(spots: np.ndarray, radius: np.ndarray) -> np.ndarray:
    """Flag each disc that overlaps one before it."""
    i, j = (
        scipy.spatial.KDTree(spots).query_pairs(2 * radius.max(initial=0), output_type="ndarray").T
    )
    touching = np.linalg.norm(spots[i] - spots[j], axis=1) < radius[i] + radius[j]
    return np.isin(np.arange(len(spots)), j[touching])


def uniform_in(area: shapely.Geometry, count: int, rng: np.random.Generator) -> np.ndarray:
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(area))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    sizes = shapely.area(triangles)
    chosen = corners[rng.choice(len(sizes), count, p=sizes / sizes.sum())]
    return np.einsum("nc,ncd->nd", rng.dirichlet(np.ones(3), count), chosen)
