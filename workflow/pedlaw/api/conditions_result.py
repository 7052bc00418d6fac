"""The result of `analyze --by`: each condition's analysis, their differences, and its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from pedlaw.api import conditions_words as words
from pedlaw.api.analysis_result import Analysis
from pedlaw.api.analysis_runs import RUN_HEADINGS, as_table, run_rows
from pedlaw.api.analysis_words import NOT_A_FORCE
from pedlaw.api.control_words import aligned
from pedlaw.api.panel_files import panel_files, save_panels
from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.measure.curves import well_sampled
from pedlaw.support.files import write_csv
from pedlaw.support.notes import with_doubt
from pedlaw.support.provenance import one_or_each
from pedlaw.support.terminal import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pedlaw.plots.panels import Panel

PANELS = ("energy_linear", "energy", "g_r", "g_tau", "exponent", "anticipation")
PAPER_FIGURES = ("fig1", "fig2", "figS2")
FILES = (
    *(SUMMARY, "differences.csv", "runs.csv", "energy.csv", "curves.csv"),
    *("figure.png", "figure.pdf", *panel_files(PANELS)),
    *(f"{name}.{kind}" for name in PAPER_FIGURES for kind in ("png", "pdf", "csv")),
    PAGE,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Conditions(Result):
    """The conditions that `analyze` compared. It shows itself in Jupyter.

    Attributes:
        conditions: Each condition's `Analysis`, in the same bins and on the same window. Where
            runs are resampled, its intervals are widened to hold those from the runs.
        differences: For each pair `a` and `b`, b minus a in `exponent` and `anticipation`, each
            with its 95% interval in `_ci` and its verdict in `_differs`: True, False, or None
            for too little data. `explained_by` lists which of `level`, `noise` and `frame_rate`
            could explain the difference in exponent.
        resampling: For each condition and measure, whether `runs` or `blocks` were resampled.
        window: The range of τ in s that was fitted, or None.
        window_from: The conditions whose pooled data chose the window; none if it was given.
        left_out: Why a condition could not be analysed at all.
        notes: What was inferred or looks odd.
        inputs: The files that were read, which `save` never overwrites.

    Example:
        >>> result = pedlaw.analyze(["narrow", "wide"], by="folder", fps=16, unit="cm")
        >>> result.conditions["wide"].exponent, result.differences[0]["exponent_ci"]
        >>> page = result.save("widths")
    """

    _template = "conditions"
    _files = FILES

    conditions: Mapping[str, Analysis] = field(repr=False)
    differences: list[dict[str, Any]]
    resampling: Mapping[str, Mapping[str, str | None]]
    window: tuple[float, float] | None
    window_from: tuple[str, ...]
    left_out: Mapping[str, str]
    notes: tuple[str, ...]
    inputs: Sequence[Path] = ()

    @property
    def verdict(self) -> str:
        """The answers in plain words, and the tables of differences, conditions and controls."""
        tables = (line for rows in self._tables() for line in ("", *aligned(rows)))
        return "\n".join([self._answers(), *tables, "", *self._remarks()])

    def chosen_options(self) -> dict[str, Any]:
        each = {name: one.chosen_options() for name, one in self.conditions.items()}
        options = next(iter(each.values()))
        chosen = {key: one_or_each({name: each[name][key] for name in each}) for key in options}
        return chosen | {"window": self.window}

    def plot(self) -> "Figure":
        """Return a figure of all conditions: E, g(r), g(τ), the exponent and the ratio."""
        from pedlaw.plots.panels import figure_of  # slow to import

        panels = self._panels()
        return figure_of([panels[name] for name in PANELS], columns=2)[0]

    def _answers(self) -> str:
        lacking = [f"{name} has too little data, and is left out." for name in self.left_out]
        lacking += words.shortage_words(self.conditions)
        first, *others = words.answer_words(self.differences)
        causes = words.cause_words(self.conditions, self.differences)
        return "\n".join(
            map(printable, [*causes, with_doubt(first, self.notes), *others, *lacking])
        )

    def _tables(self) -> list[words.Rows]:
        return [
            *([words.difference_rows(self.differences)] if self.differences else []),
            words.condition_rows(self.conditions),
            words.control_rows(self.conditions),
        ]

    def _remarks(self) -> list[str]:
        remarks = [*words.method_words(self.window, self.window_from, self.resampling)]
        verdicts = (row[f"{key}_differs"] for row in self.differences for key in words.MEASURES)
        remarks += [words.NOT_EQUAL] * (False in verdicts) + [NOT_A_FORCE] * bool(self.window)
        return [*map(printable, remarks)]

    def run_rows(self) -> list[tuple[str, ...]]:
        """Return the table of all runs as rows of text, with the headings first."""
        each = self.conditions.items()
        rows = [(printable(name), *row) for name, one in each for row in run_rows(one.runs)]
        return [("Condition", *RUN_HEADINGS), *rows]

    def _values(self) -> dict[str, Any]:
        return {
            "conditions": {name: one.summary() for name, one in self.conditions.items()},
            "differences": self.differences,
            "resampling": dict(self.resampling),
            "window": self.window,
            "window_from": self.window_from,
            "left_out": dict(self.left_out),
            "verdict": self.verdict,
        }

    def _page_values(self) -> dict[str, Any]:
        tables = {"tables": self._tables(), "run_rows": self.run_rows()}
        return {"answers": self._answers(), "remarks": self._remarks(), **tables}

    def _panels(self) -> dict[str, "Panel"]:
        from pedlaw.plots.conditions import Shown, condition_panels

        each = self.conditions.values()
        return condition_panels(
            [Shown(well_sampled(c.curves), c.fitted, c.summary()) for c in each]
        )

    def _figures(self) -> dict[str, "Figure"]:
        from pedlaw.plots.conditions import paper_figures

        shown = paper_figures(self._panels(), ["fig1", "figS2"])
        return {"figure": self.plot()} | {f"{n}_shown": figure for n, (figure, _) in shown.items()}

    def _write_data(self, files: Mapping[str, Path]) -> None:
        from pedlaw.plots.conditions import paper_figures
        from pedlaw.plots.style import save_figure

        write_csv(as_table(self.differences), files["differences.csv"])
        each = {name: one.tables() for name, one in self.conditions.items()}
        for file in next(iter(each.values())):
            table = pd.concat(
                {name: tables[file] for name, tables in each.items()}, names=["condition"]
            )
            write_csv(table.reset_index(level=0), files[file])
        panels = self._panels()
        save_panels({name: panels[name] for name in PANELS}, files)
        for name, plot in paper_figures(panels, PAPER_FIGURES).items():
            save_figure(*plot, [files[f"{name}.{kind}"] for kind in ("png", "pdf", "csv")])
