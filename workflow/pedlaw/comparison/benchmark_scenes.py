"""A suite: the recorded scenes of a benchmark, as its YAML file lists them."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from pedlaw.comparison.geometry import SceneGeometry, geometry_file, geometry_files, load_geometry
from pedlaw.crowd.scenario.schema import Speed, scenario_names
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike
from pedlaw.support.locations import RESOURCES
from pedlaw.support.notes import reworded
from pedlaw.support.validation import Checked, matching, read_yaml
from pedlaw.trajectories.known_files import known_reading
from pedlaw.trajectories.options import CHECKS
from pedlaw.trajectories.source import input_files

VERSION = 1
BUILT_IN, DEFAULT_SUITE = RESOURCES / "suites", f"version{VERSION}"
TRAINING, TEST = "training", "test"
INDEX = "scenes.csv"
READING = [name for name in CHECKS if name != "labels"]
# It names files, and is a wildcard of the workflow.
NAME = r"\w([\w.-]{0,58}\w)?"
NAME_IN_WORDS = "up to 60 letters, digits and _, with - or . between them"
Name = Annotated[str, matching(NAME, NAME_IN_WORDS)]


class _Entry(Checked):
    """A scene as the file has it. `CHECKS` knows what each reading option may be."""

    file: Any
    kind: Name
    split: Literal["training", "test"]
    walls: str | None = None
    speed: Speed | None = None
    fps: Any = None
    unit: Any = None
    format: Any = None
    columns: Any = None
    homography: Any = None
    scale: Any = None
    where: Any = None
    scene: Any = None
    join: bool | None = None
    start: Any = None
    end: Any = None
    area: Any = None
    prefer_stated: bool | None = None


class _SuiteFile(Checked):
    scenes: dict[Name, _Entry] = Field(min_length=1)


@dataclass(frozen=True, eq=False)
class BenchmarkScene:
    """A scene, with the arguments of `read_trajectories` for each of its repeats.

    In these `readings`, a user's file is a Path, and one of sources.yaml is its name there. A
    `member` is a file in the archive that is the `source`.
    """

    name: str
    kind: str
    split: str
    number: int
    origin: str  # the suite's file and the scene's key, with which an error begins
    readings: list[dict[str, Any]]
    geometry: SceneGeometry | None
    wall_files: list[Path]

    @property
    def run_names(self) -> list[str]:
        """The name of each run that a simulator makes of the scene."""
        repeats = range(1, len(self.readings) + 1)
        return [f"{self.name}-{n}" for n in repeats] if len(repeats) > 1 else [self.name]

    @property
    def pinned_files(self) -> list[str]:
        return [file for file in self._named() if isinstance(file, str)]

    @property
    def own_files(self) -> list[Path]:
        return input_files([file for file in self._named() if isinstance(file, Path)])

    def facts(self) -> str:
        """Return all that the data files say of the scene, so that a change can be noticed."""
        geometry = self.geometry and self.geometry.model_dump()
        return repr([self.name, self.number, self.readings, geometry])

    def _named(self) -> list[Any]:
        named = (reading.get(key) for reading in self.readings for key in ("source", "homography"))
        return [*dict.fromkeys(file for file in named if isinstance(file, str | Path))]


@dataclass(frozen=True, eq=False)
class Suite:
    file: Path
    scenes: dict[str, BenchmarkScene]

    @property
    def name(self) -> str:
        return self.file.stem

    @property
    def is_built_in(self) -> bool:
        return self.file.parent == BUILT_IN

    @property
    def inputs(self) -> list[Path]:
        """The files that a user's suite consists of."""
        named = (file for s in self.scenes.values() for file in (*s.own_files, *s.wall_files))
        return [] if self.is_built_in else [*dict.fromkeys([self.file, *named])]

    def names(self, split: str) -> list[str]:
        return [name for name, scene in self.scenes.items() if scene.split == split]

    def chosen(self, scenes: str | Iterable[str] | None) -> list[str]:
        """Return the scenes that `--scenes` names, in the suite's order."""
        if scenes is None:
            return list(self.scenes)
        words, chosen = scenes.split(",") if isinstance(scenes, str) else scenes, set()
        for word in [str(word).strip() for word in words] or [""]:
            if not (found := [word] if word in self.scenes else self.names(word)):
                known = [*filter(self.names, (TRAINING, TEST)), f"or {', '.join(self.scenes)}"]
                raise PedlawError(f"--scenes {word}: write {', '.join(known)}")
            chosen.update(found)
        return [name for name in self.scenes if name in chosen]


def kind_title(kind: str) -> str:
    words = kind.replace("_way", "-way").replace("_", " ")
    return words[0].upper() + words[1:]


def with_keys(message: str) -> str:
    """Return a note or an error with a suite's keys in place of the flags that it advises."""
    return reworded(message, re.sub(rf"(?<![\w/-])--({'|'.join(READING)})\b", r"`\1`", message))


@contextmanager
def blaming(origin: str) -> Iterator[None]:
    """Put a place in a suite before any error."""
    try:
        yield
    except PedlawError as error:
        raise type(error)(f"{origin}: {with_keys(str(error))}") from None
    except OSError as error:
        raise PedlawError(f"{origin}: {error.strerror}") from None


def load_suite(name_or_path: PathLike | None = None) -> Suite:
    """Return a built-in suite, by default version 1, or that of a YAML file."""
    given = DEFAULT_SUITE if name_or_path is None else os.fspath(name_or_path)
    built_in = sorted(file.stem for file in BUILT_IN.glob("*.yaml"))
    file = BUILT_IN / f"{given}.yaml" if given in built_in else Path(given)
    if not os.path.lexists(file):
        raise PedlawError(f"{given}: is no file, and no built-in suite ({', '.join(built_in)})")
    entries = _SuiteFile.check(read_yaml(file), source=str(file)).scenes
    scenes = {name: _scene(file, name, entries[name], n) for n, name in enumerate(entries)}
    taken = dict.fromkeys((TRAINING, TEST), "--scenes") | {INDEX: "the export"}
    for scene in scenes.values():
        for name in {scene.name, *scene.run_names}:
            if user := taken.get(name.casefold()):  # some file systems ignore case
                raise PedlawError(f"{scene.origin}: {user} uses the name {name}; choose another")
            taken[name.casefold()] = f"the scene {scene.name}"
    return Suite(file, scenes)


def _scene(suite: Path, name: str, entry: _Entry, number: int) -> BenchmarkScene:
    origin, folder = f"{suite}: scenes.{name}", suite.parent
    options = entry.model_dump(include={*READING}, exclude_none=True)
    if isinstance(options.get("homography"), str):
        options["homography"] = folder / options["homography"]
    for key, value in options.items():
        with blaming(f"{origin}.{key}"):
            CHECKS[key](value)
    with blaming(f"{origin}.file"):
        readings = [reading | options for reading in _readings(entry.file, folder)]
    geometry, wall_files = None, []
    if entry.walls is not None:
        with blaming(f"{origin}.walls"):
            walls = _walls(entry.walls, folder)
            geometry, wall_files = load_geometry(walls), geometry_files(walls)
    elif len(readings) > 1 or entry.speed:
        geometry = SceneGeometry.model_construct()  # open ground
    if geometry and entry.speed:
        geometry = geometry.model_copy(update={"speed": entry.speed})
    return BenchmarkScene(
        name, entry.kind, entry.split, number, origin, readings, geometry, wall_files
    )


def _walls(name: str, folder: Path) -> PathLike:
    """Return a file beside the suite, or else the name of built-in walls or of a scenario."""
    is_built_in = geometry_file(name) != Path(name) or name in scenario_names()
    return name if is_built_in and not (folder / name).is_file() else folder / name


def _readings(files: Any, folder: Path) -> list[dict[str, Any]]:
    """Return how to read each repeat: a file beside the suite, or else one that pedlaw fetches."""
    names = files if isinstance(files, list) else [files]
    if not all(isinstance(name, str) and name for name in names):
        raise PedlawError(f"must be a path, or a list of them, not {files!r:.40}")
    if isinstance(files, list) and not 2 <= len({*map(os.path.normpath, names)}) == len(names):
        raise PedlawError("a list of repeats needs two or more files, and each only once")
    readings: list[dict[str, Any]] = []
    for name in names:
        if os.path.lexists(folder / name):
            readings.append({"source": folder / name})
        elif known := known_reading(name):
            reading = {key: known[key] for key in READING if key in known}
            reading["source"] = known.get("archive", name)
            readings += [reading | {"member": m} for m in known.get("members", ())] or [reading]
        else:
            raise PedlawError(f"{folder / name}: no such file; paths are relative to the suite")
    return readings
