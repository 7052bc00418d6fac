"""The evidence of a recording, whole and with less data, as `analyze` would gather it."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.bootstrap import Uncertainty
from pedlaw.measure.camera import Camera
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.controls import drift_control, measure_controls, scrambled_recount
from pedlaw.measure.drift import local_estimate, steadiness
from pedlaw.measure.estimate import count_scenes, estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.measure.verdicts import law_evidence
from pedlaw.robustness.disturbances import at_frame_rate, time_slice
from pedlaw.trajectories.kinematics import USUAL_CUTOFF_HZ, kinematics_of
from pedlaw.trajectories.table import Trajectories

WHOLE = "whole"


def evidence_by_trial(
    walk: Trajectories,
    method: Method,
    anticipation: AnticipationMethod,
    *,
    rates: Sequence[float],
    phases: int,
    parts: Sequence[int],
    drift: DriftControl | None = None,
) -> pd.DataFrame:
    """Return a row per `trial` and `copy` of it, with all that the verdicts rest on.

    That is the ratio, `steady`, the fields of `LawEvidence`, and those of each `Control`.
    """
    return pd.DataFrame(
        {"trial": trial, "copy": copy}
        | evidence_of(reduced, method, drift or DriftControl(), local_interval=trial == WHOLE)
        | anticipation_of([reduced], anticipation).numbers()
        for trial, copy, reduced in _reduced_copies(walk, rates, phases, parts)
    )


def evidence_of(
    walk: Trajectories, method: Method, drift: DriftControl, *, local_interval: bool = False
) -> dict[str, Any]:
    """Return all that the verdict on the energy rests on. A control's fields follow its name.

    The local exponent's interval, on which no verdict rests, is NaN unless it is asked for.
    """
    kinematics, camera = kinematics_of(walk), Camera.of(walk, USUAL_CUTOFF_HZ)
    scenes, steady = [Frames.of(kinematics)], steadiness(kinematics, drift).steady
    method = widened_for(scenes, method)
    found = estimate(count_scenes(scenes, method), method)
    in_blocks = local_estimate(scenes, method, drift, interval=local_interval)
    local = drift_control(in_blocks, steady)
    ends = in_blocks.estimate.uncertainty if in_blocks.estimate else Uncertainty()
    controls = measure_controls(
        found, method, [camera], scrambled_recount([kinematics], method, drift), local
    )
    return (
        {"steady": bool(steady), "level": found.fit.level, "noise": camera.noise}
        | {"local_low": ends.low, "local_high": ends.high}
        | law_evidence(found, method.bootstrap)._asdict()
        | {
            f"{name}_{field}": value
            for name, control in controls.items()
            for field, value in control._asdict().items()
        }
    )


def _reduced_copies(
    walk: Trajectories, rates: Sequence[float], phases: int, parts: Sequence[int]
) -> Iterator[tuple[str, int, Trajectories]]:
    yield WHOLE, 0, walk
    for fps in (rate for rate in rates if rate < walk.fps):
        distinct = min(phases, int(walk.fps / fps))  # a phase is a whole number of frames
        for phase in range(distinct):
            yield f"{fps:g} fps", phase, at_frame_rate(walk, fps, phase=phase / distinct)
    for count in parts:
        for index in range(count):
            yield f"1/{count} of the time", index, time_slice(walk, index, count)
