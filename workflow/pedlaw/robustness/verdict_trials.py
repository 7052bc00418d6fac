"""The evidence of a recording, whole and with less data, as `analyze` would gather it."""

from collections.abc import Iterator, Sequence

import pandas as pd

from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.drift import estimates_alone, steadiness
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.measure.verdicts import law_evidence
from pedlaw.robustness.disturbances import at_frame_rate, time_slice
from pedlaw.trajectories.kinematics import kinematics_of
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

    That is the ratio, `steady`, and the fields of `LawEvidence`, plain and after `local_`.
    """
    drift, rows = drift or DriftControl(), []
    for trial, copy, reduced in _reduced_copies(walk, rates, phases, parts):
        kinematics = kinematics_of(reduced)
        written, local = estimates_alone(kinematics, method, drift)
        within_blocks = law_evidence(local.estimate, method.bootstrap)._asdict()
        rows.append(
            {"trial": trial, "copy": copy, "steady": bool(steadiness(kinematics, drift).steady)}
            | law_evidence(written, method.bootstrap)._asdict()
            | {f"local_{name}": value for name, value in within_blocks.items()}
            | anticipation_of([reduced], anticipation).numbers()
        )
    return pd.DataFrame(rows)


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
