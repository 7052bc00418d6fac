"""What the paper states, for comparison only."""

from functools import cache
from typing import Any

from pedlaw.pipeline.groups import PAPER_GROUPS
from pedlaw.support.locations import RESOURCES
from pedlaw.support.validation import read_yaml

PAPER_FILE = RESOURCES / "paper.yaml"


def paper_values() -> dict[str, Any]:
    return dict(read_yaml(PAPER_FILE))


@cache  # planning asks for it at every job that fits
def paper_window(group: str) -> tuple[float, float] | None:
    if group not in PAPER_GROUPS:
        return None
    stated = paper_values()[group]
    return stated["window_low"], stated["window_high"]
