"""What the runs of one scenario say together: in numbers, in words and on a page."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.crowd.observables.occupancy import mean_density
from pedlaw.crowd.observables.over_seeds import mean_over_seeds
from pedlaw.crowd.result import FACTS, Simulation
from pedlaw.support.notes import WarningNote, code_of, reworded

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = (PAGE, SUMMARY)
NOT_AVERAGED = ("seed", "timed_out", "notes", "warnings")
UNITS = {
    **{"flow": "people/s", "specific_flow": "people/(m·s)", "longest_pause": "s"},
    **dict.fromkeys(("arch_radius", "layer_spacing", "stripe_wavelength"), "m"),
    "stripe_angle": "degrees",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Ensemble(Result):
    """One scenario, run with several seeds. It shows itself in Jupyter.

    Each number of its `summary()` is the mean over all seeds, with its standard deviation under
    `spread`. It is None if any seed lacks it, as a seed that jams lacks an `evacuation_time`.

    Attributes:
        runs: Each run's `seed`, with all that its `Simulation.summary()` holds.
        curves: For each `seed`, how many `people` have yet to leave from each `time` on.
        first: The whole run of the first seed.
        shown: The whole run that the page's maps show: the first that jammed, or else `first`.
        notes: What went wrong, and in which seeds.

    Example:
        >>> result = pedlaw.simulate_seeds("evacuation", seeds=10)
        >>> result.summary()["evacuation_time"], result.jammed_seeds
        >>> result.save("evacuation")
    """

    _template = "simulation"
    _files = FILES

    runs: list[dict[str, Any]] = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    first: Simulation = field(repr=False)
    shown: Simulation = field(repr=False)
    notes: tuple[str, ...]
    inputs: tuple[Path, ...] = ()

    @property
    def jammed_seeds(self) -> list[int]:
        """The seeds in which somebody with a goal remained at the time limit."""
        return [run["seed"] for run in self.runs if run["timed_out"]]

    @property
    def answer(self) -> list[str]:
        """The evacuation time, each exit's count and what is observed, as lines of text."""
        found, scenario = self.summary(), self.first.scenario
        spread = found["spread"]
        lines = [self._evacuation_words(found)]
        for n, way_out in enumerate(scenario.exits()):
            x, y = np.unique(way_out, axis=0).mean(axis=0)
            count = _with_spread(found["exits"][n], spread["exits"][n], int(len(self.runs) > 1))
            lines.append(f"People who left by exit {n + 1}, at ({x:z.1f}, {y:z.1f}): {count}")
        for key, label in self._observed().items():
            lines.append(f"{label}: {_with_spread(found[key], spread[key], 2)}")
        if len(self.runs) > 1:
            lines.append(f"Each ± is the standard deviation over all {len(self.runs)} seeds.")
        return lines

    def _values(self) -> dict[str, Any]:
        means, spread = {}, {}
        for key in (key for key in self.runs[0] if key not in NOT_AVERAGED):
            means[key], spread[key] = mean_over_seeds(key, [run[key] for run in self.runs])
        jammed = len(self.jammed_seeds)
        counts = {"seeds": len(self.runs), "jammed": jammed, "timed_out": jammed > 0}
        return means | counts | {"spread": spread, "runs": self.runs}

    def plot(self) -> "Figure":
        """Draw the people who remain against time, with a line for each seed."""
        from pedlaw.plots.evacuation import remaining_figure  # slow to import

        return remaining_figure(self.curves, self.jammed_seeds)

    def _figures(self) -> dict[str, "Figure"]:
        from pedlaw.plots.evacuation import density_figure, tracks_figure

        return {
            "tracks": tracks_figure(self.shown),
            "density": density_figure(self.shown, *self._density),
            "remaining": self.plot(),
        }

    def _page_values(self) -> dict[str, Any]:
        from pedlaw.plots.model_labels import model_label

        run, (_, x, _) = self.shown, self._density
        return {
            **{"name": run.name, "answer": self.answer, "observed": self._observed()},
            **{"shown": run.seed, "jammed": self.jammed_seeds, "cell": x[1] - x[0]},
            **{"model": run.model, "model_label": model_label(run.model)},
            **{"parameters": run.parameters, "variables": run.scenario.variables},
        }

    @cached_property
    def _density(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return mean_density(self.shown)

    def _observed(self) -> dict[str, str]:
        """Return the keys that `observe` asks for, each with its name and unit for display."""
        keys = (key for key in self.runs[0] if key not in (*FACTS, "seed"))
        return {key: f"{key} ({UNITS[key]})" if key in UNITS else key for key in keys}

    def _evacuation_words(self, found: dict[str, Any]) -> str:
        people, limit = len(self.first.agents), self.first.scenario.duration
        times = [run["evacuation_time"] for run in self.runs if run["evacuation_time"] is not None]
        span = " to ".join(dict.fromkeys(f"{f(times):.1f}" for f in (min, max))) if times else ""
        if found["jammed"] and len(self.runs) == 1:
            left = self.first.remaining
            return f"No evacuation time: {left:,} of {people:,} people remain after {limit:g} s."
        if found["jammed"]:
            others = f" The rest emptied in {span} s." if times else ""
            return (
                f"No mean evacuation time: in {found['jammed']} of {len(self.runs)} seeds, people "
                f"remain after {limit:g} s.{others}"
            )
        if not times:
            return "No evacuation time, as nobody has a goal."
        time = _with_spread(found["evacuation_time"], found["spread"]["evacuation_time"], 1)
        extremes = f", from {span} s" if " to " in span else ""
        return f"Evacuation time: {time} s{extremes}"


def notes_over(runs: list[dict[str, Any]]) -> tuple[str, ...]:
    """Return a warning that counts the jams, and each kind of note once, from its first seed."""
    if len(runs) == 1:
        return tuple(runs[0]["notes"])
    kinds = defaultdict(list)
    for run in runs:
        for note in run["notes"]:
            kinds[code_of(note) or note].append((run["seed"], note))
    notes: list[str] = []
    if jammed := [str(run["seed"]) for run in runs if run["timed_out"]]:
        count, which = f"{len(jammed)} of {len(runs)} seeds", ", ".join(jammed)
        notes.append(WarningNote(f"{count} jammed or ran out of time (seed {which})."))
    for (seed, note), *others in kinds.values():
        more = f", and {len(others)} more like it" if others else ""
        notes.append(reworded(note, f"Seed {seed}{more}: {note}"))
    return tuple(notes)


def _with_spread(mean: float | None, spread: float | None, places: int) -> str:
    if mean is None:
        return "undefined"
    return f"{mean:z,.{places}f}" + ("" if spread is None else f" ± {spread:,.{places}f}")
