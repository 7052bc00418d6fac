"""The table of the exponent's controls in words, and what to do if one overturns the verdict."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pedlaw.measure.verdicts import Control

NAMES = {"drift": "drift", "level": "level", "noise": "noise", "frame_rate": "frame rate"}
ADVICE = {
    "drift": "choose a steady part with --start and --end, or mix several runs with --repeats",
    "level": "choose a steady part with --start and --end, or mix several runs with --repeats",
    "noise": "smooth more, as with --cutoff-hz 1, or track more precisely",
    "frame_rate": "record at a higher frame rate",
}
MORE_ALIKE = "use runs that are more alike, or choose a part with --start, --end or --area"


class ControlRow(NamedTuple):
    control: str
    found: str
    tried: str
    exponent: str


HEADINGS = ControlRow("Control", "Found", "Tried", "Exponent")


def control_words(analysis: Any) -> dict[str, tuple[str, str]]:
    """Return for each control of an `Analysis` what was found, and what was tried."""
    blocks = f"scrambling within {analysis.drift_control.block_seconds:g} s"
    if analysis.baseline == "repeats":
        blocks = "mixed runs, which allow for it"
    elif not analysis.local_numbers:
        blocks = "nothing: too short a recording"
    level = "unknown" if analysis.level is None else f"{analysis.level:.2f}"
    noise = "unknown" if analysis.noise is None else f"{100 * analysis.noise:.1f} cm"
    dropped = f"{analysis.dropped_share or 0:.0%} of bins dropped"
    return {
        "drift": ({True: "steady", False: "not steady", None: "unknown"}[analysis.steady], blocks),
        "level": (f"{level}; {dropped}", "g divided by its level"),
        "noise": (noise, "twice the noise"),
        "frame_rate": (f"{min(one.fps for one in analysis.scenes):g} fps", "half the frame rate"),
    }


def control_rows(
    controls: Mapping[str, Control], words: Mapping[str, tuple[str, str]], failed: Sequence[str]
) -> list[ControlRow]:
    """Return a row for each control. `words` says of each what was found and what was tried."""
    return [
        ControlRow(NAMES[name], *words[name], outcome_words(control, overturns=name in failed))
        for name, control in controls.items()
    ]


def outcome_words(control: Control, *, overturns: bool = False) -> str:
    if control.status == "not_needed":
        return "not needed"
    exponent = "none" if math.isnan(control.exponent) else f"{control.exponent:.2f}"
    if control.status == "unknown":
        exponent = "unknown" if math.isnan(control.exponent) else f"{exponent} (out of range)"
    return exponent + "  ← overturns" * overturns


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return a table as indented lines with aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def overturned_words(failed: Sequence[str]) -> str:
    if not failed:
        return ""
    *others, last = (NAMES[name] for name in failed)
    names = f"controls for {', '.join(others)} and {last}" if others else f"control for {last}"
    return f"The result does not survive the {names}."


def advice_words(failed: Sequence[str], *, repeats: bool) -> str:
    """Return what to do about the first of the `failed` controls, the camera's before the crowd's.

    A poor camera also moves the level, and no choice of baseline mends that.
    """
    name = min(failed, key=["noise", "frame_rate", "drift", "level"].index)
    return f"To settle it, {MORE_ALIKE if repeats and name == 'level' else ADVICE[name]}."
