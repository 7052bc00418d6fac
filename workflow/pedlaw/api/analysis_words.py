"""The two answers of `analyze` in plain words."""

import math
from collections.abc import Mapping
from typing import Any

from pedlaw.measure.anticipation import Anticipation
from pedlaw.measure.control_settings import LaneControl
from pedlaw.measure.fit import INVERSE_SQUARE
from pedlaw.measure.lanes import NO_RATIO, beyond_lanes, share_beyond_lanes
from pedlaw.measure.settings import VerdictRule
from pedlaw.measure.verdicts import (
    LawEvidence,
    anticipates,
    data_needed_for_law,
    data_needed_for_ratio,
    law_of,
)

# What the study measures in the paper's own model; a test holds it to the study's numbers.
MODEL_EXPONENTS = (1.3, 2.5)
ABOUT_1 = 1.25  # the highest ratio that is called so
MOST_TIMES = 50  # beyond this, the estimate is simply too near the threshold
NOT_A_FORCE = (
    "This is the exponent of the measured energy, not of a force: the paper's 1/τ² model itself "
    f"gives {MODEL_EXPONENTS[0]} to {MODEL_EXPONENTS[1]}."
)
NO_VERDICT = (
    "No verdict: each track seems to have its own clock, so who met whom is unknown.\n"
    "The numbers and figures mean nothing until all tracks are on one clock."
)
GAPS = "The tracks' many gaps are the likely cause, so unbroken tracks would help most."
LAW_QUESTION = "What is the shape of their energy?"
ANSWERS = {
    "consistent": "It is consistent with the inverse-square law.",
    "departs": "It departs from the inverse-square law.",
    "absent": "It does not fall with τ.",
    "undecided": "Undecided.",
}


def anticipation_words(
    found: Anticipation,
    rule: VerdictRule,
    shifted: Anticipation = NO_RATIO,
    no_shifted: str | None = None,
    *,
    cause: str = "",
) -> str:
    """Return the verdict on the ratio. `no_shifted` is the reason if there is no `shifted` one.

    A known `cause` takes the place of the usual advice, if the answer is undecided.
    """
    question = "Do these walkers anticipate?"
    if math.isnan(found.ratio):
        return (
            f"{question} Undecided. No two people come near enough, for long enough, to tell. "
        ) + (
            cause or "Check the unit and the frame rate, and that tracks last two seconds or more."
        )
    finding = f"Collision courses occur {found.ratio:.2f} times as often as expected"
    if math.isnan(found.high):
        return (
            f"{question} Undecided. {finding}, but the encounters span too little time for an "
            "interval. "
        ) + (cause or "Try a recording with half a minute of them, or pool several.")
    finding += f" ({found.low:.2f} to {found.high:.2f})"
    answer = anticipates(found.low, found.high, rule)
    if answer:
        beyond = beyond_lanes(found, shifted, LaneControl())
        lead = {
            True: "Yes.",
            False: "Lanes may explain it.",
            None: "Yes, unless lanes explain it.",
        }[beyond]
        lanes = _lane_words(found, shifted, no_shifted)
        return f"{question} {lead} {finding}.\n{lanes}"
    if answer is False:
        like = (
            "That is more often than distance and speed alone would explain."
            if found.ratio > ABOUT_1
            else "A ratio of about 1 is also what models give that only keep a distance."
        )
        return f"{question} No, or hardly. {finding}.\n{like}"
    more = cause or _more_data(data_needed_for_ratio(found.ratio, found.low, found.high, rule))
    return f"{question} Undecided. {finding}.\nThe threshold is {rule.threshold:g}. {more}"


def _lane_words(found: Anticipation, shifted: Anticipation, no_shifted: str | None) -> str:
    if math.isnan(shifted.ratio):
        return f"The part that lanes play is unknown{f', as {no_shifted}' if no_shifted else ''}."
    control = LaneControl()
    doubt = "" if beyond_lanes(found, shifted, control) else ", which cannot be told from none"
    share = round(share_beyond_lanes(found, shifted) * 20) / 20
    return (
        f"Lanes alone give {shifted.ratio:.2f}, so about {share:.0%} of the effect is beyond "
        f"lanes{doubt}."
    )


def law_words(
    found: LawEvidence,
    numbers: Mapping[str, Any],
    rule: VerdictRule,
    *,
    overturned: str = "",
    cause: str = "",
) -> str:
    """Return the verdict on the energy, a sentence or two to a line.

    `numbers` are those of an `Estimate`. `overturned` names the controls that it does not survive.
    `cause` is as in `anticipation_words`.
    """
    law = law_of(found, rule)
    answer = f"Undecided. {overturned}" if overturned else ANSWERS[law]
    if law == "undecided" and not overturned:
        answer += f" {cause or _what_to_try(found, rule)}"
    return f"{LAW_QUESTION} {answer}\n{_finding(found, numbers, rule)}"


def _finding(found: LawEvidence, numbers: Mapping[str, Any], rule: VerdictRule) -> str:
    law = law_of(found, rule)
    if law == "absent":
        return (
            "No power law found, and not for lack of data: "
            f"close calls occur {found.close_calls:.2f} times as often as by chance "
            f"({found.close_calls_low:.2f} to {found.close_calls_high:.2f})."
        )
    if math.isnan(found.exponent):
        finding = f"No power law found, and none ruled out: {numbers['no_power_law']}."
        if found.close_calls_high < rule.threshold:
            finding += " Close calls are rarer than by chance, so there is an energy to measure."
        return finding
    finding = (
        f"For times to collision τ of {numbers['window_low']:g} to {numbers['window_high']:g} s, "
        f"it falls as 1/τ^{found.exponent:.2f}."
    )
    if math.isnan(found.high):
        finding += " The data are too short or too noisy for an interval."
    else:
        side = "includes" if found.low <= INVERSE_SQUARE <= found.high else "excludes"
        finding += f" The 95% interval, {found.low:.2f} to {found.high:.2f}, {side} 2"
        finding += f"{_why_undecided(found, rule)}." if law == "undecided" else "."
    return finding


def _why_undecided(found: LawEvidence, rule: VerdictRule) -> str:
    if found.high - found.low > 2 * rule.widest:
        return ", but is too wide to test the inverse-square law"
    if found.samples < rule.fewest_samples:
        return ", but rests on too few samples to be trusted"
    return ", but only narrowly"


def _what_to_try(found: LawEvidence, rule: VerdictRule) -> str:
    if not found.samples:
        return "Check the unit and the frame rate, and that people are in view together."
    times = data_needed_for_law(found, rule)
    if not math.isnan(found.high):
        return _more_data(times)
    if math.isnan(times):
        return "Try pooling about four times as much data, or another --bin-width."
    return (
        f"It would take at least {_rounded(times)} times as much data: record for longer or at a "
        "higher frame rate, or pool several recordings."
    )


def _more_data(times: float) -> str:
    if not times <= MOST_TIMES:
        return "The result lies so near the threshold that more data may not settle it."
    return f"About {_rounded(times)} times as much data would settle it, if the result holds."


def _rounded(times: float) -> str:
    """Return the number rounded up to one significant digit, and at least 2."""
    unit = 10 ** math.floor(math.log10(max(times, 2)))
    return f"{math.ceil(max(times, 2) / unit) * unit:,}"
