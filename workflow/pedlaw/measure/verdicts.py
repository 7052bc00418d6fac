"""When the evidence decides a verdict, and how much more data an undecided one needs."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from pedlaw.measure.block_bootstrap import count_ratio
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.estimate import Estimate
from pedlaw.measure.fit import INVERSE_SQUARE
from pedlaw.measure.settings import Bootstrap, VerdictRule

LawVerdict = Literal["consistent", "departs", "absent", "undecided"]
CLOSE_CALL_SECONDS = 0.5
CONTROLS = ("drift", "level", "noise", "frame_rate")


class LawEvidence(NamedTuple):
    """All that the verdict on the energy rests on. What the data do not give is NaN."""

    exponent: float
    low: float  # the ends of the exponent's 95% interval
    high: float
    samples: float  # observed pairs in the bins
    close_calls: float  # g up to half a second, over g in the upper half of the bins
    close_calls_low: float
    close_calls_high: float


NO_EVIDENCE = LawEvidence(*[np.nan] * len(LawEvidence._fields))


class Control(NamedTuple):
    """The exponent that a control leads to, NaN if it finds no power law.

    Its effect is `unknown` if the recording is too short or too poor to measure it.
    """

    exponent: float = np.nan
    status: Literal["measured", "not_needed", "unknown"] = "measured"


class LawFinding(NamedTuple):
    """The verdict on 1/τ² once the controls are allowed for."""

    law: LawVerdict
    overturned_by: tuple[str, ...]  # the controls that the exponent's own verdict does not survive


def law_evidence(result: Estimate | None, settings: Bootstrap) -> LawEvidence:
    if result is None:
        return NO_EVIDENCE
    tau = tau_centres(result.counts[0].bins)
    near, far = tau <= CLOSE_CALL_SECONDS, tau >= tau[-1] / 2
    observed, expected = [], []
    for scene in result.counts:
        null = scene.null.sum(axis=0)
        near_per_far = null[near].sum() / null[far].sum() if null[far].any() else 0.0
        observed.append(scene.observed[:, near].sum(axis=1) * (near_per_far > 0))
        expected.append(scene.observed[:, far].sum(axis=1) * near_per_far)
    close_calls = count_ratio(
        np.concatenate(observed),
        np.concatenate(expected),
        encounter=max(1.0, CLOSE_CALL_SECONDS * result.energy.attrs["fps"]),
        replicates=settings.replicates,
        seed=settings.seed,
    )
    exponent = np.nan if result.fit.exponent is None else result.fit.exponent
    interval = result.uncertainty.low, result.uncertainty.high
    return LawEvidence(exponent, *interval, result.energy["observed"].sum(), *close_calls)


def law_of(found: LawEvidence, rule: VerdictRule) -> LawVerdict:
    """Return one exponent's verdict on 1/τ². A margin keeps a borderline crowd `undecided`."""
    if np.isnan(found.exponent):
        return "absent" if found.close_calls_low > rule.threshold else "undecided"
    if found.samples < rule.fewest_samples:
        return "undecided"
    inside = min(INVERSE_SQUARE - found.low, found.high - INVERSE_SQUARE)  # negative if outside
    if inside < -rule.margin:
        return "departs"
    # A narrow interval cannot hold 2 by the margin, so an exponent that near to 2 serves too.
    near = inside >= 0 and abs(found.exponent - INVERSE_SQUARE) <= rule.margin
    if (near or inside >= rule.margin) and found.high - found.low <= 2 * rule.widest:
        return "consistent"
    return "undecided"


def judge_law(found: LawEvidence, controls: Mapping[str, Control], rule: VerdictRule) -> LawFinding:
    """Return the exponent's verdict if it survives every control, and else `undecided`."""
    law = law_of(found, rule)
    if law == "undecided":
        return LawFinding(law, ())
    failed = tuple(name for name, one in controls.items() if not _survives(found, one, rule))
    return LawFinding("undecided" if failed else law, failed)


def _survives(found: LawEvidence, control: Control, rule: VerdictRule) -> bool:
    """Return whether the interval, moved by the control, still departs from 2, or still does not.

    It is moved as far as the control moves the exponent. It is moved both ways, as a
    control shows the size of a bias, and not on which side the truth lies.
    """
    if control.status != "measured":
        return control.status == "not_needed"
    if np.isnan(found.exponent) or np.isnan(control.exponent):
        return bool(np.isnan(found.exponent) and np.isnan(control.exponent))
    shift = abs(control.exponent - found.exponent)
    miss = max(found.low - INVERSE_SQUARE, INVERSE_SQUARE - found.high)  # negative if inside
    return bool((miss - shift > rule.margin) == (miss + shift > rule.margin))


def anticipates(low: float, high: float, rule: VerdictRule) -> bool | None:
    """Return whether the ratio's interval is below the threshold; None if it includes it."""
    return True if high < rule.threshold else False if low > rule.threshold else None


def data_needed_for_ratio(ratio: float, low: float, high: float, rule: VerdictRule) -> float:
    """Return the factor by which the data must grow for the interval to exclude the threshold.

    The ratio is taken to stay, and the interval to shrink as 1/√data. Without one, this is NaN.
    """
    if ratio == rule.threshold:
        return np.inf
    end = high if ratio < rule.threshold else low
    return ((end - ratio) / (rule.threshold - ratio)) ** 2


def data_needed_for_law(found: LawEvidence, rule: VerdictRule) -> float:
    """Return the factor by which the data must grow to decide the verdict, at this exponent.

    Without an interval, it is the factor that gives `fewest_samples`: NaN if there are enough
    already, or none at all.
    """
    for_samples = rule.fewest_samples / found.samples if found.samples else np.nan
    if np.isnan(found.high):
        return for_samples if for_samples > 1 else np.nan
    half, miss = (found.high - found.low) / 2, abs(found.exponent - INVERSE_SQUARE)
    least_half = miss if miss <= rule.margin else miss + rule.margin  # that is called consistent
    wanted = rule.widest if least_half <= min(half, rule.widest) else miss - rule.margin
    return max(for_samples, (half / wanted) ** 2) if wanted > 0 else np.inf
