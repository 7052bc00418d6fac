"""The sampling error of a condition's exponent and anticipation ratio, and their differences.

Runs are the unit of resampling where there are enough: blocks of time miss whatever lasts
through a whole run, such as who took part and where the lanes lay.
"""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from pedlaw.measure.anticipation import Anticipation, AnticipationCounts
from pedlaw.measure.bootstrap import occupied_blocks, replicate_exponents
from pedlaw.measure.energy import energy_of, tau_centres
from pedlaw.measure.estimate import Estimate
from pedlaw.measure.settings import WindowRule

FEWEST_RUNS = 3
ALPHA = 0.05
ROUNDING = 1e-9  # an error below this comes from copies of one run


class Measured(NamedTuple):
    """A value with its standard error. The `unit` of resampling is None if there is no error."""

    value: float = math.nan
    error: float = math.nan
    dof: float = math.nan
    unit: Literal["runs", "blocks"] | None = None

    def widened(self, low: float, high: float) -> tuple[float, float]:
        """Return an interval from blocks of time, widened to hold the one from runs."""
        if self.unit != "runs":
            return low, high
        margin = self.error * float(special.stdtrit(self.dof, 1 - ALPHA / 2))
        return min(low, self.value - margin), max(high, self.value + margin)


def measured_exponent(found: Estimate, *, repeats: bool) -> Measured:
    """Return the exponent with its error on the window of its fit."""
    exponent, window = found.fit.exponent, found.fit.window
    if exponent is None or math.isnan(found.uncertainty.high):
        return Measured(math.nan if exponent is None else exponent)
    totals, left = sum(scene.totals for scene in found.counts), []
    for scene in found.counts:
        if repeats:  # whose baseline changes with the runs that are left; two leave none
            rest = [np.nan] if scene.without_each_run is None else scene.without_each_run
            left += [totals - scene.totals + others for others in rest]
        elif scene.null.any():
            left.append(totals - scene.totals)
    energy = energy_of(*np.swapaxes(left, 0, 1))
    exponents = replicate_exponents(tau_centres(found.counts[0].bins), energy, WindowRule(), window)
    dof = occupied_blocks(found.counts) // 2
    by_blocks = Measured(exponent, found.uncertainty.standard_error, dof, "blocks")
    return _jackknife(exponent, exponents) or by_blocks


def measured_ratio(found: Anticipation, scenes: Sequence[AnticipationCounts]) -> Measured:
    """Return the anticipation ratio of the `scenes` with its error."""
    if math.isnan(found.high):
        return Measured(found.ratio)
    runs = np.array([[scene.observed.sum(), scene.expected.sum()] for scene in scenes])
    observed, expected = (runs.sum(axis=0) - runs[runs[:, 1] > 0]).T
    dof = sum(int(np.count_nonzero(scene.observed + scene.expected)) for scene in scenes) // 2
    error = (found.high - found.low) / 2 / float(special.stdtrit(dof, 1 - ALPHA / 2))
    by_runs = _jackknife(found.ratio, observed / np.where(expected > 0, expected, np.nan))
    return by_runs or Measured(found.ratio, error, dof, "blocks")


def _jackknife(value: float, without_each_run: np.ndarray) -> Measured | None:
    runs = len(without_each_run)
    error = math.sqrt((runs - 1) * without_each_run.var())
    return (
        Measured(value, error, runs - 1, "runs")
        if runs >= FEWEST_RUNS and error > ROUNDING
        else None
    )


def comparisons(units: Sequence[str | None]) -> int:
    """Return how many pairs of conditions can be tested, given each one's unit of resampling."""
    return math.comb(sum(unit is not None for unit in units), 2)


def difference(a: Measured, b: Measured, among: int = 1) -> tuple[float, float]:
    """Return b − a, and half the width of Welch's interval; NaN where a side gives none.

    If it is `among` several comparisons, all hold together with a chance of 95% (Bonferroni).
    """
    variance = a.error**2 + b.error**2
    if not variance > 0:
        return b.value - a.value, math.nan
    dof = variance**2 / (a.error**4 / a.dof + b.error**4 / b.dof)
    quantile = float(special.stdtrit(dof, 1 - ALPHA / 2 / among))
    return b.value - a.value, quantile * math.sqrt(variance)


def furthest_apart(intervals: Sequence[Sequence[float]]) -> tuple[int, int] | None:
    """Return the places of the lowest and the highest (value, low, high), if those do not overlap.

    Among five or more, the intervals are first widened for the number of pairs.
    """
    if len(intervals) < 2:
        return None
    value, low, high = np.transpose(intervals)
    normal = special.ndtri(1 - ALPHA / 2 / np.array([1, math.comb(len(value), 2)]))
    factor = max(1, normal[1] / normal[0] / math.sqrt(2))
    low, high = value + factor * (low - value), value + factor * (high - value)
    return (int(high.argmin()), int(low.argmax())) if low.max() > high.min() else None
