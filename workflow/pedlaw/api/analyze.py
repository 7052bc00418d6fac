"""Do these walkers anticipate, and do they obey the law? The whole measurement in one call."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pydantic import Field

from pedlaw.api.analysis_result import Analysis
from pedlaw.api.baselines import against_mixed_runs, against_scrambled_time
from pedlaw.measure import resolution
from pedlaw.measure.anticipation import AnticipationCounts, count_anticipation, pooled_anticipation
from pedlaw.measure.camera import Camera
from pedlaw.measure.control_settings import DriftControl, LaneControl
from pedlaw.measure.controls import MOST_VELOCITY_NOISE, measure_controls
from pedlaw.measure.curves import as_fitted
from pedlaw.measure.drift import all_steady, steadiness
from pedlaw.measure.estimate import estimate
from pedlaw.measure.fit import fitted_curve
from pedlaw.measure.frames import Frames
from pedlaw.measure.lanes import count_shifted, pooled_shifted
from pedlaw.measure.nearby import LARGE_CROWD, pairs_to_visit
from pedlaw.measure.pair_choice import PairChoice, choose_pairs
from pedlaw.measure.repeats import aligned_runs
from pedlaw.measure.settings import (
    AnticipationMethod,
    BinWidth,
    Bootstrap,
    CurveBins,
    Method,
    Radius,
    Scramble,
    ScrambleCount,
    Seed,
    TauBins,
)
from pedlaw.measure.verdicts import law_evidence
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import plain
from pedlaw.support.notes import WarningNote, notes_about
from pedlaw.support.provenance import recorded
from pedlaw.support.validation import Checked
from pedlaw.trajectories.kinematics import HIGHEST_CUTOFF, USUAL_CUTOFF_HZ, kinematics_of
from pedlaw.trajectories.noise import mean_speed
from pedlaw.trajectories.reading import input_files, read_scenes
from pedlaw.trajectories.scenes import notes_of
from pedlaw.trajectories.source import is_folder, is_path
from pedlaw.trajectories.table import Trajectories

__all__ = ["Analysis", "analyze"]

MOST_PAIRS = 10**11
WIDEST_CURVE_BIN = 0.2
PAIR_WORDS = {"same": "the same", "different": "different"}
LOCAL_SHARE = 5  # of every so many scrambles, the local exponent gets one


class AnalysisOptions(Checked):
    radius: Radius
    cutoff_hz: float | None = Field(ge=0)
    bin_width: BinWidth | None
    scrambles: ScrambleCount | None
    seed: Seed
    pairs: PairChoice | None = None


class PreparedScene(NamedTuple):
    frames: Frames
    courses: AnticipationCounts
    shifted_courses: AnticipationCounts
    steady: bool | None
    camera: Camera
    speed: float | None


@recorded
def analyze(
    sources: Any,
    *,
    fps: float | None = None,
    unit: str | None = None,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    homography: Any = None,
    radius: float = 0.1,
    cutoff_hz: float | None = None,
    bin_width: float | None = None,
    scrambles: int | None = None,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
    repeats: bool = False,
    labels: Any = None,
    pairs: PairChoice | None = None,
    **reading: Any,
) -> Analysis:
    """Tell whether walkers anticipate, and fit E ∝ 1/τ^p to their interaction energy.

    τ is the time until two people would collide, and E(τ) = ln(1/g(τ)) says how much rarer a τ
    is than among the same people with time scrambled. Each scene is scrambled on its own, and
    the scenes are pooled. Controls tell how much of the ratio is lanes, and how far drift, the
    level of g, tracking noise and the frame rate can move the exponent.

    Args:
        sources: A file, a folder, a DataFrame or trajectories, or a list of them.
        fps: The frame rate, if the source does not say.
        unit: The unit of the positions, such as "m" or "cm".
        format: The files' format, if it is not detected.
        columns: Which column is which, such as "id,frame,x,y".
        homography: A 3 × 3 matrix, or its file, that takes pixels to metres.
        radius: The radius in m of the discs whose τ gives the energy. The anticipation ratio
            keeps 0.1 m, for which its threshold holds.
        cutoff_hz: The cutoff of the low-pass filter on positions; 0 for none. By default 3 Hz, or
            0.4 of the frame rate if that is lower. The anticipation ratio is never filtered.
        bin_width: The width in s of the bins of τ. By default 0.01, or wider if samples are few.
        scrambles: How many permutations the time-scrambled baseline averages. By default 100, or
            fewer for a large input. The local exponent gets at most 20.
        seed: The seed of the scrambles and the bootstrap.
        progress: Is called with the fraction done.
        repeats: Scenes that share a folder or a file, or that are in memory, are runs of one
            experiment. The baseline then mixes the runs, in place of scrambling time.
        labels: A file with a line of ids for each party, or the name of a column. Whoever has no
            label has one of their own.
        pairs: Count only pairs of people with the "same" or with "different" `labels`.
        **reading: The other options of `read_scenes`: `scale`, `where`, `scene`, `join`,
            `start`, `end` and `area`.

    Returns:
        The numbers, the two verdicts, and the tables behind them.

    Raises:
        PedlawError: If a source cannot be read, an option is out of range, or runs are no repeats.

    Example:
        >>> result = pedlaw.analyze("corridor.txt", fps=25, unit="cm", start=10)
        >>> print(result.verdict)
        >>> figure = result.plot()
    """
    chosen = {
        "cutoff_hz": cutoff_hz,
        "bin_width": bin_width,
        "scrambles": scrambles,
        "pairs": pairs,
    }
    options = AnalysisOptions.check({"radius": radius, "seed": seed, **chosen}, source="analyze")
    sources = list(sources) if isinstance(sources, list | tuple) else [sources]
    if not sources:
        raise PedlawError("analyze: no trajectories were given")
    reading |= {"fps": fps, "unit": unit, "format": format, "columns": columns}
    if (labels is None) != (pairs is None):
        raise PedlawError("analyze: --labels and --pairs same|different go together; give both")
    groups = [
        read_scenes(some, homography=homography, labels=labels, **reading)
        for some in (_by_folder(sources) if repeats else [sources])
    ]
    sizes, unprepared = [*map(len, groups)], [scene for group in groups for scene in group]
    del groups
    if options.pairs:
        unprepared = choose_pairs(unprepared, options.pairs)
    anticipation = AnticipationMethod(seed=options.seed)
    # Each table is let go once it is filtered: a third of the memory, for the largest inputs.
    prepared = [
        _prepare(unprepared.pop(0), options, anticipation, repeats) for _ in range(len(unprepared))
    ]
    scenes = [scene.frames for scene in prepared]
    kinematics = [frames.kinematics for frames in scenes]

    method, remarks = _choose_method(scenes, options, repeats)
    width = min(max(4 * method.bins.width, CurveBins().tau_width), WIDEST_CURVE_BIN)
    bins, report = CurveBins(r_width=width, tau_width=width), progress or (lambda _: None)
    drift = DriftControl(most_scrambles=_local_scrambles(method, options))
    steady = all_steady([scene.steady for scene in prepared])
    if repeats:
        ends = pairwise(np.cumsum([0, *sizes]))
        experiments = [aligned_runs(kinematics[start:stop]) for start, stop in ends]
        remarks.append(_mixing_note(experiments, kinematics))
        counted = against_mixed_runs(experiments, method, bins, report)
    else:
        counted = against_scrambled_time(scenes, method, bins, drift, steady, report)
    result, local = estimate(counted.counts, method), counted.local
    cameras = [scene.camera for scene in prepared]
    if options.pairs:
        remarks.append(f"Only pairs of people whose labels are {PAIR_WORDS[options.pairs]} count.")
    shifted_courses = [scene.shifted_courses for scene in prepared]
    shifted, no_shifted = pooled_shifted(kinematics, shifted_courses, anticipation, LaneControl())
    if any(scene.estimated for scene in counted.counts):
        remarks.append(
            f"Frames hold over {LARGE_CROWD:,} people, so the number of samples is an estimate: "
            f"pairs whose τ is over {method.bins.limit:g} s were sampled. All others are exact."
        )
    return Analysis(
        numbers=result.numbers(),
        energy=result.energy,
        fitted=fitted_curve(result.energy, result.fit),
        curves=as_fitted(counted.curves, result.energy, width),
        scenes=kinematics,
        method=method,
        notes=(*_notes(kinematics), *remarks),
        inputs=input_files(*sources, homography, labels if Path(str(labels)).is_file() else None),
        ratio=pooled_anticipation([scene.courses for scene in prepared], anticipation),
        evidence=law_evidence(result, method.bootstrap),
        steady=steady,
        local_numbers=local.estimate.numbers() if local.estimate else {},
        local_evidence=law_evidence(local.estimate, method.bootstrap),
        exponent_local_reason=local.reason,
        drift_control=drift,
        shifted=shifted,
        anticipation_shifted_reason=no_shifted,
        baseline="repeats" if repeats else "time_scrambled",
        pairs=options.pairs or "all",
        controls=measure_controls(result, method, cameras, counted.recount, counted.drift),
        noise=plain(np.fmax.reduce([camera.noise for camera in cameras])),
        mean_speed=_pooled_speed(prepared),
    )


def _by_folder(sources: Sequence[Any]) -> list[list[Any]]:
    """Return the sources of each experiment. Those in memory are one."""
    folders: dict[Path | None, list[Any]] = {}
    for source in sources:
        path = Path(source).absolute() if is_path(source) else None
        folders.setdefault(path if not path or is_folder(path) else path.parent, []).append(source)
    return list(folders.values())


def _mixing_note(experiments: list[list[Trajectories]], whole: list[Trajectories]) -> str:
    kept = sum(len(run.data) for runs in experiments for run in runs)
    share = 1 - kept / sum(len(run.data) for run in whole)
    of = "one experiment" if len(experiments) == 1 else f"each of {len(experiments)} experiments"
    return (
        f"The baseline mixes the runs of {of}, {len(whole)} runs in all. Starting them together "
        f"and cutting them to the shortest leaves {share:.0%} of the positions out of the energy."
    )


def _pooled_speed(scenes: Sequence[PreparedScene]) -> float | None:
    known = [(scene.speed, len(scene.frames.order)) for scene in scenes if scene.speed is not None]
    return (
        sum(speed * rows for speed, rows in known) / sum(rows for _, rows in known)
        if known
        else None
    )


def _prepare(
    trajectories: Trajectories,
    options: AnalysisOptions,
    anticipation: AnticipationMethod,
    repeats: bool,
) -> PreparedScene:
    name, notes = trajectories.name, list(trajectories.notes)
    highest = HIGHEST_CUTOFF * trajectories.fps / 2
    if options.cutoff_hz and options.cutoff_hz > highest:
        notes.append(f"The filter cuts at {highest:g} Hz, the most that this frame rate allows.")
    cutoff_hz = USUAL_CUTOFF_HZ if options.cutoff_hz is None else options.cutoff_hz
    if (pairs := pairs_to_visit(trajectories.data["frame"].value_counts().to_numpy())) > MOST_PAIRS:
        raise PedlawError(
            f"{name}: has {pairs:,} pairs of people to visit, and the limit is {MOST_PAIRS:,}; "
            "choose a part with --start, --end or --area"
        )
    courses = count_anticipation(trajectories, anticipation)
    shifted = count_shifted(trajectories, anticipation, LaneControl())
    kinematics = kinematics_of(trajectories, cutoff_hz=cutoff_hz)
    camera = Camera.of(trajectories, cutoff_hz)
    x, y = (trajectories.data[axis].to_numpy() for axis in "xy")
    speed = mean_speed(x, y, trajectories.track_starts(), trajectories.fps)
    del trajectories, x, y
    if camera.velocity_noise > MOST_VELOCITY_NOISE:
        notes.append(
            WarningNote(
                f"The positions have about {100 * camera.noise:.1f} cm of noise, which leaves "
                f"{camera.velocity_noise:.2f} m/s in the velocities. That is too much for a "
                "verdict on the energy; smooth more with a lower --cutoff-hz."
            )
        )
    steady, note = steadiness(kinematics, DriftControl())
    if note and not repeats:
        notes.append(note if steady is None else WarningNote(note))
    frames = Frames.of(replace(kinematics, notes=tuple(notes)))
    return PreparedScene(frames, courses, shifted, steady, camera, speed)


def _local_scrambles(method: Method, options: AnalysisOptions) -> int:
    """Return how many scrambles the local exponent gets: fewer where a large input has fewer."""
    if options.scrambles:
        return min(options.scrambles, DriftControl().most_scrambles)
    return math.ceil(method.scramble.count / LOCAL_SHARE)


def _notes(scenes: list[Trajectories]) -> list[str]:
    if len(scenes) > 1:
        return notes_of(scenes)
    return notes_about(scenes[0].name, scenes[0].notes)


def _choose_method(
    scenes: Sequence[Frames], options: AnalysisOptions, repeats: bool
) -> tuple[Method, list[str]]:
    notes = []
    width = options.bin_width or resolution.width_for_samples(
        scenes, options.radius, TauBins().limit
    )
    if not options.bin_width and width > TauBins().width:
        notes.append(f"There are few samples, so the bins were widened to {width:g} s.")
    count = options.scrambles or resolution.affordable_scrambles(scenes)
    if not (options.scrambles or repeats) and count < Scramble().count:
        notes.append(f"The input is large, so the baseline uses only {count} scrambles.")
    method = Method(
        radius=options.radius,
        scramble=Scramble(count=count, seed=options.seed),
        bootstrap=Bootstrap(seed=options.seed),
    )
    return resolution.with_bin_width(method, width), notes


Options = AnalysisOptions  # the released name
