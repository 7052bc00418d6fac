"""The steps of `analyze`: prepare, choose the method, count, conclude.

Conditions take each step together, so that they can share the method and the window.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pydantic import Field, field_validator

from pedlaw.api.analysis_result import Analysis
from pedlaw.api.analysis_runs import disagreements, run_values
from pedlaw.api.analysis_sources import Experiments
from pedlaw.api.baselines import Counted, Progress, against_mixed_runs, against_scrambled_time
from pedlaw.measure import resolution
from pedlaw.measure.anticipation import AnticipationCounts, count_anticipation, pooled_anticipation
from pedlaw.measure.camera import Camera
from pedlaw.measure.control_settings import DriftControl, LaneControl
from pedlaw.measure.controls import MOST_VELOCITY_NOISE, measure_controls
from pedlaw.measure.curves import as_fitted
from pedlaw.measure.differences import Measured, measured_exponent, measured_ratio
from pedlaw.measure.drift import all_steady, steadiness
from pedlaw.measure.estimate import estimate
from pedlaw.measure.fit import FEWEST_BINS, fitted_curve
from pedlaw.measure.frames import Frames
from pedlaw.measure.lanes import count_shifted, pooled_shifted
from pedlaw.measure.nearby import LARGE_CROWD, pairs_to_visit
from pedlaw.measure.pair_choice import PairChoice, choose_pairs
from pedlaw.measure.repeats import aligned_runs, doubt_about_repeats
from pedlaw.measure.settings import (
    AnticipationMethod,
    ApproachEdges,
    BinWidth,
    Bootstrap,
    CurveBins,
    GivenWindow,
    Method,
    Radius,
    Scramble,
    ScrambleCount,
    Seed,
    TauBins,
    Window,
)
from pedlaw.measure.verdicts import law_evidence
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import plain
from pedlaw.support.notes import WarningNote, notes_about
from pedlaw.support.validation import Checked
from pedlaw.trajectories.kinematics import HIGHEST_CUTOFF, USUAL_CUTOFF_HZ, kinematics_of
from pedlaw.trajectories.noise import mean_speed
from pedlaw.trajectories.scenes import notes_of
from pedlaw.trajectories.table import Trajectories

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
    repeats: bool = False
    window: GivenWindow | None = None
    approach_classes: ApproachEdges | None = None

    @field_validator("window", "approach_classes", mode="before")
    @classmethod
    def _from_commas(cls, value: Any) -> Any:
        return value.split(",") if isinstance(value, str) else value

    @property
    def given_window(self) -> Window | None:
        return (self.window[0], self.window[1]) if self.window else None


class PreparedScene(NamedTuple):
    frames: Frames
    courses: AnticipationCounts
    shifted_courses: AnticipationCounts
    steady: bool | None
    camera: Camera
    speed: float | None


class Crowd(NamedTuple):
    """The scenes that are pooled: all of an analysis, or those of one condition."""

    name: str
    scenes: list[PreparedScene]
    aligned: Experiments  # the runs of each experiment on one clock, if they are to be mixed
    steady: bool | None
    notes: list[str]


class Shared(NamedTuple):
    """The settings of all conditions, and notes on those that were chosen from the data."""

    options: AnalysisOptions
    method: Method
    curves: CurveBins
    drift: DriftControl
    notes: list[str]


class Concluded(NamedTuple):
    analysis: Analysis
    measured: dict[str, Measured]  # of a condition: its `exponent` and `anticipation`


def prepare(experiments: Experiments, options: AnalysisOptions, name: str) -> Crowd:
    """Return the scenes with their velocities. The list of `experiments` is used up."""
    ends = pairwise(np.cumsum([0, *map(len, experiments)]))
    unprepared = [scene for scenes in experiments for scene in scenes]
    experiments.clear()
    if options.pairs:
        unprepared = choose_pairs(unprepared, options.pairs)
    # Each table is let go once it is filtered: a third of the memory, for the largest inputs.
    scenes = [_prepare(unprepared.pop(0), options) for _ in range(len(unprepared))]
    kinematics = [scene.frames.kinematics for scene in scenes]
    notes = (
        notes_of(kinematics) if scenes[1:] else notes_about(kinematics[0].name, kinematics[0].notes)
    )
    aligned = [aligned_runs(kinematics[start:stop]) for start, stop in ends if options.repeats]
    if aligned:
        notes += map(WarningNote, filter(None, map(doubt_about_repeats, aligned)))
        notes.append(_mixing_note(aligned, kinematics))
    return Crowd(name, scenes, aligned, all_steady([scene.steady for scene in scenes]), notes)


def choose_method(crowds: Sequence[Crowd], options: AnalysisOptions) -> Shared:
    each = [[scene.frames for scene in crowd.scenes] for crowd in crowds]
    scenes, notes = [frames for some in each for frames in some], []
    width = options.bin_width or resolution.width_for_samples(
        scenes, options.radius, TauBins().limit, len(crowds)
    )
    if not options.bin_width and width > TauBins().width:
        notes.append(f"There are few samples, so the bins were widened to {width:g} s.")
    if (window := options.window) and round((window[1] - window[0]) / width, 6) < FEWEST_BINS:
        notes.append(
            WarningNote(
                f"The window is too narrow for a fit, which needs {FEWEST_BINS} bins of "
                f"{width:g} s. Widen --window, or lower --bin-width."
            )
        )
    scrambles = options.scrambles or min(map(resolution.affordable_scrambles, each))
    if not (options.scrambles or options.repeats) and scrambles < Scramble().count:
        notes.append(f"The input is large, so the baseline uses only {scrambles} scrambles.")
    if options.pairs:
        notes.append(f"Only pairs of people whose labels are {PAIR_WORDS[options.pairs]} count.")
    method = Method(
        radius=options.radius,
        scramble=Scramble(count=scrambles, seed=options.seed),
        bootstrap=Bootstrap(seed=options.seed),
    )
    wider = min(max(4 * width, CurveBins().tau_width), WIDEST_CURVE_BIN)
    edges = options.approach_classes or resolution.approach_edges_for(scenes, options.radius)
    # The local exponent gets fewer scrambles where a large input has fewer.
    local = min(
        options.scrambles or math.ceil(scrambles / LOCAL_SHARE), DriftControl().most_scrambles
    )
    return Shared(
        options,
        resolution.with_bin_width(method, width),
        CurveBins(r_width=wider, tau_width=wider, approach_edges=edges),
        DriftControl(most_scrambles=local),
        notes,
    )


def count(crowd: Crowd, shared: Shared, progress: Progress) -> Counted:
    method, bins = shared.method, shared.curves
    if crowd.aligned:
        return against_mixed_runs(crowd.aligned, method, bins, progress)
    scenes = [scene.frames for scene in crowd.scenes]
    return against_scrambled_time(scenes, method, bins, shared.drift, crowd.steady, progress)


def conclude(
    crowd: Crowd,
    counted: Counted,
    shared: Shared,
    window: Window | None,
    inputs: Sequence[Path],
    *,
    as_condition: bool = False,
) -> Concluded:
    """Return the crowd's analysis. A condition's intervals also allow for how its runs differ."""
    method, scenes, notes = shared.method, crowd.scenes, [*crowd.notes, *shared.notes]
    anticipation = AnticipationMethod(seed=shared.options.seed)
    kinematics = [scene.frames.kinematics for scene in scenes]
    courses, cameras = [scene.courses for scene in scenes], [scene.camera for scene in scenes]
    result = estimate(counted.counts, method, window=window)
    ratio, measured = pooled_anticipation(courses, anticipation), {}
    fits: Sequence[Any] = counted.runs if scenes[1:] else [result]
    runs = [
        run_values(
            one, own, pooled_anticipation([scene.courses], anticipation), method, result.fit.window
        )
        | {"noise": scene.camera.noise, "mean_speed": scene.speed, "steady": scene.steady}
        for one, own, scene in zip(kinematics, fits, scenes, strict=True)
    ]
    if as_condition:
        measured["exponent"] = measured_exponent(result, repeats=bool(crowd.aligned))
        low, high = measured["exponent"].widened(result.uncertainty.low, result.uncertainty.high)
        result = replace(result, uncertainty=result.uncertainty._replace(low=low, high=high))
        measured["anticipation"] = measured_ratio(ratio, courses)
        low, high = measured["anticipation"].widened(ratio.low, ratio.high)
        ratio = replace(ratio, low=max(low, 0.0), high=high)
    local, drift = counted.local(window)
    shifted_courses = [scene.shifted_courses for scene in scenes]
    shifted, no_shifted = pooled_shifted(kinematics, shifted_courses, anticipation, LaneControl())
    classes = counted.curves.query("curve == 'tau_by_v'").groupby("class")["observed"].sum()
    if shared.options.approach_classes and (empty := ", ".join(classes.index[classes == 0])):
        notes.append(f"No pair on a collision course is in these --approach-classes: {empty}.")
    if any(scene.estimated for scene in counted.counts):
        notes.append(
            f"Frames hold over {LARGE_CROWD:,} people, so the number of samples is an estimate: "
            f"pairs whose τ is over {method.bins.limit:g} s were sampled. All others are exact."
        )
    analysis = Analysis(
        name=crowd.name,
        numbers=result.numbers(),
        energy=result.energy,
        fitted=fitted_curve(result.energy, result.fit),
        curves=as_fitted(counted.curves, result.energy, shared.curves.tau_width),
        scenes=kinematics,
        method=method,
        notes=(*disagreements(runs), *notes),
        inputs=inputs,
        ratio=ratio,
        evidence=law_evidence(result, method.bootstrap),
        steady=crowd.steady,
        local_numbers=local.estimate.numbers() if local.estimate else {},
        local_evidence=law_evidence(local.estimate, method.bootstrap),
        exponent_local_reason=local.reason,
        drift_control=shared.drift,
        shifted=shifted,
        anticipation_shifted_reason=no_shifted,
        baseline="repeats" if crowd.aligned else "time_scrambled",
        pairs=shared.options.pairs or "all",
        controls=measure_controls(result, method, cameras, counted.recount, drift),
        noise=plain(np.fmax.reduce([camera.noise for camera in cameras])),
        mean_speed=_pooled_speed(scenes),
        runs=plain(runs),
        window_given=window is not None,
        approach_classes=tuple(shared.curves.approach_edges),
    )
    return Concluded(analysis, measured)


def _mixing_note(experiments: Experiments, whole: list[Trajectories]) -> str:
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


def _prepare(trajectories: Trajectories, options: AnalysisOptions) -> PreparedScene:
    anticipation = AnticipationMethod(seed=options.seed)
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
    if note and not options.repeats:
        notes.append(note if steady is None else WarningNote(note))
    frames = Frames.of(replace(kinematics, notes=tuple(notes)))
    return PreparedScene(frames, courses, shifted, steady, camera, speed)
