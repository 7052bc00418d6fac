"""The walls and exits of a lab run, as the file of `replay --walls` gives them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import ClassVar, Self

import numpy as np
import shapely
from pydantic import model_validator

from pedlaw.crowd.scenario.doors import is_door, pieces_of, with_doors
from pedlaw.crowd.scenario.schema import (
    ENTRY_NAMES,
    Exits,
    FloorPlan,
    Line,
    Obstacles,
    Point,
    Scenario,
    Speed,
    Walls,
    edges_of,
    load_scenario,
    scenario_inputs,
    scenario_names,
)
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike
from pedlaw.support.locations import RESOURCES
from pedlaw.support.validation import Checked, read_yaml

BUILT_IN = RESOURCES / "walls"


class SceneGeometry(Checked):
    """Walls and exits in the recording's coordinates, in metres. Flow is compared at `flow`."""

    entry_names: ClassVar[Mapping[str, str]] = ENTRY_NAMES

    floor: FloorPlan | None = None
    walls: Walls = ()
    obstacles: Obstacles = ()
    exits: Exits = ()
    speed: Speed = Speed()
    flow: Line | None = None

    def outlines(self) -> shapely.MultiLineString:
        """Return every line that people cannot cross, with a gap for each door."""
        place = self.model_dump(include={"floor", "walls", "obstacles"})
        outlines = Scenario.model_construct(**place).outlines()
        walls, lines = pieces_of(outlines), [np.array(way) for way in self.exits if len(way) == 2]
        doors = [line for line in lines if is_door(line, walls)]
        return shapely.MultiLineString(list(with_doors(walls, doors)) if doors else outlines)

    def exit_line(self, track: np.ndarray) -> np.ndarray:
        """Return the exit that a track leads to or, of an area, the edge by which it enters."""
        shapes = [*map(exit_shape, self.exits)]
        at_first, at_last = shapely.distance(shapely.points(track[[0, -1]])[:, None], shapes)
        # Of two exits that lie in one direction, both gain alike, and the nearer one was meant.
        chosen = int(np.argmax(at_first - 2 * at_last))
        edges = np.array(edges_of(self.exits[chosen]))
        if len(edges) == 1:
            return edges[0]
        spots = shapely.points(track)
        entry = spots[np.argmin(shapely.distance(spots, shapes[chosen]))]
        return edges[np.argmin(shapely.distance(entry, shapely.linestrings(edges)))]

    def whole_exit(self, line: tuple[Point, Point]) -> Sequence[Point]:
        """Return the exit area of which the line is an edge, or else the line."""
        areas = (way for way in self.exits if line in edges_of(way))
        return line if line in self.exits else next(areas, line)

    @model_validator(mode="after")
    def _is_a_place(self) -> Self:
        if not (self.floor or self.walls or self.obstacles or self.exits):
            raise ValueError("give walls, obstacles, a floor or exits")
        return self


def exit_shape(way: Sequence[Point]) -> shapely.Geometry:
    return shapely.Polygon(way) if len(way) > 2 else shapely.LineString(way)


def geometry_file(name_or_path: PathLike) -> Path:
    """Return the file's path or, if there is no such file, the study's walls of that name."""
    path, built_in = Path(name_or_path), BUILT_IN / f"{name_or_path}.yaml"
    return built_in if not path.is_file() and path.name == str(path) and built_in.exists() else path


def geometry_files(name_or_path: PathLike) -> list[Path]:
    """Return the files that `load_geometry` reads: the walls file, then those that it names."""
    path, source = geometry_file(name_or_path), str(name_or_path)
    if source in scenario_names():
        return scenario_inputs(source)
    if path.is_file() and path.suffix.lower() != ".wkt":  # a pipe can be read only once
        with suppress(PedlawError):  # `load_geometry` says what is wrong with the file
            return scenario_inputs(path)  # a walls file names its floor as a scenario does
    return [path]


def load_geometry(name_or_path: PathLike) -> SceneGeometry:
    """Read a YAML file of walls, a floor in WKT, or the walls and exits of a scenario."""
    path, source = geometry_file(name_or_path), str(name_or_path)
    if path.suffix.lower() == ".wkt":
        return SceneGeometry.check({"floor": _text_of(path)}, source=source)
    is_built_in_scenario = source in scenario_names()
    document = {} if is_built_in_scenario else read_yaml(path)
    if not isinstance(document, dict):
        raise PedlawError(f"{source}: not a file of walls; it needs a key such as walls or floor")
    if is_built_in_scenario or "groups" in document:
        scene = load_scenario(source)
        exits = scene.exits()
        document = scene.model_dump(include={"floor", "walls", "obstacles"})
        document |= {"exits": exits, "speed": scene.groups[0].speed, "flow": scene.observe.flow}
    elif (floor := str(document.get("floor"))).lower().endswith(".wkt"):
        document["floor"] = _text_of(path.parent / floor)
    return SceneGeometry.check(document, source=source)


def _text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise PedlawError(f"{path}: {error.strerror}") from None
