"""Does the bootstrap's standard error match the spread over independent runs?"""

from collections.abc import Iterable

import pandas as pd

from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.bootstrap import central_spread
from pedlaw.measure.estimate import estimate_alone
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.pipeline.numbers import Numbers
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories


def bootstrap_coverage(
    runs: Iterable[Trajectories], method: Method, anticipation: AnticipationMethod | None = None
) -> Numbers:
    """Return how well each run's error bar, as `analyze` gives it, matches the runs' spread.

    `ratio` is the root mean square of the standard errors over the runs' standard deviation.
    `robust_ratio` is their median over the spread of the runs' middle 68%. `coverage` is the
    share of intervals that hold the mean exponent of all the runs, and
    `anticipation_coverage` that of the ratio's intervals that hold the runs' pooled ratio.
    """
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
    }


def _coverage(found: pd.DataFrame, name: str, truth: float) -> float:
    """Return the share of the runs with an interval whose interval includes `truth`."""
    intervals = found[[f"{name}_low", f"{name}_high"]].astype(float).dropna()
    return float(((intervals.iloc[:, 0] <= truth) & (truth <= intervals.iloc[:, 1])).mean())


calibrate = bootstrap_coverage  # the released name
