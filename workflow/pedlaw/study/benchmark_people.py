"""The benchmark's recordings outside the workflow: fetched like the study's, and measured once."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import platformdirs
from pyarrow import ArrowException

from pedlaw.comparison.benchmark import store_people, stored_scene
from pedlaw.comparison.benchmark_scenes import SCENES, scene_facts
from pedlaw.comparison.scoring import ScoredScene
from pedlaw.pipeline.local_copies import local_copies
from pedlaw.pipeline.sources import read_sources
from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError
from pedlaw.support.workers import parallel_map
from pedlaw.trajectories.reading import read_trajectories


def scene_loader(names: Sequence[str], seed: int) -> Callable[[str], ScoredScene]:
    """Fetch the scenes' recordings, and return a function that loads one of them.

    What it measures of the people is kept, under the name of the code and the data that made it.
    """
    pins = {source.path: source for sources in read_sources(None).values() for source in sources}
    needed = {name: [pins[path] for path in SCENES[name].files()] for name in names}
    files = local_copies([*chain(*needed.values())], _cache_folder() / "raw")
    folder = _cache_folder() / code_digest(Path(__file__))

    def load(name: str) -> ScoredScene:
        facts = repr([scene_facts(name), needed[name]]).encode()
        stem = f"{name}-{hashlib.sha256(facts).hexdigest()[:16]}"
        kept = folder / f"{stem}.parquet", folder / f"{stem}.npz"
        with suppress(OSError, PedlawError, ArrowException):  # not yet measured, or damaged
            return stored_scene(*kept, seed)
        store_people(name, read_trajectories(**SCENES[name].reading(files.get)), *kept)
        return stored_scene(*kept, seed)

    return load


def load_scenes(names: Sequence[str], seed: int = 0, cores: int = 1) -> list[ScoredScene]:
    with parallel_map(scene_loader(names, seed), cores) as load_all:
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
