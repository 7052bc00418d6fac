"""`pedlaw.benchmark`: a simulator's score on a suite of recorded scenes, and their export."""

from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import shapely
from pydantic import Field

from pedlaw.api.benchmark_result import Benchmark, SceneTracks, compared_scenes
from pedlaw.comparison.benchmark_scenes import INDEX, TRAINING, Suite, load_suite
from pedlaw.comparison.distance import Reference
from pedlaw.comparison.models import Model, ReplayModel, named_models, resolve_model
from pedlaw.comparison.scoring import Outcome, Run, ScoredScene
from pedlaw.measure.settings import Seed
from pedlaw.study.benchmark_people import doubts_about, scene_loader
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
    people: Reference
    tracks: dict[str, SceneTracks]
    notes: list[str]


class _Entrant(NamedTuple):
    """A model with its parameters, or else the files of a folder of runs."""

    name: str
    model: ReplayModel | None
    values: dict[str, Any]
    files: dict[str, Path]

    @classmethod
    def of_model(cls, model: Model, parameters: Mapping[str, Any] | None = None) -> "_Entrant":
        resolved = resolve_model(model)
        return cls(resolved.name, resolved, resolved.checked(parameters), {})

    @classmethod
    def of_folder(cls, folder: Any, suite: Suite) -> "_Entrant":
        return cls(Path(folder).resolve().name, None, {}, run_files(Path(folder), suite))

    @property
    def inputs(self) -> list[Path]:
        return self.model.files if self.model else [*self.files.values()]

    def runs(self, scene: ScoredScene) -> list[Run]:
        if self.model:
            return scene.runs(self.model, self.values)
        return [
            _read(self.files[run])
            if run in self.files
            else f"There is no run: {run}.csv is missing"
            for run in (plan.recording.name for plan in scene.plans)
        ]


@recorded
def benchmark(
    runs: PathLike | None = None,
    *,
    model: Model | None = None,
    parameters: Mapping[str, Any] | None = None,
    suite: PathLike | None = None,
    scenes: str | Sequence[str] | None = None,
    against: Model | None = None,
    seed: int = 0,
    cores: int | None = None,
    progress: Progress = None,
) -> Benchmark:
    """Score a simulator on the benchmark's recorded scenes. Lower is nearer to the people.

    A built-in suite's recordings come from the folder that `PEDLAW_DATA` names, or are downloaded.

    Args:
        runs: A folder with your simulator's run of each scene of `export_benchmark`, as
            `SCENE.csv` or in any other format that is read: id, time, x and y on the plan's
            clock, in metres. The training scenes may be left out.
        model: In place of `runs`, any model that `replay` takes, which is run through the scenes.
        parameters: Values in place of the model's defaults, the same in all scenes.
        suite: `"unseen"`, or a YAML file that lists your own recordings. By default it is
            `"version1"`, of twenty scenes.
        scenes: `"training"`, `"test"` or some scenes' names; by default all. Only the whole
            set of test scenes gives a `score`.
        against: Another model, at its defaults, or a folder of runs, to compare with.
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
    if (runs is None) == (model is None) or (parameters and model is None):
        raise PedlawError("benchmark: give either a folder of runs, or a model and its parameters")
    loaded = load_suite(suite)
    names, notes, rival = loaded.chosen(scenes), [], None
    if model is not None:
        entrant = _Entrant.of_model(model, parameters)
    else:
        entrant = _Entrant.of_folder(runs, loaded)
        absent = [n for n in names if not {*loaded.scenes[n].run_names} & {*entrant.files}]
        if left_out := [name for name in absent if loaded.scenes[name].split == TRAINING]:
            names = [name for name in names if name not in left_out]
            notes.append(f"{runs} has no run of the training scenes {', '.join(left_out)}.")
    if against is not None:
        is_folder = (
            not callable(against) and against not in named_models() and Path(against).is_dir()
        )
        rival = _Entrant.of_folder(against, loaded) if is_folder else _Entrant.of_model(against)
        rival = rival._replace(name=str(against)) if is_folder else rival  # many are called runs
    load, compared = scene_loader(loaded, names, options.seed), compared_scenes(loaded, names)
    # A fault in any scene shows here, before a slow model starts.
    notes += suite_doubts(loaded, names, options.seed, options.cores) if names else []

    def judge(name: str) -> tuple[_Judged, Outcome]:
        scene = load(name)
        theirs = scene.outcome(*rival.runs(scene)) if rival and name in compared else "not run"
        return _judged(scene, entrant.runs(scene)), theirs

    apart = any(one and one.model and one.model.runs_apart for one in (entrant, rival))
    both = _for_each(judge, names, options.cores, progress, apart)
    judged = {name: own for name, (own, _) in both.items()}
    return Benchmark(
        name=entrant.name,
        parameters=entrant.values,
        seed=options.seed,
        outcomes={name: one.outcome for name, one in judged.items()},
        tracks={run: tracks for one in judged.values() for run, tracks in one.tracks.items()},
        other_notes=(*notes, *(note for one in judged.values() for note in one.notes)),
        inputs=[*entrant.inputs, *(rival.inputs if rival else ()), *loaded.inputs],
        suite=loaded,
        people={name: one.people for name, one in judged.items()},
        rival=rival.name if rival else None,
        rival_outcomes={name: both[name][1] for name in compared if rival},
        saves_runs=model is not None,
    )


def export_benchmark(
    folder: PathLike,
    *,
    suite: PathLike | None = None,
    scenes: str | Sequence[str] | None = None,
    seed: int = 0,
    cores: int | None = None,
    progress: Progress = None,
) -> Path:
    """Write the benchmark's scenes for a simulator in any language, and return `scenes.csv`.

    Args:
        folder: Gets `scenes.csv`, each `SCENE/plan.csv`, and `SCENE/floor.wkt` if it has goals.
            Each repeat of a scene is exported as a scene, `SCENE-1` and so on.
        suite: As in `benchmark`.
        scenes: As in `benchmark`.
        seed: Of the free speeds.
        cores: How many to use; by default all.
        progress: Called now and then with the fraction done.

    Example:
        >>> pedlaw.export_benchmark("scenes")
    """
    options = _BenchmarkOptions.check({"seed": seed, "cores": cores}, source="benchmark")
    loaded, index = load_suite(suite), Path(folder) / INDEX
    names, paths = loaded.chosen(scenes), [index]
    for scene in map(loaded.scenes.__getitem__, names):
        files = ["plan.csv", "floor.wkt"] if scene.geometry else ["plan.csv"]
        paths += [Path(folder, run, file) for run in scene.run_names for file in files]
    load = scene_loader(loaded, names, options.seed)
    with atomic_outputs(paths, loaded.inputs) as scratches:
        scratch = dict(zip(paths, scratches, strict=True))

        def write(name: str) -> list[dict[str, Any]]:
            scene, rows = loaded.scenes[name], []
            for run, plan in zip(scene.run_names, load(name).plans, strict=True):
                write_csv(plan.table(), scratch[Path(folder, run, "plan.csv")])
                if floor := plan.floor():
                    text = shapely.to_wkt(floor, rounding_precision=6) + "\n"
                    write_text(text, scratch[Path(folder, run, "floor.wkt")])
                about = {"scene": run, "kind": scene.kind, "split": scene.split}
                rows.append(about | {"time_limit": plan.time_limit})
            return rows

        written = _for_each(write, names, options.cores, progress)
        write_csv(pd.DataFrame(chain(*written.values())), scratch[index])
    return index


def suite_doubts(
    suite: Suite, scenes: str | Sequence[str] | None, seed: int, cores: int | None
) -> list[str]:
    """Return the warnings about the scenes of a user's suite."""
    if suite.is_built_in:
        return []
    load = scene_loader(suite, names := suite.chosen(scenes), seed)
    return [*chain(*_for_each(lambda name: doubts_about(load(name)), names, cores).values())]


def run_files(folder: Path, suite: Suite) -> dict[str, Path]:
    """Return the file in `folder` that is named after each run, whatever its ending.

    Of several, such as a run and its log, it is the one that holds trajectories.
    """
    try:
        paths = sorted(path for path in folder.iterdir() if not path.is_dir())
    except OSError as error:
        raise PedlawError(f"{folder}: {error.strerror}; name the folder of your runs") from None
    names, files = [run for scene in suite.scenes.values() for run in scene.run_names], {}
    owners = {  # a name may have a dot in it, and begin with another name
        path: max((n for n in names if f"{path.name}.".startswith(f"{n}.")), key=len, default="")
        for path in paths
    }
    for name in names:
        named = [path for path in paths if owners[path] == name]
        runs = [p for p in named if len(named) == 1 or not isinstance(_read(p), str)]
        if len(runs) > 1:
            raise PedlawError(f"{runs[1]}: {runs[0].name} is a run of {name} too; keep one")
        if named:  # if none can be read, the largest is likeliest to be the one that was meant
            files[name] = runs[0] if runs else max(named, key=lambda path: path.lstat().st_size)
    if not files:
        raise PedlawError(
            f"{folder}: has no file that is named after a scene of the suite {suite.name}, "
            f"such as {names[0]}.csv"
        )
    return files


def _for_each(
    work: Callable[[str], Any],
    names: Sequence[str],
    cores: int | None,
    progress: Progress = None,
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


def _judged(scene: ScoredScene, runs: list[Run]) -> _Judged:
    outcome, rate, tracks = scene.outcome(*runs), scene.reference.rate, {}
    notes, geometry = scene.notes(runs, outcome), scene.plan.geometry
    walls = [list(line.coords) for line in geometry.outlines().geoms] if geometry else []
    for run, people in zip(runs, (plan.recording for plan in scene.plans), strict=True):
        if isinstance(run, str) or not len(run.data):
            continue
        tracks[people.name] = SceneTracks(people, run, walls)
        if run.fps < rate:
            slow = f"has {run.fps:g} samples a second, and was interpolated to {rate:g}."
            notes += notes_about(people.name, [slow])
    return _Judged(outcome, scene.reference, tracks, notes)
