"""Each simulated case against the baseline that mixes its seeds."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from pedlaw.crowd.result import Simulation
from pedlaw.measure.estimate import estimate
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.repeats import aligned_runs, count_repeats, frame_step_for
from pedlaw.measure.settings import Method
from pedlaw.pipeline.numbers import Numbers, only
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.kinematics import at_lower_rate, kinematics_of

PAIRS_ENOUGH = 10**7  # in each run
KEPT = (
    *("window_low", "window_high", "exponent", "bootstrap_low", "bootstrap_high"),
    *("level", "dropped_share", "no_power_law"),
)


def mixed_counts(runs: Iterable[Simulation], method: Method) -> dict[str, Any]:
    """Return the fields of the seeds' `count_repeats` as plain values, or why they are refused."""
    thinned, step = [], 0
    for run in runs:  # thinned one by one, as together they may not fit in memory
        step = step or frame_step_for([run], PAIRS_ENOUGH)
        kinematics = at_lower_rate(kinematics_of(run, cutoff=0), step)
        thinned.append(replace(kinematics, name=f"seed {run.seed}"))
    try:
        counts = count_repeats(aligned_runs(thinned), method)
    except PedlawError as error:
        return {"refused": str(error).partition(". --repeats")[0]}
    values = {field.name: getattr(counts, field.name) for field in fields(counts)}
    return {
        name: value.tolist() if isinstance(value, np.ndarray) else value
        for name, value in values.items()
        if name != "bins"
    }


def mixed_numbers(stored: Mapping[str, Any], method: Method) -> Numbers:
    """Return the fit and its interval from `mixed_counts`."""
    if "refused" in stored:
        return dict.fromkeys(KEPT) | {"no_power_law": stored["refused"]}
    values: Any = {name: np.array(v) if isinstance(v, list) else v for name, v in stored.items()}
    return only(KEPT, estimate([TauCounts(bins=method.bins, **values)], method).numbers())
