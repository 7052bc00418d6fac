"""The benchmark's twenty recorded scenes, as the file of its suite lists them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from pedlaw.comparison.geometry import SceneGeometry, load_geometry
from pedlaw.crowd.scenario.schema import Speed
from pedlaw.support.locations import RESOURCES
from pedlaw.support.validation import Checked, read_yaml
from pedlaw.trajectories.known_files import known_reading

VERSION = 1
SUITE = RESOURCES / f"suites/version{VERSION}.yaml"
TRAINING, TEST = "training", "test"
KINDS = {
    "street": "Street",
    "one_way": "One-way",
    "two_way": "Two-way",
    "bottleneck": "Bottleneck",
}


class BenchmarkScene(Checked):
    """An entry of the suite. `speed` takes the place of the free speeds of its `walls`."""

    file: str
    kind: str
    split: Literal["training", "test"]
    walls: Path | None = None
    speed: Speed | None = None

    def files(self) -> list[str]:
        """Return the paths in `resources/sources.yaml`: the tracks, then any homography."""
        return [*filter(None, [self.file, known_reading(self.file).get("homography")])]

    def reading(self, locate: Callable[[str], Any]) -> dict[str, Any]:
        """Return the arguments of `read_trajectories`. `locate` gives a named file's path."""
        options = known_reading(self.file)
        options = {key: options[key] for key in options if key not in ("flow", "labels")}
        return options | dict(
            zip(["source", "homography"], map(locate, self.files()), strict=False)
        )

    def geometry(self) -> SceneGeometry | None:
        """Return the walls, exits and free speeds; None in an open scene."""
        if not self.walls:
            return None
        geometry = load_geometry(SUITE.parent / self.walls)
        return geometry.model_copy(update={"speed": self.speed or geometry.speed})


class _Suite(Checked):
    scenes: dict[str, BenchmarkScene]


SCENES = _Suite.check(read_yaml(SUITE), source=str(SUITE)).scenes


def scene_names(split: str) -> list[str]:
    return [name for name, scene in SCENES.items() if scene.split == split]


def scene_facts(name: str) -> dict[str, Any]:
    """Return all that the data files say of a scene, so that a change to them can be noticed."""
    scene, geometry = SCENES[name], SCENES[name].geometry()
    facts = {"kind": scene.kind, "number": list(SCENES).index(name), "reading": scene.reading(str)}
    return facts | {"geometry": geometry and geometry.model_dump()}
