"""One source's exponent, against the best baseline that it allows, with its controls."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.camera import Camera
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.controls import (
    Recount,
    measure_controls,
    mixed_recount,
    scrambled_recount,
)
from pedlaw.measure.density import density_and_speed, edie_cells
from pedlaw.measure.drift import FEWEST_BLOCKS, all_steady, steadiness, too_short
from pedlaw.measure.estimate import Estimate, count_scenes, estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.lane_order import local_lane_order
from pedlaw.measure.repeats import aligned_runs
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.measure.verdicts import Control
from pedlaw.pipeline.numbers import Numbers, only
from pedlaw.pipeline.readings import ENTRY
from pedlaw.robustness.estimators import held_out
from pedlaw.trajectories.table import COLUMNS, SCENE, Trajectories

REPEATS, WHOLE, IN_BLOCKS = "repeats", "time_scrambled", "scrambled_in_blocks"
KEPT = ("exponent", "level", "dropped_share", "window_low", "window_high", "no_power_law")


class Run(NamedTuple):
    positions: Trajectories
    kinematics: Trajectories
    experiment: str | None = None  # shared by runs that repeat each other


class SourceMethod(NamedTuple):
    method: Method
    drift: DriftControl
    cutoff_hz: float
    folds: int

    @classmethod
    def of(cls, *, method: Any, drift: Any, cutoff_hz: float, folds: int) -> "SourceMethod":
        return cls(Method(**method), DriftControl(**drift), cutoff_hz, folds)


class _Measured(NamedTuple):
    baseline: str
    found: Estimate
    method: Method
    drift: Control
    recount: Recount


def runs_of(
    positions: Trajectories, kinematics: Trajectories, entries: Sequence[Sequence[Any]]
) -> list[Run]:
    """Return the runs in a source's two tables. `entries` has each name and its experiment."""
    runs = []
    for scene, rows in positions.data.groupby(SCENE):
        name, experiment = entries[rows[ENTRY].iloc[0]]
        moving = kinematics.data[kinematics.data[SCENE] == scene].drop(columns=SCENE)
        one, other = (
            replace(positions, data=data.reset_index(drop=True), name=name)
            for data in (rows[COLUMNS], moving)
        )
        runs.append(Run(one, other, experiment))
    return runs


def measure_source(runs: Sequence[Run], how: SourceMethod) -> tuple[Numbers, pd.DataFrame]:
    """Return the source's row of the table, and its energy. A control that is unknown is NaN."""
    runs = sorted(runs, key=lambda run: run.experiment or "")
    scenes = [Frames.of(run.kinematics) for run in runs]
    method = widened_for(scenes, how.method).with_scramble(block_seconds=None)
    baseline, found, method, drift, recount = (
        _mixed(runs, method) if runs[0].experiment else _scrambled(scenes, method, how.drift)
    )
    cameras = [Camera.of(run.positions, how.cutoff_hz) for run in runs]
    controls = {
        f"control_{name}": one.exponent if one.status == "measured" else np.nan
        for name, one in measure_controls(found, method, cameras, recount, drift).items()
        if one.status != "not_needed"
    }
    low = found.fit.window[0] if found.fit.window else None
    row = {
        "baseline": baseline,
        **only(KEPT, found.numbers()),
        **only(("low", "high", "standard_error"), found.uncertainty._asdict()),
        "runs": len(runs),
        "binned_samples": found.energy["observed"].sum(),
        **controls,
        "largest_shift": np.abs(
            np.array([*controls.values()]) - (found.fit.exponent or np.nan)
        ).max(),
        **only(("power_gain", "cut_off_gain"), held_out(found.counts, low, method, how.folds)),
    }
    return row, found.energy


def _mixed(runs: Sequence[Run], method: Method) -> _Measured:
    experiments = [
        aligned_runs([run.kinematics for run in runs if run.experiment == name])
        for name in dict.fromkeys(run.experiment for run in runs)
    ]
    recount = mixed_recount(experiments, method)
    found = estimate(recount(lambda _, run: run), method)
    return _Measured(REPEATS, found, method, Control(status="not_needed"), recount)


def _scrambled(scenes: Sequence[Frames], whole: Method, control: DriftControl) -> _Measured:
    """Scramble a crowd whole, unless it drifts and is long enough for blocks of time.

    The way that is not chosen is the control for drift.
    """
    kinematics = [frames.kinematics for frames in scenes]
    steady = all_steady([steadiness(scene, control).steady for scene in kinematics])
    baseline, method, other = WHOLE, whole, whole.with_scramble(block_seconds=control.block_seconds)
    if too_short(kinematics, FEWEST_BLOCKS * control.block_seconds):
        drift = Control(status="not_needed" if steady else "unknown")
    else:
        if not steady:
            baseline, method, other = IN_BLOCKS, other, whole
        fit = estimate(count_scenes(scenes, other), other, interval=False).fit
        drift = Control(fit.exponent or np.nan)
    found = estimate(count_scenes(scenes, method), method)
    return _Measured(baseline, found, method, drift, scrambled_recount(kinematics, method, control))


def describe_source(
    runs: Sequence[Run], anticipation: AnticipationMethod, *, cell: float, seconds: float
) -> Numbers:
    """Return what might set the exponent: lane order, density and the anticipation ratio."""
    boxes = pd.concat(edie_cells(run.kinematics, cell=cell, seconds=seconds) for run in runs)
    return {
        "lane_order": local_lane_order(run.kinematics for run in runs),
        "density": density_and_speed(boxes)[0],
        "anticipation": anticipation_of([run.positions for run in runs], anticipation).ratio,
    }
