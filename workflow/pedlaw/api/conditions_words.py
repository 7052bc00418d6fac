"""A comparison of conditions in plain words and in rows of text."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pedlaw.api.analysis_result import Analysis
from pedlaw.api.analysis_runs import MEASURES, with_interval
from pedlaw.api.control_words import NAMES, control_words, outcome_words
from pedlaw.measure.differences import FEWEST_RUNS, comparisons
from pedlaw.measure.settings import VerdictRule
from pedlaw.support.terminal import printable

Difference = Mapping[str, Any]
Rows = list[tuple[str, ...]]  # the headings come first
ANSWERS = {True: "differs", False: "no difference shown", None: "undecided"}
NOT_EQUAL = "An interval that includes 0 does not show that two conditions are alike."


def cause_words(conditions: Mapping[str, Analysis], differences: Sequence[Difference]) -> list[str]:
    """Return a warning for each pair of conditions whose level or camera may explain a gap."""
    warnings = []
    for row in (row for row in differences if row["explained_by"]):
        a, b = (_found(conditions[row[side]]) for side in "ab")
        causes = " and ".join(f"{NAMES[n]} ({a[n]} and {b[n]})" for n in row["explained_by"])
        camera = row["explained_by"] != ["level"]
        warnings.append(
            f"{row['a']} and {row['b']} differ in {causes}, enough to explain a difference in "
            "exponent." + " The camera can move the anticipation ratio too." * camera
        )
    return warnings


def shortage_words(conditions: Mapping[str, Analysis]) -> Iterator[str]:
    """Yield a warning for each condition that cannot be compared in a measure, with the cause."""
    fewest = VerdictRule().fewest_samples
    for name, one in conditions.items():
        lacking = ["anticipation ratio"] * (one.anticipation_ci is None)
        ample, few = one.evidence.samples >= fewest, ""
        if not ample:
            few = f": it has {one.evidence.samples:,.0f} samples of τ, and {fewest:,} are needed"
        if not ample or (one.exponent is not None and one.exponent_ci is None):
            lacking.append("exponent")
        if lacking:
            yield f"{name} has too little data to compare its {' or its '.join(lacking)}{few}."
        if ample and one.exponent is None:
            yield f"{name} has no exponent to compare: {one.reason}."


def answer_words(differences: Sequence[Difference]) -> Iterator[str]:
    """Yield a line for each measure, which says which conditions differ in it."""
    for key, measure in MEASURES.items():
        verdicts = [row[f"{key}_differs"] for row in differences]
        found = [
            f"{row['b']} is {'higher' if row[key] > 0 else 'lower'} than {row['a']}"
            for row in differences
            if row[f"{key}_differs"]
        ]
        if found:
            answer = f"Yes: {'; '.join(found)}."
        else:
            answer = "No difference is shown." if False in verdicts else "Undecided."
        if None in verdicts and any(verdict is not None for verdict in verdicts):
            answer += f" {verdicts.count(None)} of the {len(verdicts)} comparisons are undecided."
        yield f"Do the conditions differ in their {measure}? {answer}"


def method_words(
    window: Sequence[float] | None,
    window_from: Sequence[str],
    resampling: Mapping[str, Mapping[str, str | None]],
) -> Iterator[str]:
    """Yield lines on the window, and on how the intervals were found."""
    if window:
        some = "" if len(window_from) == len(resampling) else f" of {', '.join(window_from)}"
        origin = f"chosen from the pooled data{some}" if window_from else "as given"
        yield f"All exponents are fitted for τ of {window[0]:g} to {window[1]:g} s, {origin}."
    else:
        yield "No condition shows a power law, so there is no window; --window sets one."
    if by_runs := _resampled(resampling, "runs"):
        yield f"The 95% intervals resample whole runs for {by_runs}."
    if by_blocks := _resampled(resampling, "blocks"):
        yield (
            f"The 95% intervals resample blocks of time for {by_blocks}. Blocks miss how runs "
            f"differ, and resampling runs takes {FEWEST_RUNS} or more that each add data."
        )
    counts = {key: comparisons([units[key] for units in resampling.values()]) for key in MEASURES}
    if max(counts.values()) > 1:
        each = " and ".join(f"{count} of the {MEASURES[key]}" for key, count in counts.items())
        yield f"The differences' intervals allow for the number of comparisons: {each}."


def _resampled(resampling: Mapping[str, Mapping[str, str | None]], unit: str) -> str:
    names = []
    for name, units in resampling.items():
        keys = [key for key, used in units.items() if used == unit]
        others = {*units.values()} - {unit, None}
        names += [f"the {MEASURES[keys[0]]} of {name}" if others else name] if keys else []
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def difference_rows(differences: Sequence[Difference]) -> Rows:
    return [
        ("Difference", "Exponent", "Anticipation ratio"),
        *(
            (
                printable(f"{row['b']} minus {row['a']}"),
                *(
                    f"{with_interval(row, k, '+')}: {ANSWERS[row[f'{k}_differs']]}"
                    for k in MEASURES
                ),
            )
            for row in differences
        ),
    ]


def condition_rows(conditions: Mapping[str, Analysis]) -> Rows:
    rows: Rows = [
        ("Condition", "Runs", "Exponent", "Against 1/τ²", "Anticipation ratio", "Anticipate")
    ]
    for name, one in conditions.items():
        exponent, ratio = (with_interval(one.summary(), key) for key in MEASURES)
        anticipates = {True: "yes", False: "no", None: "undecided"}[one.anticipates]
        if one.anticipates and one.beyond_lanes is False:
            anticipates = "lanes may explain it"
        rows.append((printable(name), str(len(one.runs)), exponent, one.law, ratio, anticipates))
    return rows


def control_rows(conditions: Mapping[str, Analysis]) -> Rows:
    """Return what each control found in each condition, and the exponent that it leads to."""
    rows: Rows = [("Control → exponent", *(name.capitalize() for name in NAMES.values()))]
    for name, one in conditions.items():
        found = _found(one)
        cells = (f"{found[key]} → {outcome_words(one.controls[key])}" for key in NAMES)
        rows.append((printable(name), *cells))
    return rows


def _found(analysis: Analysis) -> dict[str, str]:
    return {name: found.partition(";")[0] for name, (found, _) in control_words(analysis).items()}
