"""Compare conditions: analyse each in the same bins and on one window, and test the differences."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from pedlaw.api.analysis_result import Analysis
from pedlaw.api.analysis_runs import MEASURES
from pedlaw.api.analysis_sources import Unread
from pedlaw.api.analysis_steps import (
    AnalysisOptions,
    Concluded,
    choose_method,
    conclude,
    count,
    prepare,
)
from pedlaw.api.baselines import Counted, Progress
from pedlaw.api.conditions_result import Conditions
from pedlaw.api.conditions_words import cause_words, shortage_words
from pedlaw.measure.differences import comparisons, difference
from pedlaw.measure.fit import find_power_law
from pedlaw.measure.histograms import pooled_energy
from pedlaw.measure.settings import VerdictRule, Window, WindowRule
from pedlaw.support.errors import EmptySelectionError, InsufficientDataError
from pedlaw.support.files import plain
from pedlaw.support.notes import WarningNote, code_of, notes_about
from pedlaw.trajectories.tidying.clocks import OWN_CLOCKS

# Conditions differ in a cause if one has this many times as much of it as the other.
UNLIKE = {"level": 1.05, "noise": 1.5, "frame_rate": 1.05}
LEAST_NOISE = 0.005  # m; less counts as this much
LEAST_SHIFT = 0.1  # of the exponent; a cause that moves it less explains nothing


def compare_conditions(
    unread: Unread,
    options: AnalysisOptions,
    inputs: Sequence[Path],
    progress: Progress | None = None,
    notes: Sequence[str] = (),
) -> Conditions:
    """Return each condition's analysis and all differences. One with no data is left out."""
    crowds, left_out = [], {}
    for name, read in unread.items():
        try:
            crowds.append(prepare(read(), options, name))
        except (EmptySelectionError, InsufficientDataError) as error:
            left_out[name] = error
    if not crowds:
        raise next(iter(left_out.values()))
    shared, counted = choose_method(crowds, options), dict[str, Counted]()
    for crowd in crowds:
        counted[crowd.name] = count(
            crowd, shared, lambda done: progress and progress((len(counted) + done) / len(crowds))
        )
    window, window_from = options.given_window, list[str]()
    if not window:
        window, window_from = _shared_window(counted, shared.method.window)
    found = {
        crowd.name: conclude(crowd, counted[crowd.name], shared, window, inputs, as_condition=True)
        for crowd in crowds
    }
    analyses, differences = {name: one.analysis for name, one in found.items()}, _differences(found)
    own = [note for name, one in analyses.items() for note in _own_notes(name, one, shared.notes)]
    warnings = [
        *cause_words(analyses, differences),
        *(f"{name} has too little data, and is left out: {why}" for name, why in left_out.items()),
        *shortage_words(analyses),
    ]
    return Conditions(
        conditions=analyses,
        differences=differences,
        resampling={
            name: {key: value.unit for key, value in one.measured.items()}
            for name, one in found.items()
        },
        window=window,
        window_from=tuple(window_from),
        left_out={name: str(why) for name, why in left_out.items()},
        notes=(*map(WarningNote, warnings), *notes, *own, *shared.notes),
        inputs=inputs,
    )


def _own_notes(name: str, analysis: Analysis, shared: Sequence[str]) -> list[str]:
    return notes_about(name, (note for note in analysis.notes if note not in shared))


def _shared_window(
    counted: dict[str, Counted], rule: WindowRule
) -> tuple[Window | None, list[str]]:
    """Return the window of the pooled data, and the conditions that were pooled for it.

    A condition with no power law can hide that of the others. Then only those are pooled.
    """

    def window_of(*names: str) -> Window | None:
        scenes = [scene for name in names for scene in counted[name].counts]
        return find_power_law(pooled_energy(scenes), rule).window if names else None

    def choices() -> Iterator[list[str]]:
        yield [*counted]
        yield (fitted := [*filter(window_of, counted)])
        yield fitted[:1]

    return next(
        ((window, names) for names in choices() if (window := window_of(*names))), (None, [])
    )


def _differences(found: dict[str, Concluded]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    for (a, first), (b, second) in combinations(found.items(), 2):
        row: dict[str, Any] = {"a": a, "b": b}
        for key in MEASURES:
            among = comparisons([one.measured[key].unit for one in found.values()])
            value, margin = difference(first.measured[key], second.measured[key], among)
            known = not math.isnan(margin)
            trusted = known and all(_is_trusted(one.analysis, key) for one in (first, second))
            row[key], row[f"{key}_ci"] = value, [value - margin, value + margin] if known else None
            row[f"{key}_differs"] = bool(abs(value) > margin) if trusted else None
        row = plain(row)
        rows.append(row | {"explained_by": _causes(first.analysis, second.analysis, row)})
    return rows


def _is_trusted(analysis: Analysis, key: str) -> bool:
    ample = key != "exponent" or analysis.evidence.samples >= VerdictRule().fewest_samples
    return ample and OWN_CLOCKS not in map(code_of, analysis.notes)


def _causes(a: Analysis, b: Analysis, row: dict[str, Any]) -> list[str]:
    """Return the causes in which the two differ, and which could explain their exponents' gap.

    A cause could if its control is worth half of the gap, or all that makes the gap significant.
    """
    gap, enough = row["exponent"], LEAST_SHIFT
    if gap is not None:
        significant = min(map(abs, row["exponent_ci"])) if row["exponent_differs"] else math.inf
        enough = max(enough, min(abs(gap) / 2, significant))
    amounts: dict[str, list[Any]] = {
        "level": [one.level for one in (a, b)],
        "noise": [None if one.noise is None else max(one.noise, LEAST_NOISE) for one in (a, b)],
        "frame_rate": [min(scene.fps for scene in one.scenes) for one in (a, b)],
    }
    causes = []
    for cause, both in amounts.items():
        if None in both or max(both) < UNLIKE[cause] * min(both):
            continue
        moves = [one.controls[cause].exponent - (one.exponent or math.nan) for one in (a, b)]
        too_poor = any(one.controls[cause].status == "unknown" for one in (a, b))
        if cause == "level":  # taking it out shows which way it works
            explains = math.copysign(1, gap) * (moves[0] - moves[1]) >= enough
        else:  # a camera that loses the power law, or whose effect is unknown, may do anything
            sizes = [abs(move) for move, one in zip(moves, (a, b), strict=True) if one.exponent]
            worse = (a, b)[both.index((max if cause == "noise" else min)(both))]
            lost = bool(sizes) and worse.exponent is None and _is_trusted(worse, "exponent")
            explains = too_poor or lost or not all(size < enough for size in sizes)
        causes += [cause] * explains
    return causes
