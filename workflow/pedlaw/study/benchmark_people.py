"""A suite's recordings: read from wherever they lie and, outside the workflow, measured once."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import platformdirs
from pyarrow import ArrowException

from pedlaw.comparison.benchmark import store_people, stored_scene
from pedlaw.comparison.benchmark_scenes import BenchmarkScene, Suite, blaming, with_keys
from pedlaw.comparison.scoring import ScoredScene
from pedlaw.comparison.validity import wall_reason
from pedlaw.pipeline.archives import unpack
from pedlaw.pipeline.freshness import digest_of_contents, digest_of_values
from pedlaw.pipeline.local_copies import local_copies
from pedlaw.pipeline.sources import read_sources
from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike
from pedlaw.support.notes import WarningNote, notes_about, reading_warnings_in
from pedlaw.support.provenance import record_inputs
from pedlaw.support.workers import parallel_map
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.table import Trajectories

ENOUGH_REPEATS = 4  # so that each half has two


def read_people(scene: BenchmarkScene, pinned: Mapping[str, PathLike]) -> list[Trajectories]:
    """Return the recording of each repeat. `pinned` tells where the study's own files lie."""
    recordings = []
    with blaming(f"{scene.origin}.file"), TemporaryDirectory() as folder:
        for reading in map(dict, scene.readings):
            for key in ("source", "homography"):
                if isinstance(reading.get(key), str):
                    reading[key] = pinned[reading[key]]
            if member := reading.pop("member", None):
                [reading["source"]] = unpack(reading["source"], [member], folder)
            recordings.append(read_trajectories(**reading))
    return recordings


def doubts_about(scene: ScoredScene) -> list[str]:
    """Return the warnings that a user's scene was misread, or is no good test."""
    doubts, repeats = reading_warnings_in(scene.plan.recording.notes), len(scene.plans)
    if 1 < repeats < ENOUGH_REPEATS:
        few = f"From only {repeats} repeats, the sampling noise is very rough"
        doubts.append(WarningNote(f"{few}; give {ENOUGH_REPEATS} or more."))
    else:
        advice = "Check that its repeats are of one experiment." if repeats > 1 else None
        doubts += scene.reference.doubts(advice)
    for reason in filter(None, (wall_reason(p.recording, p.geometry) for p in scene.plans)):
        doubts.append(WarningNote(f"The recording {reason}; check its walls."))
    return notes_about(scene.name, dict.fromkeys(map(with_keys, doubts)))


def scene_loader(suite: Suite, names: Sequence[str], seed: int) -> Callable[[str], ScoredScene]:
    """Fetch the scenes' recordings, and return a function that loads one of them.

    What it measures of the people is kept, under the name of the code and the data that made it.
    """
    pins = {source.path: source for sources in read_sources(None).values() for source in sources}
    needed = dict.fromkeys(path for name in names for path in suite.scenes[name].pinned_files)
    files = local_copies([pins[path] for path in needed], _cache_folder() / "raw")
    walls = (file for name in names for file in suite.scenes[name].wall_files)
    record_inputs(suite.file, *files.values(), *walls)
    folder = _cache_folder() / code_digest(Path(__file__))

    def load(name: str) -> ScoredScene:
        scene = suite.scenes[name]
        contents = [pins[path].sha256 for path in scene.pinned_files]
        digest = digest_of_values(scene.facts(), contents, digest_of_contents(scene.own_files))
        kept = folder / f"{name}-{digest}.parquet", folder / f"{name}-{digest}.npz"
        with suppress(OSError, PedlawError, ArrowException):  # not yet measured, or damaged
            return stored_scene(scene, *kept, seed)
        store_people(scene, read_people(scene, files), *kept)
        return stored_scene(scene, *kept, seed)

    return load


def load_scenes(
    suite: Suite, names: Sequence[str], seed: int = 0, cores: int = 1
) -> list[ScoredScene]:
    with parallel_map(scene_loader(suite, names, seed), cores) as load_all:
        return list(load_all(names))


def _cache_folder() -> Path:
    folder = platformdirs.user_cache_path("pedlaw") / "benchmark"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        return folder
    return Path(_folder_of_this_process().name)


@cache
def _folder_of_this_process() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="pedlaw-benchmark-")
