"""`pedlaw.benchmark`: a simulator's score on twenty recorded scenes, and their export."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import shapely
from pydantic import Field

from pedlaw.api.benchmark_result import Benchmark, SceneTracks
from pedlaw.comparison.benchmark_scenes import SCENES, TEST, TRAINING, scene_names
from pedlaw.comparison.models import Model, resolve_model
from pedlaw.comparison.scoring import Outcome, Run, ScoredScene
from pedlaw.comparison.statistics import resampled
from pedlaw.measure.settings import Seed
from pedlaw.study.benchmark_people import scene_loader
from pedlaw.support.cores import available_cores
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, atomic_outputs, write_csv, write_text
from pedlaw.support.notes import notes_about
from pedlaw.support.provenance import recorded
from pedlaw.support.validation import Checked
from pedlaw.support.workers import parallel_map
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.wording import without_options

Progress = Callable[[float], object] | None
WHAT_A_RUN_IS = "A run is a table with the columns id, time, x and y, in seconds and metres"


class _BenchmarkOptions(Checked):
    seed: Seed
    cores: int | None = Field(ge=1)


class _Judged(NamedTuple):
    outcome: Outcome
    tracks: SceneTracks | None
    notes: list[str]


@recorded
def benchmark(
    runs: PathLike | None = None,
    *,
    model: Model | None = None,
    parameters: Mapping[str, Any] | None = None,
    scenes: str | Sequence[str] | None = None,
    seed: int = 0,
    cores: int | None = None,
    progress: Progress = None,
) -> Benchmark:
    """Score a simulator on the benchmark's recorded scenes. Lower is nearer to the people.

    The recordings come from the folder that `PEDLAW_DATA` names, or are downloaded.

    Args:
        runs: A folder with your simulator's run of each scene of `export_benchmark`, as
            `SCENE.csv` or in any other format that is read: id, time, x and y on the plan's
            clock, in metres. The training scenes may be left out.
        model: In place of `runs`, any model that `replay` takes, which is run through the scenes.
        parameters: Values in place of the model's defaults, the same in all scenes.
        scenes: `"training"`, `"test"` or some scenes' names; by default all. Only the whole
            set of test scenes gives a `score`.
        seed: Of the free speeds, and of the model.
        cores: How many to use; by default all. The result is the same.
        progress: Called now and then with the fraction done.

    Returns:
        The score with its interval, its parts, and the reason for each run that is invalid.

    Raises:
        PedlawError: If an input is bad, or the recordings cannot be had.

    Example:
        >>> result = pedlaw.benchmark(model="powerlaw", parameters={"radius": 0.2})
        >>> result.score, result.kinds
        >>> pedlaw.benchmark("my_runs").save("my_score")
    """
    options = _BenchmarkOptions.check({"seed": seed, "cores": cores}, source="benchmark")
    names, notes = _chosen_scenes(scenes), []
    if (runs is None) == (model is None) or (parameters and model is None):
        raise PedlawError("benchmark: give either a folder of runs, or a model and its parameters")
    files = {} if runs is None else run_files(Path(runs))
    resolved = None if model is None else resolve_model(model)
    if resolved:
        name, values, inputs = resolved.name, resolved.checked(parameters), resolved.files
    else:
        name, values, inputs = Path(runs or "").resolve().name, {}, [*files.values()]
        if left_out := [n for n in names if n not in files and SCENES[n].split == TRAINING]:
            names = [n for n in names if n not in left_out]
            notes.append(f"{runs} has no run of the training scenes {', '.join(left_out)}.")
    load = scene_loader(names, options.seed)

    def judge(scene_name: str) -> _Judged:
        scene = load(scene_name)
        if resolved:
            return _judged(scene, scene.run(resolved, values))
        if scene_name not in files:
            return _judged(scene, f"There is no run: {scene_name}.csv is missing")
        return _judged(scene, _read(files[scene_name]))

    apart = bool(resolved and resolved.runs_apart)
    judged = _for_each(judge, names, options.cores, progress, apart)
    return Benchmark(
        name=name,
        parameters=values,
        seed=options.seed,
        outcomes={scene: one.outcome for scene, one in judged.items()},
        tracks={scene: one.tracks for scene, one in judged.items() if one.tracks},
        other_notes=(*notes, *(note for one in judged.values() for note in one.notes)),
        inputs=inputs,
    )


def export_benchmark(
    folder: PathLike,
    *,
    scenes: str | Sequence[str] | None = None,
    seed: int = 0,
    cores: int | None = None,
    progress: Progress = None,
) -> Path:
    """Write the benchmark's scenes for a simulator in any language, and return `scenes.csv`.

    Args:
        folder: Gets `scenes.csv`, each `SCENE/plan.csv`, and `SCENE/floor.wkt` if it has walls.
        scenes: As in `benchmark`.
        seed: Of the free speeds.
        cores: How many to use; by default all.
        progress: Called now and then with the fraction done.

    Example:
        >>> pedlaw.export_benchmark("scenes")
    """
    options = _BenchmarkOptions.check({"seed": seed, "cores": cores}, source="benchmark")
    names, index = _chosen_scenes(scenes), Path(folder) / "scenes.csv"
    paths = [index, *(Path(folder, name, "plan.csv") for name in names)]
    paths += [Path(folder, name, "floor.wkt") for name in names if SCENES[name].geometry()]
    with atomic_outputs(paths, []) as scratches:
        scratch, load = dict(zip(paths, scratches, strict=True)), scene_loader(names, options.seed)

        def write(name: str) -> float:
            plan = load(name).plan
            write_csv(plan.table(), scratch[Path(folder, name, "plan.csv")])
            if floor := plan.floor():
                text = shapely.to_wkt(floor, rounding_precision=6) + "\n"
                write_text(text, scratch[Path(folder, name, "floor.wkt")])
            return plan.time_limit

        limits = _for_each(write, names, options.cores, progress)
        rows = [(name, SCENES[name].kind, SCENES[name].split, limits[name]) for name in names]
        columns = ["scene", "kind", "split", "time_limit"]
        write_csv(pd.DataFrame(rows, columns=columns), scratch[index])
    return index


def run_files(folder: Path) -> dict[str, Path]:
    """Return the file in `folder` that is named after each scene, whatever its ending.

    Of several, such as a run and its log, it is the one that holds trajectories.
    """
    try:
        paths = sorted(path for path in folder.iterdir() if not path.is_dir())
    except OSError as error:
        raise PedlawError(f"{folder}: {error.strerror}; name the folder of your runs") from None
    files: dict[str, Path] = {}
    for scene in SCENES:
        named = [path for path in paths if path.name.partition(".")[0] == scene]
        runs = [p for p in named if len(named) == 1 or not isinstance(_read(p), str)]
        if len(runs) > 1:
            raise PedlawError(f"{runs[1]}: {runs[0].name} is a run of {scene} too; keep one")
        if named:  # if none can be read, the largest is likeliest to be the one that was meant
            files[scene] = runs[0] if runs else max(named, key=lambda path: path.lstat().st_size)
    if not files:
        raise PedlawError(f"{folder}: has no file that is named after a scene, such as zara01.csv")
    return files


def _chosen_scenes(scenes: str | Iterable[str] | None) -> list[str]:
    words = scenes.split(",") if isinstance(scenes, str) else SCENES if scenes is None else scenes
    chosen: set[str] = set()
    for word in [str(word).strip() for word in words] or [""]:
        if word not in (*SCENES, TRAINING, TEST):
            raise PedlawError(f"--scenes {word}: write training, test, or {', '.join(SCENES)}")
        chosen.update([word] if word in SCENES else scene_names(word))
    return [name for name in SCENES if name in chosen]


def _for_each(
    work: Callable[[str], Any],
    names: Sequence[str],
    cores: int | None,
    progress: Progress,
    apart: bool = False,
) -> dict[str, Any]:
    results = {}
    workers = min(cores or len(names), available_cores()) or 1
    with parallel_map(work, workers, apart=apart) as do_all:
        for name, result in zip(names, do_all(names), strict=True):
            results[name] = result
            if progress:
                progress(len(results) / len(names))
    return results


def _read(path: Path) -> Run:
    try:
        return read_trajectories(path, unit="m", prefer_stated=True)
    except PedlawError as error:
        return f"The run cannot be read: {without_options(str(error))}. {WHAT_A_RUN_IS}"


def _judged(scene: ScoredScene, run: Run) -> _Judged:
    if isinstance(run, str):
        return _Judged(run, None, [])
    rate, notes = scene.reference.rate, []
    if run.fps < rate:
        notes.append(f"has {run.fps:g} samples a second, and was interpolated to {rate:g}.")
    geometry = scene.plan.geometry
    walls = [list(line.coords) for line in geometry.outlines().geoms] if geometry else []
    both = (scene.plan.recording, run) if len(run.data) else ()
    crowds = [resampled(crowd, rate) if crowd.fps > rate else crowd for crowd in both]
    tracks = SceneTracks(crowds[0], crowds[1], walls) if crowds else None
    outcome = scene.outcome(run)
    return _Judged(outcome, tracks, [*scene.notes(run, outcome), *notes_about(scene.name, notes)])
