"""`pedlaw.calibrate`: a model's parameters fitted to recordings, and tested on held-out data."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd
from pydantic import Field

from pedlaw.api.replay import replay_inputs, wall_warnings
from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.comparison import calibration
from pedlaw.comparison.benchmark import SCORE_VERSION as BENCHMARK_SCORE_VERSION
from pedlaw.comparison.benchmark_scenes import TEST, TRAINING, Suite, load_suite
from pedlaw.comparison.calibration import split_in_time
from pedlaw.comparison.distance import SCORE_VERSION, ScoreVersion
from pedlaw.comparison.geometry import load_geometry
from pedlaw.comparison.models import Model, resolve_model
from pedlaw.comparison.ranges import CONSTRAINT_WORDS
from pedlaw.comparison.replay import write_parameters
from pedlaw.comparison.scoring import Outcome, ScoredScene
from pedlaw.measure.settings import Seed
from pedlaw.study.benchmark_people import doubts_about, load_scenes
from pedlaw.support.cores import available_cores
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, write_csv
from pedlaw.support.notes import notes_about, with_doubt
from pedlaw.support.provenance import recorded
from pedlaw.support.validation import Checked
from pedlaw.trajectories.reading import read_scenes
from pedlaw.trajectories.scenes import notes_of
from pedlaw.trajectories.source import is_path
from pedlaw.trajectories.table import Trajectories

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = ("parameters.yaml", SUMMARY, "tried.csv", "figure.png", "figure.pdf", PAGE)
BIAS = (
    "A fit is biased towards too little avoidance, as the itineraries already hold some. On "
    "simulated crowds the power law's k came out up to 60% too low, and far lower among lanes."
)


class _CalibrateOptions(Checked):
    seed: Seed
    score_version: ScoreVersion
    evaluations: int | None = Field(ge=1, le=10**6)
    cores: int | None = Field(ge=1)
    hold_out: list[int] | None = Field(min_length=1)


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration(Result):
    """A model's fitted parameters, and how they did on what the fit did not see.

    Attributes:
        model: The model's name.
        parameters: The fitted values, in SI units.
        fixed: The other values that were given in place of the defaults.
        start: The fitted parameters' values before the fit.
        intervals: For each, the span of values that are not significantly worse than the best.
        pinned: For each, how well the data constrain it: `firmly`, `loosely`,
            `from above only`, `from below only` or `not at all`.
        held_out: The distances of the `default`, the `fitted` parameters and `none` on what was
            held out; None for one whose run is invalid.
        held_out_ci: Their 95% intervals.
        training: The first two distances on the scenes that were fitted.
        scenes: The names of the `training` and the `held_out` scenes.
        tried: Every set of values that was tried, with its distance.
        verdict: The result in words.
        notes: What was odd about the inputs, why any run failed, and a remark on the fit's bias.
        score_version: Which version of the score the distances are in.

    Example:
        >>> result = pedlaw.calibrate(["monday.csv", "friday.csv"], model="powerlaw", fit="k")
        >>> pedlaw.simulate("hallway", model=result.model, parameters=result.parameters)
    """

    _template = "calibration"
    _files = FILES

    model: str
    parameters: dict[str, float]
    fixed: dict[str, float]
    start: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    pinned: dict[str, str]
    held_out: dict[str, float | None]
    held_out_ci: dict[str, tuple[float, float] | None]
    training: dict[str, float]
    scenes: dict[str, list[str]]
    tried: pd.DataFrame = field(repr=False)
    verdict: str
    notes: tuple[str, ...]
    inputs: Sequence[Path] = ()
    score_version: int = SCORE_VERSION

    def plot(self) -> "Figure":
        """Draw the distance against each parameter, and the held-out distances."""
        from pedlaw.plots.calibration import calibration_figure  # slow to import

        return calibration_figure(self.summary(), self.tried)

    def save(self, folder: PathLike) -> Path:
        """Write the parameters, the tables, the figure and the page into `folder`.

        Returns the path of `parameters.yaml`, which `--parameters` takes.
        """
        return super().save(folder).with_name("parameters.yaml")

    def _values(self) -> dict[str, Any]:
        return {key: item for key, item in vars(self).items() if key not in ("tried", "inputs")}

    def _page_values(self) -> dict[str, Any]:
        return {"constraint_words": CONSTRAINT_WORDS}

    def _write_data(self, files: Mapping[str, Path]) -> None:
        write_parameters(self.model, self.fixed | self.parameters, files["parameters.yaml"])
        write_csv(self.tried, files["tried.csv"])


@recorded
def calibrate(
    recordings: Any = None,
    *,
    model: Model = "powerlaw",
    fit: str | Sequence[str],
    parameters: Mapping[str, Any] | None = None,
    benchmark: bool = False,
    suite: PathLike | None = None,
    walls: PathLike | None = None,
    hold_out: Sequence[int] | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    score_version: int = SCORE_VERSION,
    cores: int | None = None,
    progress: Callable[[float], object] | None = None,
    **reading: Any,
) -> Calibration:
    """Fit a model's parameters so that its replays come near the people, and test the fit.

    SciPy's differential evolution lowers the distance of `compare`, averaged over the scenes.

    Args:
        recordings: A source that `read_scenes` takes, or a list of them.
        model: Any model that `replay` takes.
        fit: The parameters' names, as in `"k,exponent"`. Each is looked for within a factor of 8
            of its starting value, or as `"k=0.1:3"` says.
        parameters: Values in place of the model's defaults, in SI units. Those that are fitted
            start from them.
        benchmark: In place of `recordings`, fit on the benchmark's training scenes, by its score,
            and hold out its test scenes.
        suite: With `benchmark`, a suite's file in place of version 1.
        walls: A file of walls and exits for all the scenes, as in `replay`.
        hold_out: The scenes that the fit must not see, counted from 1. By default the last third
            of them or, of a single scene, the last third of its time.
        evaluations: About how many sets of values the search tries; by default 48 a parameter.
        seed: Of the search, the replays and the resampling.
        score_version: Of the distance, as in `compare`.
        cores: How many to use; by default all. The result is the same.
        progress: Called now and then with the fraction done.
        **reading: The options of `read_scenes`, such as `fps` and `unit`. A `homography` that
            is not in the current folder is looked for beside each recording.

    Returns:
        The fitted values, their intervals, and the distances on what was held out.

    Raises:
        PedlawError: If an input is bad or too short. That is known before the search begins.

    Example:
        >>> result = pedlaw.calibrate("street.csv", model="powerlaw", fit="k,radius")
        >>> result.held_out["fitted"] < result.held_out["default"]
    """
    chosen = {"seed": seed, "evaluations": evaluations, "cores": cores, "hold_out": hold_out}
    options = _CalibrateOptions.check(chosen | {"score_version": score_version}, source="calibrate")
    resolved = resolve_model(model)
    inputs = [*replay_inputs(recordings, walls, reading), *resolved.files]
    start = resolved.checked(parameters)
    ranges = resolved.ranges(fit.split(",") if isinstance(fit, str) else fit, start)
    cores = min(options.cores or available_cores(), available_cores())
    if benchmark:
        own = {"recordings": recordings, "--walls": walls, "--hold-out": hold_out}
        own |= {f"--{key}": value for key, value in reading.items()}
        sets = _benchmark_sets(loaded := load_suite(suite), own, options, cores)
        inputs += loaded.inputs
    elif suite is not None:
        raise PedlawError("--suite: needs --benchmark")
    else:
        sets = _recorded_sets(recordings, walls, reading, options)

    found = calibration.fit(
        sets.training,
        resolved,
        ranges,
        start,
        evaluations=options.evaluations,
        seed=options.seed,
        cores=cores,
        progress=progress,
    )
    on_runs: list[str] = []
    scores = calibration.held_out_scores(sets.held_out, resolved, start, found.parameters, on_runs)
    values = ", ".join(f"{name} = {value:g}" for name, value in found.parameters.items())
    to_default, to_none = (
        calibration.relation(scores["fitted"], scores[k]) for k in ("default", "none")
    )
    scored = {name: score for name, score in scores.items() if not isinstance(score, str)}
    return Calibration(
        **{name: value for name, value in vars(found).items() if name != "failures"},
        model=resolved.name,
        fixed={name: start[name] for name in parameters or {} if name not in ranges},
        start={name: start[name] for name in ranges},
        held_out={name: scored[name].distance if name in scored else None for name in scores},
        held_out_ci={name: scored[name].interval if name in scored else None for name in scores},
        scenes=sets.names,
        verdict=with_doubt(
            f"{resolved.name} comes nearest with {values}. On the held-out data, that is "
            f"{to_default} the default, and {to_none} walkers who do not react.",
            sets.notes,
        ),
        notes=(
            *sets.notes,
            *notes_about("With the fitted values", on_runs),
            *_failure_notes(found, scores),
            *([] if walls or benchmark else [BIAS]),
        ),
        inputs=inputs,
        score_version=options.score_version,
    )


class _Sets(NamedTuple):
    training: Sequence[ScoredScene]
    held_out: Sequence[ScoredScene]
    names: dict[str, list[str]]
    notes: list[str]


def _recorded_sets(
    recordings: Any, walls: PathLike | None, reading: dict[str, Any], options: _CalibrateOptions
) -> _Sets:
    if recordings is None:
        raise PedlawError("calibrate: give recordings, or --benchmark")
    geometry = None if walls is None else load_geometry(walls)
    scenes = _read(recordings, reading)
    seen, unseen = _split(scenes, options.hold_out)
    prepared = [
        ScoredScene.of(
            scene, geometry, seed=options.seed, stream=number, version=options.score_version
        )
        for number, scene in enumerate(seen + unseen)
    ]
    names = {"training": [s.name for s in seen], "held_out": [s.name for s in unseen]}
    notes = [*notes_of(scenes), *(w for scene in scenes for w in wall_warnings(scene, geometry))]
    return _Sets(prepared[: len(seen)], prepared[len(seen) :], names, notes)


def _benchmark_sets(
    suite: Suite, given: Mapping[str, Any], options: _CalibrateOptions, cores: int
) -> _Sets:
    """Return the benchmark's two sets of scenes. `given` has the options that it has no use for."""
    for option, value in given.items():
        if value is not None and value is not False:
            raise PedlawError(f"--benchmark: has its own scenes, and so takes no {option}")
    if options.score_version != BENCHMARK_SCORE_VERSION:
        raise PedlawError(f"--benchmark: is in version {BENCHMARK_SCORE_VERSION} of the score")
    for split in (TRAINING, TEST):
        if not suite.names(split):
            raise PedlawError(f"--benchmark: the suite {suite.name} has no {split} scene")
    names = {"training": suite.names(TRAINING), "held_out": suite.names(TEST)}
    training, test = (load_scenes(suite, some, options.seed, cores) for some in names.values())
    doubts = [d for scene in training + test if not suite.is_built_in for d in doubts_about(scene)]
    return _Sets(training, test, names, doubts)


def _failure_notes(
    found: calibration.ParameterFit, held_out: Mapping[str, Outcome]
) -> Iterator[str]:
    if found.failures:
        yield (
            f"{len(found.failures)} of the {len(found.tried)} sets of values that were tried "
            f"gave no distance. The first reason: {found.failures[0]}."
        )
    for name, outcome in held_out.items():
        if isinstance(outcome, str):
            yield f"No held-out distance for {name}: {outcome}."


def _read(recordings: Any, reading: dict[str, Any]) -> list[Trajectories]:
    """Read the scenes, each with the homography beside it if the current folder has none."""
    sources = recordings if isinstance(recordings, list | tuple) else [recordings]
    matrix: Any = reading.get("homography")
    if not all(map(is_path, [matrix, *sources])) or Path(matrix).exists():
        return read_scenes(recordings, **reading)
    return [
        scene
        for source in sources
        for scene in read_scenes(source, **reading | {"homography": Path(source).parent / matrix})
    ]


def _split(
    scenes: list[Trajectories], hold_out: list[int] | None
) -> tuple[list[Trajectories], list[Trajectories]]:
    """Return the scenes to fit, and those to hold out."""
    count = len(scenes)
    if count == 1 and hold_out is None:
        before, after = split_in_time(scenes[0])
        return [before], [after]
    numbers = set(range(1, count + 1))
    unseen = set(hold_out or range(count - max(1, count // 3) + 1, count + 1))
    if not unseen < numbers:
        raise PedlawError(f"--hold-out: name some of the scenes 1 to {count}, and leave one to fit")
    if len({scene.name for scene in scenes}) < count:
        scenes = [replace(s, name=f"{s.name} ({n})") for n, s in enumerate(scenes, start=1)]
    seen = numbers - unseen
    return [scenes[n - 1] for n in sorted(seen)], [scenes[n - 1] for n in sorted(unseen)]
