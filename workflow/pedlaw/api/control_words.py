"""The table of the exponent's controls in words, and what to do if one overturns the verdict."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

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


def control_rows(
    controls: Mapping[str, Control], words: Mapping[str, tuple[str, str]], failed: Sequence[str]
) -> list[ControlRow]:
    """Return a row for each control. `words` says of each what was found and what was tried."""
    return [
        ControlRow(NAMES[name], *words[name], _outcome(control, overturns=name in failed))
        for name, control in controls.items()
    ]


def _outcome(control: Control, *, overturns: bool) -> str:
    if control.status == "not_needed":
        return "not needed"
    exponent = "none" if math.isnan(control.exponent) else f"{control.exponent:.2f}"
    if control.status == "unknown":
        exponent = "unknown" if math.isnan(control.exponent) else f"{exponent} (out of range)"
    return exponent + "  ← overturns" * overturns


def as_lines(rows: Sequence[ControlRow]) -> list[str]:
    """Return the table as indented lines with aligned columns, under its headings."""
    rows = [HEADINGS, *rows]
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
