"""The two answers of `analyze` in plain words."""

import math
from collections.abc import Mapping
from typing import Any

from pedlaw.measure.anticipation import Anticipation
from pedlaw.measure.fit import INVERSE_SQUARE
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
MOST_TIMES = 50  # beyond this, the estimate is simply too near the threshold
NOT_A_FORCE = (
    "This is the exponent of the measured energy, not of a force. The model in the paper, which "
    f"is built on 1/τ², itself gives {MODEL_EXPONENTS[0]} to {MODEL_EXPONENTS[1]} with the scene "
    "and the size of its bodies, and a force with no τ in it can give 2."
)


def anticipation_words(found: Anticipation, rule: VerdictRule) -> str:
    question = "Do these walkers anticipate?"
    if math.isnan(found.ratio):
        return (
            f"{question} Undecided. No two people come near enough, for long enough, to tell. "
            "Check the unit and the frame rate, and that tracks last two seconds or more."
        )
    finding = (
        f"Collision courses occur {found.ratio:.2f} times as often as distance and speed alone "
        "would explain"
    )
    if math.isnan(found.high):
        return (
            f"{question} Undecided. {finding}, but the encounters span too little time for an "
            "interval. Try a recording with half a minute of them, or pool several."
        )
    finding += f" (95% interval {found.low:.2f} to {found.high:.2f})"
    answer = anticipates(found.low, found.high, rule)
    if answer:
        return f"{question} Yes. {finding}: people turn aside or slow down before they meet."
    if answer is False:
        return (
            f"{question} No, or hardly. {finding}. That is also what people in a dense one-way "
            "queue give, and models that only keep a distance."
        )
    more = _more_data(data_needed_for_ratio(found.ratio, found.low, found.high, rule))
    return f"{question} Undecided. {finding}, and the threshold is {rule.threshold:g}. {more}"


def law_words(found: LawEvidence, numbers: Mapping[str, Any], rule: VerdictRule) -> str:
    """Return the verdict on the energy as paragraphs. `numbers` are those of an `Estimate`."""
    question, law = "What is the shape of their energy?", law_of(found, rule)
    if law == "absent":
        return (
            f"{question} It does not fall with τ. No power law found, and not for lack of data: "
            f"close calls occur {found.close_calls:.2f} times as often as by chance (95% interval "
            f"{found.close_calls_low:.2f} to {found.close_calls_high:.2f})."
        )
    if math.isnan(found.exponent):
        finding = f"No power law found, and none ruled out: {numbers['no_power_law']}."
        if found.close_calls_high < rule.threshold:
            finding += " Close calls are rarer than by chance, so there is an energy to measure."
        return f"{question} Undecided. {finding} {_what_to_try(found, rule)}"
    finding = (
        f"Between τ = {numbers['window_low']:g} and {numbers['window_high']:g} s, where τ is the "
        f"time to collision, it falls as 1/τ^{found.exponent:.2f} "
        f"(R² = {numbers['r_squared']:.2f}, {numbers['tau_samples']:,} samples)."
    )
    if math.isnan(found.high):
        finding += " The data are too short or too noisy for an interval."
    else:
        side = "includes" if found.low <= INVERSE_SQUARE <= found.high else "excludes"
        finding += f" The 95% interval, {found.low:.2f} to {found.high:.2f}, {side} 2"
        finding += f"{_why_undecided(found, rule)}." if law == "undecided" else "."
    if law == "undecided":
        return f"{question} Undecided. {finding} {_what_to_try(found, rule)}\n\n{NOT_A_FORCE}"
    answer = "It is consistent with" if law == "consistent" else "It departs from"
    caution = NOT_A_FORCE
    if law == "departs" and found.low <= MODEL_EXPONENTS[1] and found.high >= MODEL_EXPONENTS[0]:
        caution += " So the exponent alone does not set these walkers apart from that model."
    return f"{question} {answer} the inverse-square law. {finding}\n\n{caution}"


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
