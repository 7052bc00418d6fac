"""The files of a figure's panels, each of which is also saved on its own for a journal."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pedlaw.plots.panels import Panel


def panel_files(names: Iterable[str]) -> list[str]:
    return [f"panel_{name}.{kind}" for name in names for kind in ("pdf", "png", "csv")]


def save_panels(panels: Mapping[str, "Panel"], files: Mapping[str, Path]) -> None:
    """Write each panel one column wide, with the numbers that it shows."""
    from pedlaw.plots.panels import figure_of  # slow to import
    from pedlaw.plots.style import save_figure

    for name, panel in panels.items():
        save_figure(*figure_of([panel], columns=1), [files[file] for file in panel_files([name])])
