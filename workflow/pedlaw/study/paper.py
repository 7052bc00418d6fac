"""What the paper states, for comparison only."""

from typing import Any

from pedlaw.locations import RESOURCES
from pedlaw.validation import read_yaml

PAPER_FILE = RESOURCES / "paper.yaml"
PAPER_GROUPS = ("outdoor", "bottleneck")


def paper_values() -> dict[str, Any]:
    return dict(read_yaml(PAPER_FILE))


def paper_window(group: str) -> tuple[float, float] | None:
    if group not in PAPER_GROUPS:
        return None
    stated = paper_values()[group]
    return stated["window_low"], stated["window_high"]
