"""The ranges in which calibration looks for each parameter."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pedlaw.support.errors import PedlawError
from pedlaw.support.validation import Checked

SEARCH_FACTOR = 8.0  # the factor by which a parameter may leave its starting value, either way
SIGNIFICANT_DIGITS = 3  # far finer than any recording can tell
# How far the data narrow a range: each value of a result's `pinned`, as it is put in text.
CONSTRAINT_WORDS = {
    "firmly": "well constrained",
    "loosely": "weakly constrained",
    "from above only": "bounded from above only",
    "from below only": "bounded from below only",
    "not at all": "not constrained",
}


class SearchRange(NamedTuple):
    low: float
    high: float
    is_whole: bool

    def nearest(self, value: float) -> float:
        value = min(max(float(f"{value:.{SIGNIFICANT_DIGITS}g}"), self.low), self.high)
        return round(value) if self.is_whole else value


def ranges_within(
    parameters: type[Checked], model: str, fit: Sequence[str], start: Mapping[str, Any]
) -> dict[str, SearchRange]:
    """Return the range of each `NAME` or `NAME=LOW:HIGH`, within the limits of `parameters`."""
    fields, ranges = parameters.model_json_schema()["properties"], {}
    if not fields:
        raise PedlawError(
            f"--fit: {model} has no parameters to fit; give their defaults in a dict PARAMETERS"
        )
    for text in filter(None, map(str.strip, fit)):
        name, given, ends = text.partition("=")
        if name not in fields:
            raise PedlawError(f"--fit {text}: {model} has only {', '.join(fields)}")
        if name in ranges:
            raise PedlawError(f"--fit {text}: is named twice")
        limits = fields[name]
        lowest = limits.get("minimum", limits.get("exclusiveMinimum", 0))
        highest = limits.get("maximum", math.inf)
        try:
            low, high = (
                map(float, ends.split(":"))
                if given
                else (start[name] / SEARCH_FACTOR, start[name] * SEARCH_FACTOR)
            )
        except ValueError:
            low = high = math.nan
        low, high = max(low, lowest), min(high, highest)
        if not 0 < low < high < math.inf:
            raise PedlawError(
                f"--fit {text}: write {name}=LOW:HIGH, with two rising numbers above {lowest:g}"
                + (f" and up to {highest:g}" if highest < math.inf else "")
            )
        ranges[name] = SearchRange(low, high, limits["type"] == "integer")
    if not ranges:
        raise PedlawError(f"--fit: name some of {', '.join(fields)}")
    return ranges
