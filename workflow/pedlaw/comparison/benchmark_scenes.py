"""The benchmark's twenty recorded scenes: their kind, split, files and walls.

Changing any of this changes every published score, and so needs a new VERSION. The walls were
read off the tracks, none of which crosses one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pedlaw.comparison.geometry import SceneGeometry

VERSION = 1
TRAINING, TEST = "training", "test"
SPLIT = {
    "street": {
        TRAINING: ["zara02", "students003"],
        TEST: ["zara01", "seq_eth", "seq_hotel"],
    },
    "one_way": {
        TRAINING: ["uo-100-180-180", "uo-180-180-120", "uo-180-180-095"],
        TEST: ["uo-145-240-240", "uo-240-240-160", "uo-180-180-070"],
    },
    "two_way": {
        TRAINING: ["bo-360-090-090", "bot-300-085-085", "bot-360-090-090"],
        TEST: ["bot-360-120-120", "bot-300-075-075"],
    },
    "bottleneck": {TRAINING: ["b100", "b180"], TEST: ["b120", "b250"]},
}
KINDS = {
    "street": "Street",
    "one_way": "One-way",
    "two_way": "Two-way",
    "bottleneck": "Bottleneck",
}
FREE_SPEED = {"mean": 1.5, "sd": 0.18}  # m/s; the sparsest corridor runs give 1.41 to 1.52
WING = 8.0  # m of wall beside a corridor's mouth, so that no shortest way leads past the corridor
_UCY_FOLDERS = {"zara01": "zara01", "zara02": "zara02", "students003": "students03"}


@dataclass(frozen=True)
class BenchmarkScene:
    name: str
    kind: str
    split: str

    def files(self) -> list[str]:
        """Return the paths in `resources/sources.yaml`: the tracks, then any homography."""
        if folder := _UCY_FOLDERS.get(self.name):
            return [f"ucy/{folder}/annotation.vsp", f"ucy/{folder}/H.txt"]
        if self.kind == "street":
            return [f"eth/{self.name}/obsmat.txt"]
        return [f"{'juelich' if self.kind == 'bottleneck' else 'hermes'}/{self.name}.txt"]

    def reading(self, locate: Callable[[str], Any]) -> dict[str, Any]:
        """Return the arguments of `read_trajectories`. `locate` gives a named file's path."""
        source, *homography = map(locate, self.files())
        if homography:
            return {"source": source, "homography": homography[0], "format": "ucy", "fps": 25}
        if self.kind == "street":
            return {"source": source, "format": "eth", "fps": 2.5}
        fps = 25 if self.kind == "bottleneck" else 16
        return {"source": source, "fps": fps, "unit": "cm", "columns": "id frame x y"}

    def geometry(self) -> SceneGeometry | None:
        """Return the walls and exits, at the widths in cm that the name gives; None in a street."""
        match self.kind, self.name.split("-"):
            case "one_way", [_, _, width, exit_width]:
                place = _one_way(int(width) / 100, int(exit_width) / 100)
            case "two_way", [_, width, _, _]:
                place = _two_way(int(width) / 100)
            case "bottleneck", [name]:
                place = _bottleneck(int(name[1:]) / 100)
            case _:
                return None
        return SceneGeometry.check(place | {"speed": FREE_SPEED}, source=self.name)


SCENES = {
    name: BenchmarkScene(name, kind, split)
    for kind, splits in SPLIT.items()
    for split, names in splits.items()
    for name in names
}


def scene_names(split: str) -> list[str]:
    return [name for name, scene in SCENES.items() if scene.split == split]


def _one_way(width: float, exit_width: float) -> dict[str, Any]:
    left = [(-WING, 4), (0, 4), (0, -4)]
    if exit_width < width:
        left.append(((width - exit_width) / 2, -4))
    return {
        "walls": [left, [(width - x, y) for x, y in left]],
        "exits": [[(-1, -6), (width + 1, -6)]],  # where the tracks end
        "flow": [(0, 0), (width, 0)],
    }


def _two_way(width: float) -> dict[str, Any]:
    left = [(-WING, -4), (0, -4), (0, 4), (-WING, 4)]
    # People leave the picture at its corners, which lie about the corridor's centre line.
    corners = [[(1.2, 7.2), (3.4, 5.9)], [(1.4, -7.4), (3.5, -5.7)]]
    return {
        "walls": [left, [(width - x, y) for x, y in left]],
        "exits": [
            [(width / 2 + side * x, y) for x, y in line] for line in corners for side in (-1, 1)
        ],
        "flow": [(0, 0), (width, 0)],
    }


def _bottleneck(width: float) -> dict[str, Any]:
    left = [(-2.5, -8), (-2.5, 0), (-width / 2, 0), (-width / 2, 4)]
    return {
        "walls": [left, [(-x, y) for x, y in left]],
        "exits": [[(-2.5, 4.2), (2.5, 4.2)]],  # where the tracks end
        "flow": [(-width / 2, 1), (width / 2, 1)],
    }
