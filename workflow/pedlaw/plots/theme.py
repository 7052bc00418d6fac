"""Seaborn's theme and palette, as plain values.

Importing seaborn takes about as long as a small analysis, most of it in SciPy's statistics. So
its answer is kept in the user's cache, and only the figures that it draws pay for the import.
"""

import os
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, Final

import platformdirs

from pedlaw.support.errors import PedlawError
from pedlaw.support.files import read_json, write_json

AXES: Final = "ticks"
CONTEXT: Final = "paper"
PALETTE: Final = "colorblind"


def seaborn_theme() -> tuple[dict[str, Any], list[str]]:
    """Return the theme's Matplotlib settings, and the palette's colours."""
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pedlaw"))
    kept = folder / f"seaborn-{version('seaborn')}-{AXES}-{CONTEXT}-{PALETTE}.json"
    with suppress(OSError, ValueError, TypeError):
        settings, colours = read_json(kept)
        return dict(settings), list(colours)

    import seaborn as sns

    settings = {**sns.axes_style(AXES), **sns.plotting_context(CONTEXT)}
    colours = list(sns.color_palette(PALETTE).as_hex())
    with suppress(PedlawError):
        write_json([settings, colours], kept)
    return settings, colours
