"""The table of runs: each scene's own values, and a warning where they disagree."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.measure.anticipation import Anticipation
from pedlaw.measure.differences import furthest_apart
from pedlaw.measure.drift import seconds_of
from pedlaw.measure.estimate import Estimate, estimate
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.settings import Method, VerdictRule, Window
from pedlaw.support.notes import WarningNote
from pedlaw.support.terminal import printable
from pedlaw.trajectories.table import Trajectories

MEASURES = {"exponent": "exponent", "anticipation": "anticipation ratio"}
RUN_HEADINGS = ("Run", "People", "Seconds", "Samples", "Exponent", "Anticipation ratio")
REPLICATES = 200  # fewer than for the pooled exponent, as there may be many runs

Run = Mapping[str, Any]


def run_values(
    scene: Trajectories,
    own: TauCounts | Estimate,
    ratio: Anticipation,
    method: Method,
    window: Window | None,
) -> dict[str, Any]:
    """Return a scene's row. Its exponent is fitted on the `window` of all scenes, if any."""
    if isinstance(own, TauCounts):
        fewer = method.bootstrap.model_copy(update={"replicates": REPLICATES})
        method = method.model_copy(update={"bootstrap": fewer})
        own = estimate([own], method, window=window, interval=window is not None)
    exponent = own.fit.exponent if window else None
    return {
        "name": scene.name,
        "pedestrians": scene.pedestrians,
        "seconds": seconds_of(scene),
        "fps": scene.fps,
        "samples": round(own.energy["observed"].sum()),
        "exponent": exponent,
        "exponent_ci": _interval(own.uncertainty.low, own.uncertainty.high),
        "anticipation": ratio.ratio,
        "anticipation_ci": _interval(ratio.low, ratio.high),
        "level": own.fit.level if window else None,
    }


def _interval(low: float, high: float) -> list[float] | None:
    return None if np.isnan(high) else [low, high]


def disagreements(runs: Sequence[Run]) -> Iterator[WarningNote]:
    """Yield a warning for each measure in which runs lie further apart than their intervals."""
    # With few samples, bins are empty and the exponent is biased.
    ample = [run for run in runs if run["samples"] >= VerdictRule().fewest_samples]
    for key, some in (("exponent", ample), ("anticipation", runs)):
        known = [run for run in some if run[f"{key}_ci"]]
        if apart := furthest_apart([[run[key], *run[f"{key}_ci"]] for run in known]):
            low, high = (f"{with_interval(known[at], key)} in {known[at]['name']}" for at in apart)
            yield WarningNote(
                f"The runs disagree by more than their intervals: the {MEASURES[key]} is {low}, "
                f"and {high}. The pooled value hides that; see the table of runs."
            )


def with_interval(values: Run, key: str, sign: str = "") -> str:
    """Return a value and its interval as text. With the `sign` "+", each number shows its own."""
    if values[key] is None:
        return "none"
    value, *ends = (f"{n:{sign}z.2f}" for n in (values[key], *(values[f"{key}_ci"] or ())))
    return f"{value} ({' to '.join(ends) or 'no interval'})"


def run_rows(runs: Sequence[Run]) -> list[tuple[str, ...]]:
    """Return the runs as rows of text, to stand under RUN_HEADINGS."""
    return [
        (
            printable(run["name"]),
            f"{run['pedestrians']:,}",
            f"{run['seconds']:,.0f}",
            f"{run['samples']:,}",
            *(with_interval(run, key) for key in MEASURES),
        )
        for run in runs
    ]


def as_table(rows: Sequence[Run]) -> pd.DataFrame:
    """Return rows for a CSV file: each interval becomes the two columns `_low` and `_high`."""

    def cells(row: Run) -> Iterator[tuple[str, Any]]:
        for key, value in row.items():
            if key.endswith("_ci"):
                yield from zip(
                    (f"{key[:-3]}_low", f"{key[:-3]}_high"), value or (None, None), strict=True
                )
            else:
                yield key, " ".join(value) if isinstance(value, list) else value

    return pd.DataFrame([dict(cells(row)) for row in rows])
