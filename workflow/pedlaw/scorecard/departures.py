"""Where a study's settings are not the ones that the paper states."""

from collections.abc import Mapping
from typing import Any

from pedlaw.scorecard.claims import Paper
from pedlaw.study.paper import PAPER_GROUPS


def departures(settings: Mapping[str, Any], paper: Paper) -> list[str]:
    """Return a line for each setting that differs from one that the paper states."""
    lines = []
    for name, stated in paper["settings"].items():
        ours: Any = settings
        for key in name.split("."):
            ours = ours.get(key)
        if ours != stated:
            lines.append(f"{name} is {_shown(ours)}, and the paper's is {_shown(stated)}")
    for group in PAPER_GROUPS:
        used, stated = (
            sorted(name for name, scene in scenes.items() if scene["group"] == group)
            for scenes in (settings["recordings"], paper["scenes"])
        )
        if used != stated:
            lines.append(f"{group} holds {', '.join(used)}, and the paper's {', '.join(stated)}")
        lines += [
            f"{name} has a filter cutoff of its own"
            for name in used
            if settings["recordings"][name]["cutoff"] is not None
        ]
    if (seconds := settings["simulations"]["duration"]) is not None:
        lines.append(f"every simulation stops after {seconds:g} s")
    return lines


def _shown(value: Any) -> str:
    return "not set" if value is None else f"{value:g}"
