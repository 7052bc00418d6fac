"""The rules that judge a claim. None of them takes a missing value (NaN) for an answer."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

REPRODUCED, CLOSE, DIFFERS, NOT_TESTED = "reproduced", "close", "differs", "not tested"
VERDICTS = (REPRODUCED, CLOSE, DIFFERS, NOT_TESTED)
SIGNIFICANCE = 0.05  # the paper's
SLACK = 1e-9  # for rounding in binary
WIDEST_MARGIN = 1.0  # an error bar that reaches the next whole exponent agrees with any law


class Verdict(NamedTuple):
    verdict: str
    rule: str


def holds(
    condition: bool, rule: str, *, nearly: bool = False, given: Iterable[float] = ()
) -> Verdict:
    """Return the verdict on a condition, or `not tested` if a number in `given` is missing."""
    if not all(map(math.isfinite, given)):
        return Verdict(NOT_TESTED, rule)
    return Verdict(REPRODUCED if condition else CLOSE if nearly else DIFFERS, rule)


def within(ours: float, stated: float, tight: float, loose: float, rule: str) -> Verdict:
    miss = abs(ours - stated) - SLACK
    return holds(miss <= tight, rule, nearly=miss <= loose, given=(ours, stated, tight, loose))


def to_printed_digits(ours: float, stated: float) -> Verdict:
    half_digit = 0.5 * 10.0 ** int(Decimal(str(stated)).as_tuple().exponent)
    rule = "equal to the digits that the paper prints; close if equal to one digit fewer"
    return within(ours, stated, half_digit, 10 * half_digit, rule)


def to_resolution(ours: float, stated: float, step: float, unit: str) -> Verdict:
    rule = f"within half of the method's step of {step:g} {unit}; close within one and a half"
    return within(ours, stated, step / 2, 1.5 * step, rule)


def to_error_bars(ours: float, stated: float, plus_minus: float, our_error: float) -> Verdict:
    rule = "inside the paper's ±; close if inside that and twice our standard error in quadrature"
    verdict = within(ours, stated, plus_minus, math.hypot(plus_minus, 2 * our_error), rule)
    return require_precision(verdict, 2 * our_error)


def require_precision(verdict: Verdict, margin: float) -> Verdict:
    """Return `not tested` in place of agreement if the ± `margin` is missing or too wide."""
    if not margin < WIDEST_MARGIN and verdict.verdict != DIFFERS:
        return Verdict(NOT_TESTED, verdict.rule)
    return verdict


def same_conclusion(p: float, *, significant: bool) -> Verdict:
    outcome = "significant" if significant else "not significant"
    rule = f"the same test is {outcome} at the paper's 5% level"
    return holds((p < SIGNIFICANCE) == significant, rule, given=[p])


def exceeds(ours: float, other: float, error: float, what: str) -> Verdict:
    rule = f"{what} by over two standard errors of the mean over seeds; close if by over one"
    lead = ours - other
    return holds(lead > 2 * error, rule, nearly=lead > error, given=(lead, error))


def interval_below(low: float, high: float, limit: float, what: str) -> Verdict:
    """Return whether an interval lies below the limit, or `not tested` if it includes it."""
    rule = f"{what} lies below {limit:g}; not tested if it includes that value"
    if low <= limit <= high:
        return Verdict(NOT_TESTED, rule)
    return holds(high < limit, rule, given=(low, high))


def weakest(rule: str, *parts: Verdict) -> Verdict:
    """Return the verdict of a claim that needs all of its parts."""
    return Verdict(max((part.verdict for part in parts), key=VERDICTS.index), rule)
