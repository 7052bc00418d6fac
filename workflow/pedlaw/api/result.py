"""What the results of all commands share: a summary, a page with its files, and a short display."""

import tempfile
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from pedlaw.support.files import PathLike, atomic_outputs, plain, write_json, write_text
from pedlaw.support.notes import HasNotes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PAGE, SUMMARY = "report.html", "summary.json"


class Result(HasNotes, ABC):
    """A result that saves and shows itself. Its page is given all that its summary holds."""

    _template: ClassVar[str]  # NAME.html is the page, and NAME_answer.html what Jupyter shows
    _files: ClassVar[tuple[str, ...]]
    inputs: Sequence[Path]
    provenance: dict[str, Any] | None = None  # set by `support.provenance.recorded`

    @abstractmethod
    def plot(self) -> "Figure": ...

    def summary(self) -> dict[str, Any]:
        """Return the result as plain values, as its command prints them with `--json`."""
        record = {"provenance": self.provenance} if self.provenance else {}
        notes = {"notes": self.notes, "warnings": self.warnings}
        return dict(plain(self._values() | notes | record))

    def chosen_options(self) -> dict[str, Any]:
        """Return the values that were chosen from the data for options that were left open."""
        return {}

    def save(self, folder: PathLike) -> Path:
        """Write the page, `summary.json` and any tables and figures; return the page's path."""
        from pedlaw.plots.pages import render  # slow to import
        from pedlaw.plots.style import save_figure

        summary, paths = self.summary(), [Path(folder) / name for name in self._files]
        with atomic_outputs(paths, self.inputs) as scratch, tempfile.TemporaryDirectory() as unkept:
            files, pictures = dict(zip(self._files, scratch, strict=True)), {}
            write_json(summary, files[SUMMARY])
            self._write_data(files)
            for name, figure in self._figures().items():
                pictures[name] = files.get(f"{name}.png", Path(unkept) / f"{name}.png")
                formats = filter(None, [pictures[name], files.get(f"{name}.pdf")])
                save_figure(figure, pd.DataFrame(), formats, truetype=False)
            values = summary | self._page_values()
            write_text(render(f"{self._template}.html", pictures=pictures, **values), files[PAGE])
        return Path(folder) / PAGE

    def _repr_html_(self) -> str:
        from pedlaw.plots.pages import render

        values = self.summary() | self._page_values()
        return render("notebook.html", answer_template=f"{self._template}_answer.html", **values)

    @abstractmethod
    def _values(self) -> dict[str, Any]:
        """Return the summary's own keys."""

    @abstractmethod
    def _page_values(self) -> dict[str, Any]:
        """Return what the templates need besides the summary."""

    def _write_data(self, files: Mapping[str, Path]) -> None:
        """Write those of the files that are not the page, the summary or a figure."""

    def _figures(self) -> dict[str, "Figure"]:
        """Return the page's figures by name. Each is also kept if `_files` names it."""
        return {"figure": self.plot()}
