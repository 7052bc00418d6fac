"""Does the bootstrap's standard error match the spread over independent runs?"""

from collections.abc import Iterable, Sequence

import pandas as pd

from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.bootstrap import central_spread
from pedlaw.measure.estimate import estimate, estimate_alone
from pedlaw.measure.frames import Frames
from pedlaw.measure.repeats import aligned_runs, count_repeats
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.pipeline.numbers import Numbers, only
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories

SET_SIZE = 3
MIXED = ["exponent", "bootstrap_low", "bootstrap_high"]


def bootstrap_coverage(
    runs: Iterable[Trajectories], method: Method, anticipation: AnticipationMethod | None = None
) -> Numbers:
    """Return how well each run's error bar, as `analyze` gives it, matches the runs' spread.

    `ratio` is the root mean square of the standard errors over the runs' standard deviation.
    `robust_ratio` is their median over the spread of the runs' middle 68%. `coverage` is the
    share of intervals that hold the mean exponent of all the runs, and
    `anticipation_coverage` that of the ratio's intervals that hold the runs' pooled ratio.
    """
    runs = list(runs)
    found = pd.DataFrame(
        estimate_alone(kinematics_of(run), method).numbers()
        | anticipation_of([run], anticipation).numbers()
        for run in runs
    )
    names = ["exponent", "exponent_plus_minus", "bootstrap_standard_error"]
    exponent, plus_minus, error = (found[name].astype(float) for name in names)
    observed, expected = found[["anticipation_observed", "anticipation_expected"]].sum()
    pooled = observed / expected if expected else float("nan")
    return {
        "runs": len(found),
        "fitted": exponent.count(),
        "exponent": exponent.mean(),
        "exponent_sd": exponent.std(),
        "bootstrap_se": error.mean(),
        "bootstrap_se_sd": error.std(),
        "ratio": (error**2).mean() ** 0.5 / exponent.std(),
        "robust_ratio": error.median() / central_spread(exponent.dropna().to_numpy()),
        "regression_ratio": (plus_minus**2).mean() ** 0.5 / 2 / exponent.std(),
        "coverage": _coverage(found, "bootstrap", exponent.mean()),
        "anticipation": pooled,
        "anticipation_sd": found["anticipation"].std(),
        "anticipation_coverage": _coverage(found, "anticipation", pooled),
    } | repeats_coverage(runs, method)


def repeats_coverage(runs: Sequence[Trajectories], method: Method) -> Numbers:
    """Return how many intervals from mixing a set of runs hold the mean exponent of all sets.

    The runs are dealt into sets of three. A set that `--repeats` refuses has no interval.
    """
    starts = range(0, len(runs) - SET_SIZE + 1, SET_SIZE)
    sets = ([kinematics_of(run) for run in runs[at : at + SET_SIZE]] for at in starts)
    found = pd.DataFrame([_mixed(some, method) for some in sets], columns=MIXED, dtype=float)
    exponent, low, high = (found[name] for name in MIXED)
    return {
        "repeats_intervals": high.count(),
        "repeats_covering": ((low <= exponent.mean()) & (exponent.mean() <= high)).sum(),
    }


def _mixed(runs: Sequence[Trajectories], method: Method) -> Numbers:
    try:
        runs = aligned_runs(runs)
    except PedlawError:
        return {}
    method = widened_for([Frames.of(run) for run in runs], method)
    return only(MIXED, estimate([count_repeats(runs, method)], method).numbers())


def _coverage(found: pd.DataFrame, name: str, truth: float) -> float:
    """Return the share of the runs with an interval whose interval includes `truth`."""
    intervals = found[[f"{name}_low", f"{name}_high"]].astype(float).dropna()
    return float(((intervals.iloc[:, 0] <= truth) & (truth <= intervals.iloc[:, 1])).mean())


calibrate = bootstrap_coverage  # the released name
