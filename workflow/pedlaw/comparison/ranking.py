"""The ranking of crowds by their scores, and the sentences that describe it."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.comparison.distance import Score
from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.statistics import BlockStatistics

Entry = dict[str, Any]
SHOWN_SHARE = 0.002  # of a crowd's samples, below which a point of its curve is only noise


def ranking(
    scores: Mapping[str, Score], reference: Mapping[str, float], scatter_p95: float
) -> list[Entry]:
    """Return an entry for each crowd, nearest first.

    A rank is one more than the number of crowds that are significantly nearer, and never
    better than that of a nearer crowd. `reference` has the reference's typical values, and
    `scatter_p95` is the distance that noise seldom exceeds.
    """

    def beats(one: Score, other: Score) -> bool:
        # If no measure tells either from the reference, the nearer only shares more of its noise.
        worst = max(*one.counted.values(), *other.counted.values())
        return worst > scatter_p95 and one.is_significantly_nearer_than(other)

    ordered = sorted(scores.items(), key=lambda item: item[1].distance)
    ranks = accumulate((1 + sum(beats(o, score) for _, o in ordered) for _, score in ordered), max)
    return [
        {
            "name": name,
            "rank": rank,
            "distance": score.distance,
            "distance_ci": list(score.interval),
            "measures": score.measures,
            "values": score.values,
            "tied_with": [
                rival
                for rival, other in ordered
                if rival != name and not (beats(other, score) or beats(score, other))
            ],
            "within_scatter": score.distance <= scatter_p95 or score.interval[0] <= 1,
            "differs_most": max(score.counted, key=score.measures.__getitem__),
            "sentence": where_it_differs(score, reference, scatter_p95),
        }
        for (name, score), rank in zip(ordered, ranks, strict=True)
    ]


def where_it_differs(score: Score, reference: Mapping[str, float], scatter_p95: float) -> str:
    worst = sorted(score.counted, key=score.measures.__getitem__, reverse=True)[:2]
    clauses = [
        f"in {MEASURES[name].title} ({_contrast(name, score.values[name], reference[name])})"
        for name in worst
        if score.measures[name] > scatter_p95
    ]
    if not clauses:
        return "It cannot be told from the reference by any measure."
    return f"It differs most {', and next '.join(clauses)}."


def _contrast(name: str, theirs: float, ours: float) -> str:
    measure = MEASURES[name]
    unit = f" {measure.unit}".rstrip()
    if np.isnan(theirs):
        return "it has too few such encounters to measure, which counts as far off"
    its, people = (f"{value:.{measure.decimals}f}" for value in (theirs, ours))
    if its == people:
        return f"the same mean, {people}{unit}, but another shape"
    behaviour = measure.higher if theirs > ours else measure.lower
    return f"it {behaviour}: {its} against {people}{unit}"


def verdict(entries: Sequence[Entry], reference: str) -> str:
    """Return sentences that say which crowd is nearest, and whether significantly."""
    if not entries:
        return f"No crowd could be compared with {reference}."
    first, (low, high) = entries[0], entries[0]["distance_ci"]
    lead = "is nearest to" if len(entries) > 1 else "is compared with"
    words = (
        f"{first['name']} {lead} {reference}, at a distance of {first['distance']:.1f} "
        f"(95% interval {low:.1f} to {high:.1f})"
    )
    if first["tied_with"]:
        words += f", but cannot be told apart from {' or '.join(first['tied_with'])}"
    elif len(entries) > 1:
        words += ", and significantly nearer than the rest"
    how = "not significantly" if first["within_scatter"] else "significantly"
    return f"{words}. That is {how} beyond the reference's sampling noise."


def curve_table(
    reference: tuple[str, BlockStatistics],
    others: Mapping[str, BlockStatistics],
    names: Sequence[str],
) -> pd.DataFrame:
    """Return each `crowd`'s curve of each `measure` as `x` and `y`; distributions as densities."""
    tables = []
    for number, (crowd, statistics) in enumerate([reference, *others.items()]):
        for name in names:
            measure, sums = MEASURES[name], statistics.sums[name]
            y, filled = sums.curve(), sums.denominator.sum(axis=0)
            if measure.is_distribution:
                y = np.diff(y, prepend=0) / np.diff(measure.edges)
            about = {"crowd": crowd, "is_reference": number == 0, "measure": name}
            table = pd.DataFrame({**about, "x": measure.centres, "y": y})
            tables.append(table[filled > SHOWN_SHARE * filled.sum()])
    return pd.concat(tables, ignore_index=True)
