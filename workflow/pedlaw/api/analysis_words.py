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
    judge_law,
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
NOT_FORESIGHT = "A low ratio shows that collision courses are rare, which is less than foresight."
LAW_QUESTION = "What is the shape of their energy?"
ANSWERS = {
    "consistent": "It is consistent with the inverse-square law.",
    "departs": "It departs from the inverse-square law.",
    "absent": "It does not fall with τ.",
    "undecided": "Undecided.",
}

Measured = tuple[LawEvidence, Mapping[str, Any]]  # with the numbers of its `Estimate`


def anticipation_words(
    found: Anticipation,
    rule: VerdictRule,
    shifted: Anticipation = NO_RATIO,
    no_shifted: str | None = None,
) -> str:
    """Return the verdict on the ratio. `no_shifted` is the reason if there is no `shifted` one."""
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
        beyond = beyond_lanes(found, shifted, LaneControl())
        lead = {
            True: "Yes.",
            False: "Collision courses are rare, but lanes may explain it.",
            None: "Yes, unless lanes explain it.",
        }[beyond]
        lanes = _lane_words(found, shifted, no_shifted)
        return f"{question} {lead} {finding}. {lanes} {NOT_FORESIGHT}"
    if answer is False:
        return (
            f"{question} No, or hardly. {finding}. That is also what people in a dense one-way "
            "queue give, and models that only keep a distance."
        )
    more = _more_data(data_needed_for_ratio(found.ratio, found.low, found.high, rule))
    return f"{question} Undecided. {finding}, and the threshold is {rule.threshold:g}. {more}"


def _lane_words(found: Anticipation, shifted: Anticipation, no_shifted: str | None) -> str:
    if math.isnan(shifted.ratio):
        return f"The part that lanes play is unknown{f', as {no_shifted}' if no_shifted else ''}."
    control = LaneControl()
    doubt = "" if beyond_lanes(found, shifted, control) else ", which cannot be told from none"
    return (
        f"With each track shifted by up to {control.shift_seconds:g} s, so that lanes remain but "
        f"nobody has reacted to whom they meet, the ratio is {shifted.ratio:.2f}. So about "
        f"{round(share_beyond_lanes(found, shifted) * 20) / 20:.0%} of the effect is beyond "
        f"lanes{doubt}."
    )


def law_words_with_drift(
    written: Measured,
    local: Measured,
    rule: VerdictRule,
    *,
    steady: bool | None,
    block_seconds: float,
    no_local: str | None,
) -> str:
    """Return the verdict of `judge_law`, with the exponent that it rests on and the other one."""
    finding = judge_law(written[0], local[0], steady, rule)
    crowd = {True: "is steady", False: "is not steady", None: "may not be steady"}[steady]
    blocks = f"the local exponent, with time scrambled within blocks of {block_seconds:g} s"
    whole = "the exponent as written in the paper, with time scrambled over the whole recording"
    own, other = (local, written) if finding.on_local else (written, local)
    name, other_name = (blocks, whole) if finding.on_local else (whole, blocks)
    basis = f"The crowd {crowd}, so this rests on {name}."
    if not local[1]:
        basis = f"The crowd {crowd}. This rests on {whole}. There is no local exponent"
        basis += f", as {no_local}." if no_local else "."
    elif math.isnan(other[0].exponent):
        basis += f" No power law is found for {other_name}."
    else:
        basis += f" {other_name.capitalize()}, gives 1/τ^{_with_interval(other[0])}."
    return law_words(*own, rule, basis=basis, withheld=finding.withheld)


def _with_interval(found: LawEvidence) -> str:
    interval = "no interval" if math.isnan(found.high) else f"{found.low:.2f} to {found.high:.2f}"
    return f"{found.exponent:.2f} ({interval})"


def law_words(
    found: LawEvidence,
    numbers: Mapping[str, Any],
    rule: VerdictRule,
    *,
    basis: str = "",
    withheld: bool = False,
) -> str:
    """Return the verdict on the energy as paragraphs. `numbers` are those of an `Estimate`.

    `basis` says which exponent this is. A verdict is `withheld` if drift could explain it.
    """
    law = law_of(found, rule)
    answer, advice = ANSWERS[law], _what_to_try(found, rule) if law == "undecided" else ""
    if withheld:
        answer = "Undecided. Drift in the crowd could explain the result."
        advice = "A longer or steadier recording may settle it; --start and --end choose a part."
    parts = (LAW_QUESTION, answer, _finding(found, numbers, rule), basis, advice)
    words = " ".join(filter(None, parts))
    if math.isnan(found.exponent):
        return words
    caution, (lowest, highest) = NOT_A_FORCE, MODEL_EXPONENTS
    if law == "departs" and not withheld and found.low <= highest and found.high >= lowest:
        caution += " So the exponent alone does not set these walkers apart from that model."
    return f"{words}\n\n{caution}"


def _finding(found: LawEvidence, numbers: Mapping[str, Any], rule: VerdictRule) -> str:
    law = law_of(found, rule)
    if law == "absent":
        return (
            "No power law found, and not for lack of data: "
            f"close calls occur {found.close_calls:.2f} times as often as by chance (95% interval "
            f"{found.close_calls_low:.2f} to {found.close_calls_high:.2f})."
        )
    if math.isnan(found.exponent):
        finding = f"No power law found, and none ruled out: {numbers['no_power_law']}."
        if found.close_calls_high < rule.threshold:
            finding += " Close calls are rarer than by chance, so there is an energy to measure."
        return finding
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
