"""Do these walkers anticipate, and do they obey the law? The whole measurement in one call."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
from pydantic import Field

from pedlaw.api.analysis_result import Analysis
from pedlaw.measure import resolution
from pedlaw.measure.anticipation import AnticipationCounts, count_anticipation, pooled_anticipation
from pedlaw.measure.control_settings import DriftControl, LaneControl
from pedlaw.measure.curves import null_curves, observed_curves, pair_distribution
from pedlaw.measure.drift import all_steady, local_estimate, steadiness
from pedlaw.measure.estimate import count_scenes, estimate
from pedlaw.measure.fit import fitted_curve
from pedlaw.measure.frames import Frames
from pedlaw.measure.lanes import count_shifted, pooled_shifted
from pedlaw.measure.nearby import LARGE_CROWD, pairs_to_visit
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
from pedlaw.support.cores import available_cores
from pedlaw.support.errors import PedlawError
from pedlaw.support.notes import WarningNote, notes_about
from pedlaw.support.validation import Checked
from pedlaw.trajectories.kinematics import HIGHEST_CUTOFF, USUAL_CUTOFF_HZ, kinematics_of
from pedlaw.trajectories.reading import input_files, read_scenes
from pedlaw.trajectories.scenes import notes_of
from pedlaw.trajectories.table import Trajectories

__all__ = ["Analysis", "analyze"]

MOST_PAIRS = 10**11
MOST_THREADS = 4  # each holds one permutation of the rows
# The curves by rate of approach are for the eye, and are smooth long before these counts.
CURVE_PAIRS, CURVE_NULL_PAIRS = 10**8, 5 * 10**6
WIDEST_CURVE_BIN = 0.2
LOCAL_SHARE = 5  # of every so many scrambles, the local exponent gets one


class AnalysisOptions(Checked):
    radius: Radius
    cutoff_hz: float | None = Field(ge=0)
    bin_width: BinWidth | None
    scrambles: ScrambleCount | None
    seed: Seed


class PreparedScene(NamedTuple):
    frames: Frames
    courses: AnticipationCounts
    shifted_courses: AnticipationCounts
    steady: bool | None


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
    **reading: Any,
) -> Analysis:
    """Tell whether walkers anticipate, and fit E ∝ 1/τ^p to their interaction energy.

    τ is the time until two people would collide, and E(τ) = ln(1/g(τ)) says how much rarer a τ
    is than among the same people with time scrambled. Each scene is scrambled on its own, and
    the scenes are pooled. Two controls tell how much of the result is drift, and how much lanes.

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
        **reading: The other options of `read_scenes`: `scale`, `where`, `scene`, `join`,
            `start`, `end` and `area`.

    Returns:
        The numbers, the two verdicts, and the tables behind them.

    Raises:
        PedlawError: If a source cannot be read, or an option is out of range.

    Example:
        >>> result = pedlaw.analyze("corridor.txt", fps=25, unit="cm", start=10)
        >>> print(result.verdict)
        >>> figure = result.plot()
    """
    chosen = {"cutoff_hz": cutoff_hz, "bin_width": bin_width, "scrambles": scrambles}
    options = AnalysisOptions.check({"radius": radius, "seed": seed, **chosen}, source="analyze")
    sources = list(sources) if isinstance(sources, list | tuple) else [sources]
    if not sources:
        raise PedlawError("analyze: no trajectories were given")
    reading |= {"fps": fps, "unit": unit, "format": format, "columns": columns}
    unprepared = read_scenes(sources, homography=homography, **reading)
    anticipation = AnticipationMethod(seed=options.seed)
    # Each table is let go once it is filtered: a third of the memory, for the largest inputs.
    prepared = [_prepare(unprepared.pop(0), options, anticipation) for _ in range(len(unprepared))]
    scenes = [scene.frames for scene in prepared]
    kinematics = [frames.kinematics for frames in scenes]

    method, remarks = _choose_method(scenes, options)
    done, total = itertools.count(1), method.scramble.count * len(scenes)
    threads = min(available_cores(), MOST_THREADS)
    counts = count_scenes(
        scenes,
        method,
        threads=threads,
        on_scramble=lambda: progress and progress(next(done) / total),
    )
    result = estimate(counts, method)
    drift = DriftControl(most_scrambles=_local_scrambles(method, options))
    local = local_estimate(scenes, method, drift, threads=threads)
    shifted_courses = [scene.shifted_courses for scene in prepared]
    shifted, no_shifted = pooled_shifted(kinematics, shifted_courses, anticipation, LaneControl())
    if any(scene.estimated for scene in counts):
        remarks.append(
            f"Frames hold over {LARGE_CROWD:,} people, so the number of samples is an estimate: "
            f"pairs whose τ is over {method.bins.limit:g} s were sampled. All others are exact."
        )
    return Analysis(
        numbers=result.numbers(),
        energy=result.energy,
        fitted=fitted_curve(result.energy, result.fit),
        curves=_curves(scenes, method),
        scenes=kinematics,
        method=method,
        notes=(*_notes(kinematics), *remarks),
        inputs=input_files(*sources, homography),
        ratio=pooled_anticipation([scene.courses for scene in prepared], anticipation),
        evidence=law_evidence(result, method.bootstrap),
        steady=all_steady([scene.steady for scene in prepared]),
        local_numbers=local.estimate.numbers() if local.estimate else {},
        local_evidence=law_evidence(local.estimate, method.bootstrap),
        exponent_local_reason=local.reason,
        drift_control=drift,
        shifted=shifted,
        anticipation_shifted_reason=no_shifted,
    )


def _prepare(
    trajectories: Trajectories, options: AnalysisOptions, anticipation: AnticipationMethod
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
    del trajectories
    steady, note = steadiness(kinematics, DriftControl())
    if note:
        notes.append(note if steady is None else WarningNote(note))
    frames = Frames.of(replace(kinematics, notes=tuple(notes)))
    return PreparedScene(frames, courses, shifted, steady)


def _local_scrambles(method: Method, options: AnalysisOptions) -> int:
    """Return how many scrambles the local exponent gets: fewer where a large input has fewer."""
    if options.scrambles:
        return min(options.scrambles, DriftControl().most_scrambles)
    return math.ceil(method.scramble.count / LOCAL_SHARE)


def _notes(scenes: list[Trajectories]) -> list[str]:
    if len(scenes) > 1:
        return notes_of(scenes)
    return notes_about(scenes[0].name, scenes[0].notes)


def _choose_method(scenes: Sequence[Frames], options: AnalysisOptions) -> tuple[Method, list[str]]:
    notes = []
    width = options.bin_width or resolution.width_for_samples(
        scenes, options.radius, TauBins().limit
    )
    if not options.bin_width and width > TauBins().width:
        notes.append(f"There are few samples, so the bins were widened to {width:g} s.")
    count = options.scrambles or resolution.affordable_scrambles(scenes)
    if not options.scrambles and count < Scramble().count:
        notes.append(f"The input is large, so the baseline uses only {count} scrambles.")
    method = Method(
        radius=options.radius,
        scramble=Scramble(count=count, seed=options.seed),
        bootstrap=Bootstrap(seed=options.seed),
    )
    return resolution.with_bin_width(method, width), notes


def _curves(scenes: Sequence[Frames], method: Method) -> pd.DataFrame:
    width = min(max(4 * method.bins.width, CurveBins().tau_width), WIDEST_CURVE_BIN)
    bins = CurveBins(r_width=width, tau_width=width)
    pairs = max(1, sum(frames.pairs for frames in scenes))
    count = min(method.scramble.count, max(1, CURVE_NULL_PAIRS // pairs))
    scramble = Scramble(count=count, seed=method.scramble.seed)
    thinned = [frames.thinned(1 + pairs // CURVE_PAIRS) for frames in scenes]
    return pair_distribution(
        [observed_curves(frames, method.radius, bins) for frames in thinned],
        [null_curves(frames, method.radius, bins, scramble) for frames in thinned],
    )


Options = AnalysisOptions  # the released name
