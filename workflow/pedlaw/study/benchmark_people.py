"""The benchmark's recordings outside the workflow: fetched like the study's, and measured once."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import platformdirs
from pyarrow import ArrowException

from pedlaw.comparison.benchmark import store_people, stored_scene
from pedlaw.comparison.benchmark_scenes import SCENES
from pedlaw.comparison.scoring import ScoredScene
from pedlaw.pipeline.settings.measurement import Data
from pedlaw.pipeline.sources import RAW, Source, how_to_supply, mirror_folder, read_sources
from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import STUDY
from pedlaw.support.validation import read_yaml
from pedlaw.support.workers import parallel_map
from pedlaw.trajectories.reading import read_trajectories


def scene_loader(names: Sequence[str], seed: int) -> Callable[[str], ScoredScene]:
    """Fetch the scenes' recordings, and return a function that loads one of them.

    What it measures of the people is kept, under the name of the code and the file that made it.
    """
    pins = {source.path: source for sources in read_sources(None).values() for source in sources}
    files = _fetched([pins[path] for name in names for path in SCENES[name].files()])
    folder = _cache_folder() / code_digest(Path(__file__))

    def load(name: str) -> ScoredScene:
        stem = "-".join([name, *(pins[path].sha256[:8] for path in SCENES[name].files())])
        kept = folder / f"{stem}.parquet", folder / f"{stem}.npz"
        with suppress(OSError, PedlawError, ArrowException):  # not yet measured, or damaged
            return stored_scene(*kept, seed)
        store_people(name, read_trajectories(**SCENES[name].reading(files.get)), *kept)
        return stored_scene(*kept, seed)

    return load


def load_scenes(names: Sequence[str], seed: int = 0, cores: int = 1) -> list[ScoredScene]:
    with parallel_map(scene_loader(names, seed), cores) as load_all:
        return list(load_all(names))


def _fetched(sources: Sequence[Source]) -> dict[str, Path]:
    """Return each file's checked copy: a study's in this folder, the mirror's, or a download."""
    data = Data.check(read_yaml(STUDY / "config.yaml")["data"], source="config.yaml")
    mirror, downloads = mirror_folder(data.mirror), _cache_folder() / "raw"
    files = {}
    for source in sources:
        copies = (folder / source.path for folder in (RAW, mirror, downloads))
        if copy := next((file for file in copies if file.is_file() and source.matches(file)), None):
            files[source.path] = copy
    absent = [source for source in sources if source.path not in files]
    if not absent:
        return files
    from pedlaw.pipeline.download import fetch, obstacles  # slow to import

    if missing := obstacles(absent, retries=data.retries, timeout=data.timeout_seconds):
        path, cause = next(iter(missing.items()))
        raise PedlawError(
            f"{len(missing)} of the benchmark's files could not be had, such as {path} ({cause}). "
            f"{how_to_supply(mirror)}"
        )
    fetch(absent, downloads, mirror=mirror, retries=data.retries, timeout=data.timeout_seconds)
    return files | {source.path: downloads / source.path for source in absent}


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
