"""The scenario file: walls, groups of people with their routes, and what to observe."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

import numpy as np
import shapely
from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, model_validator

from pedlaw.crowd.scenario.draws import Premovement, Time
from pedlaw.crowd.scenario.draws import Speed as Speed
from pedlaw.crowd.scenario.limits import MAX_COORDINATE, MAX_PEOPLE, MAX_WALL_SEGMENTS
from pedlaw.crowd.scenario.shapes import as_wkt, listed, shaped
from pedlaw.crowd.scenario.variables import choose_values, substitute
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike
from pedlaw.support.locations import RESOURCES
from pedlaw.support.validation import Checked, read_yaml

BUILT_IN = RESOURCES / "scenarios"
SHORTEST_SEGMENT = 1e-6  # m
MAX_EXIT_EDGES = 10_000
ENTRY_NAMES = {
    **{"groups": "group", "people": "person", "positions": "position", "route": "waypoint line"},
    **{"exits": "exit", "walls": "wall", "obstacles": "obstacle", "itinerary": "waypoint"},
}

Coordinate = Annotated[float, Field(ge=-MAX_COORDINATE, le=MAX_COORDINATE)]
Point = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(shaped("point"))]
Velocity = Annotated[float, Field(ge=-20, le=20)]


def polygon(corners: Sequence[Point]) -> shapely.Polygon:
    """Return the rectangle with two opposite corners, or the polygon with three or more."""
    if len(corners) == 2:
        return shapely.box(*shapely.MultiPoint(corners).bounds)
    return shapely.Polygon(corners)


def _has_length(points: Sequence[Point]) -> Sequence[Point]:
    for (ax, ay), (bx, by) in pairwise(points):
        if abs(bx - ax) + abs(by - ay) < SHORTEST_SEGMENT:
            raise ValueError(f"the point ({ax:g}, {ay:g}) is given twice in a row")
    return points


def _has_area(corners: Sequence[Point]) -> Sequence[Point]:
    shape = polygon(corners)
    if not shape.is_valid or shape.area == 0:
        raise ValueError("the outline crosses itself or encloses nothing")
    return corners


def _is_exit(points: Sequence[Point]) -> Sequence[Point]:
    return points if len(points) == 2 else _has_area(points)


def edges_of(way_out: Sequence[Point]) -> list[tuple[Point, Point]]:
    """Return the lines by which an exit is entered: the line itself, or the edges of an area."""
    closed = len(way_out) == 2 or way_out[0] == way_out[-1]
    return list(pairwise(way_out if closed else [*way_out, way_out[0]]))


def floor_shape(text: str) -> shapely.Geometry:
    """Return the polygon or polygons of a floor plan in WKT."""
    try:
        with np.errstate(all="ignore"):
            parts = shapely.get_parts(shapely.get_parts(shapely.from_wkt(text)))
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        raise ValueError(f"neither WKT nor the name of a .wkt file ({error!s:.80})") from None
    if not len(parts) or any(part.geom_type != "Polygon" or part.is_empty for part in parts):
        raise ValueError("the WKT must hold polygons, and nothing else")
    if not (np.abs(shapely.get_coordinates(parts)) <= MAX_COORDINATE).all():
        raise ValueError(f"a coordinate is not between ±{MAX_COORDINATE:g}")
    for part in parts[~shapely.is_valid(parts)]:
        raise ValueError(f"not a valid polygon: {shapely.is_valid_reason(part)}")
    return shapely.force_2d(shapely.union_all(parts))


def _is_floor(text: str) -> str:
    floor_shape(text)
    return text


_Path = Annotated[tuple[Point, ...], AfterValidator(_has_length)]
Line = Annotated[tuple[Point, Point], AfterValidator(_has_length), BeforeValidator(shaped("line"))]
Polyline = Annotated[_Path, BeforeValidator(shaped("wall"))]
Area = Annotated[_Path, AfterValidator(_has_area), BeforeValidator(shaped("area"))]
Exit = Annotated[_Path, AfterValidator(_is_exit), BeforeValidator(shaped("exit"))]
Exits = Annotated[tuple[Exit, ...], Field(max_length=1000), BeforeValidator(listed)]
Walls = Annotated[tuple[Polyline, ...], BeforeValidator(listed)]
Obstacles = Annotated[tuple[Area, ...], BeforeValidator(listed)]
FloorPlan = Annotated[str, AfterValidator(_is_floor), BeforeValidator(as_wkt)]


class Person(Checked):
    """Somebody who enters at a given place, `time` and `velocity`, and may leave at `until`.

    An `itinerary` of knots (t, x, y) steers them in place of gates. `speed` replaces the group's.
    """

    position: Point
    time: Time = 0.0
    velocity: tuple[Velocity, Velocity] | None = None
    until: Time | None = None
    speed: float | None = Field(default=None, ge=0, le=10)
    itinerary: tuple[tuple[float, Coordinate, Coordinate], ...] = ()

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.until is not None and self.until < self.time:
            raise ValueError("until is earlier than time")
        if any(later[0] <= knot[0] for knot, later in pairwise(self.itinerary)):
            raise ValueError("the itinerary's times must rise")
        return self


class Group(Checked):
    """People who share a start and a goal: the lines of `route` in turn, then one of `exits`."""

    name: str
    count: int | None = Field(default=None, ge=1, le=MAX_PEOPLE)
    start: Area | None = None
    positions: Annotated[tuple[Point, ...], BeforeValidator(listed)] = ()
    speed: Speed = Speed()
    route: Annotated[tuple[Line, ...], BeforeValidator(listed)] = ()
    exits: Exits = ()
    people: tuple[Person, ...] = ()
    packed: bool = False  # on a lattice, which holds more than random places do
    delay: Time = 0.0
    premovement: Premovement | None = None
    rate: float | None = Field(default=None, ge=1e-6)  # people/s
    wait: bool = True  # while one's place is taken
    catch_up: float = Field(default=3.0, ge=0.01)  # s in which to regain an itinerary

    @property
    def size(self) -> int:
        return self.count or len(self.positions) or len(self.people)

    @property
    def gates(self) -> tuple[tuple[Point, Point], ...]:
        """The waypoint lines, and then the lines and edges of the exits."""
        return (*self.route, *(edge for way_out in self.exits for edge in edges_of(way_out)))

    @property
    def ways_out(self) -> tuple[tuple[Point, ...], ...]:
        """The exits or, if there are none, the last line of the route."""
        return self.exits or self.route[-1:]

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        starts = bool(self.start) + bool(self.positions) + bool(self.people)
        if starts != 1 or bool(self.count) != bool(self.start):
            raise ValueError("give either count and start, or positions, or people")
        if len(self.gates) > MAX_EXIT_EDGES:
            raise ValueError(
                f"the route and exits have more than {MAX_EXIT_EDGES:,} lines and edges"
            )
        if self.packed and (self.rate or not self.start):
            raise ValueError("packed needs count and start, and no rate")
        if self.people and self.rate:
            raise ValueError("people have their own times, and take no rate")
        if self.gates and any(person.itinerary for person in self.people):
            raise ValueError("give either a route or exits, or itineraries")
        if self.premovement and not self.gates:
            raise ValueError("premovement needs a route or exits")
        if self.gates and self.speed.mean == 0:
            raise ValueError("people of speed 0 stand, and take no route or exits")
        return self


class Arch(Checked):
    door: Line


class Band(Checked):
    """An area in which people walk along `direction`, in degrees from the x axis."""

    area: Area
    direction: float = 0.0


class Stripes(Checked):
    area: Area


class Rotation(Checked):
    centre: Point
    last: float = Field(default=20.0, gt=0)


class Observe(Checked):
    flow: Line | None = None
    arch: Arch | None = None
    lanes: Band | None = None
    layers: Band | None = None
    stripes: Stripes | None = None
    rotation: Rotation | None = None


class Still(Checked):
    """The moment and the part of the floor that pictures show, and when an animation ends."""

    time: float | None = Field(default=None, ge=0)
    view: Area | None = None
    until: float | None = Field(default=None, gt=0)


class Scenario(Checked):
    """A floor with groups of people, in metres and seconds, which `simulate` runs.

    It takes the keys of a scenario file. Shapely geometry serves wherever a point, a line or an
    area does. Bad input raises `PedlawError`.

    Attributes:
        duration: The time limit.
        groups: A dictionary for each group, with its `name`, `count`, `start` and `exits`.
        floor: The walkable area: a shapely polygon, WKT, or PedPy's `WalkableArea`.
        walls: Lines of no thickness.
        obstacles: Solid areas.
        beyond_exits: How far people who have left by a door walk on, and are felt by the others.
        check_drawing: Whether to warn of likely mistakes in the drawing.
        observe: What to measure, such as `{"flow": line}`.
        variables: The values that a file's variables had.

    Example:
        >>> door = shapely.LineString([(4.4, 0), (5.6, 0)])
        >>> people = {"name": "all", "count": 30, "start": shapely.box(1, 3, 9, 9), "exits": [door]}
        >>> room = pedlaw.Scenario(duration=90, floor=shapely.box(0, 0, 10, 10), groups=[people])
        >>> pedlaw.simulate(room).exits
        [30]
    """

    entry_names: ClassVar[Mapping[str, str]] = ENTRY_NAMES

    name: str = "scenario"
    duration: float = Field(gt=0)
    variables: dict[str, float] = Field(default_factory=dict)
    floor: FloorPlan | None = None
    walls: Walls = ()
    obstacles: Obstacles = ()
    groups: tuple[Group, ...] = Field(min_length=1)
    beyond_exits: float = Field(default=3.0, ge=0, le=10)
    check_drawing: bool = True
    observe: Observe = Observe()
    still: Still = Still()

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise PedlawError(self._faults_in(error, keys)) from None

    @property
    def size(self) -> int:
        return sum(group.size for group in self.groups)

    def outlines(self) -> list[Sequence[Point]]:
        """Return every line that people cannot cross: walls, and edges of obstacles and floor."""
        rings = [polygon(area).exterior for area in self.obstacles]
        if self.floor:
            rings += list(shapely.get_rings(shapely.get_parts(floor_shape(self.floor))))
        return [*self.walls, *(list(ring.coords) for ring in rings)]

    def gates(self) -> list[tuple[Point, Point]]:
        """Return the waypoint lines and exits of every group in turn."""
        return [gate for group in self.groups for gate in group.gates]

    def exits(self) -> list[tuple[Point, ...]]:
        """Return the groups' ways out in the order in which they are first named, each once."""
        found: dict[frozenset[Point], tuple[Point, ...]] = {}
        for way_out in (way_out for group in self.groups for way_out in group.ways_out):
            found.setdefault(frozenset(way_out), way_out)
        return list(found.values())

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.size > MAX_PEOPLE:
            raise ValueError(f"{self.size:,} people, past the limit of {MAX_PEOPLE:,}")
        segments = sum(len(outline) - 1 for outline in self.outlines())
        if segments > MAX_WALL_SEGMENTS:
            raise ValueError(f"{segments:,} wall segments, past the limit of {MAX_WALL_SEGMENTS:,}")
        if len({group.name for group in self.groups}) < len(self.groups):
            raise ValueError("groups: two have the same name")
        if (self.observe.lanes or self.observe.stripes) and len(self.groups) != 2:
            raise ValueError("observe: lanes and stripes need exactly two groups")
        return self


def scenario_names() -> list[str]:
    return sorted(path.stem for path in BUILT_IN.glob("*.yaml"))


def load_scenario(
    name_or_path: PathLike | Scenario, variables: Mapping[str, Any] | None = None
) -> Scenario:
    """Read a built-in scenario or a YAML file, with `variables` in place of their defaults."""
    if isinstance(name_or_path, Scenario):
        if variables:
            raise PedlawError(f"{name_or_path.name}: is loaded; give variables to load_scenario")
        return name_or_path
    source = str(name_or_path)
    path, document = _read(name_or_path)
    values = choose_values(document.pop("variables", None) or {}, variables or {}, source=source)
    document = substitute(document, values, source=source)
    if floor_file := _floor_file(document, path):
        try:
            document["floor"] = floor_file.read_text(encoding="utf-8-sig", errors="replace")
        except OSError as error:
            raise PedlawError(f"{source}: floor: {floor_file}: {error.strerror}") from None
    document = {str(key): value for key, value in document.items()}
    return Scenario.check({"name": path.stem, "variables": values} | document, source=source)


def declared_variables(name_or_path: PathLike) -> list[str]:
    declared = _read(name_or_path)[1].get("variables")
    return [*map(str, declared)] if isinstance(declared, Mapping) else []


def scenario_inputs(name_or_path: PathLike) -> list[Path]:
    """Return the files that loading the scenario reads."""
    path, document = _read(name_or_path)
    return [*filter(None, [path, _floor_file(document, path)])]


def _read(name_or_path: PathLike) -> tuple[Path, dict[str, Any]]:
    source = str(name_or_path)
    is_built_in = isinstance(name_or_path, str) and source in scenario_names()
    path = BUILT_IN / f"{source}.yaml" if is_built_in else Path(name_or_path)
    if not path.suffix and not path.is_file():
        known = ", ".join(scenario_names())
        raise PedlawError(f"{source}: neither a file nor a built-in scenario ({known})")
    document = read_yaml(path)
    if not isinstance(document, dict):
        raise PedlawError(f"{source}: not a scenario; it needs the keys duration and groups")
    return path, document


def _floor_file(document: Mapping[str, Any], path: Path) -> Path | None:
    floor = str(document.get("floor"))
    return path.parent / floor if floor.lower().endswith(".wkt") else None
