"""The walls and exits of a lab run, as the file of `replay --walls` gives them."""

from contextlib import suppress
from pathlib import Path
from typing import Self

import shapely
from pydantic import model_validator

from pedlaw.crowd.scenario.schema import (
    Area,
    Line,
    Polyline,
    Scenario,
    Speed,
    floor_shape,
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

    floor: str | None = None
    walls: tuple[Polyline, ...] = ()
    obstacles: tuple[Area, ...] = ()
    exits: tuple[Line, ...] = ()
    speed: Speed = Speed()
    flow: Line | None = None

    def outlines(self) -> shapely.MultiLineString:
        """Return every line that people cannot cross."""
        place = self.model_dump(include={"floor", "walls", "obstacles"})
        return shapely.MultiLineString(Scenario.model_construct(**place).outlines())

    @model_validator(mode="after")
    def _is_a_place(self) -> Self:
        if not (self.floor or self.walls or self.obstacles or self.exits):
            raise ValueError("give walls, obstacles, a floor or exits")
        if self.floor:
            floor_shape(self.floor)
        return self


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
        exits = [line for group in scene.groups for line in group.exits or group.route[-1:]]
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
