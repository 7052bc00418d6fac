"""Units of length and time, and the ways in which they are spelt."""

import re

UNITS_PER_METRE = {
    "m": 1.0,
    "dm": 10.0,
    "cm": 100.0,
    "mm": 1000.0,
    "km": 0.001,
    "ft": 1 / 0.3048,
    "in": 1 / 0.0254,
}
UNITS_PER_SECOND = {
    "s": 1.0,
    "ms": 1e3,
    "us": 1e6,
    "ns": 1e9,
    "min": 1 / 60,
    "h": 1 / 3600,
    "day": 1 / 86400,
}
PIXELS, DEGREES, FRAMES = "px", "deg", "frames"

_METRE = "met(er|re)s?"
_SECOND = "sec(ond)?s?"
_SPELLINGS = {
    "m": _METRE,
    "dm": f"deci{_METRE}",
    "cm": f"centi{_METRE}",
    "mm": f"milli{_METRE}",
    "km": f"kilo{_METRE}",
    "ft": "foot|feet",
    "in": "inch(es)?",
    "s": f"{_SECOND}|sek(unden)?",
    "ms": f"(m|milli){_SECOND}|millis",
    "us": f"[µμ]s|(u|micro){_SECOND}",
    "ns": f"(n|nano){_SECOND}",
    "min": "minutes?",
    "h": "hours?",
    "day": "days",
    PIXELS: "pix|pixels?",
    DEGREES: "degrees?|°",
    FRAMES: "frame",
}


def unit_named(text: str) -> str | None:
    """Return the symbol of the unit that `text` spells, if it spells one."""
    word = text.strip().lower()
    for symbol, spellings in _SPELLINGS.items():
        if word == symbol or re.fullmatch(spellings, word):
            return symbol
    return None
