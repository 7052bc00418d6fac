"""The terminal's last lines: what a run found, what is in doubt, and what is out of date."""

from collections.abc import Collection, Iterable
from pathlib import Path

from pedlaw.pipeline.freshness import NUMBERS, OTHER_CROWDS, PAGE
from pedlaw.support.files import PathLike, read_json
from pedlaw.support.notes import notes_about

CONDITIONS = Path("results/conditions/summary.json")


def what_was_found(groups: Iterable[str], stale: Collection[str]) -> list[str]:
    """Return lines with each group's exponent and the page to read, where those are current."""
    numbers = read_json(NUMBERS) if NUMBERS.exists() else {}
    lines = []
    for group in (group for group in groups if f"{group}.exponent" in numbers):
        keys = ("exponent", "bootstrap.low", "bootstrap.high")
        exponent, low, high = (numbers.get(f"{group}.{key}") for key in keys)
        found = "no power law" if exponent is None else f"E ∝ 1/τ^{exponent:.2f}"
        interval = "" if high is None else f" (95% interval {low:.2f} to {high:.2f})"
        lines.append(f"{group.capitalize()}: {found}{interval}")
    if left_out := numbers.get("other_crowds.left_out"):
        lines.append(f"Other crowds: {left_out}")
    elif answer := numbers.get("other_crowds.one_exponent"):
        lines.append(f"Other crowds: is there one exponent? {answer.capitalize()}")
    if Path(PAGE).exists() and PAGE not in stale:
        lines.append(f"The page to read is {PAGE}")
    return lines


def what_conditions_found(since: float) -> list[str]:
    """Return the answer of the target `conditions`, if it was written after the time `since`."""
    if not CONDITIONS.exists() or CONDITIONS.stat().st_mtime < since:
        return []
    found = read_json(CONDITIONS)
    warnings = (f"Warning: {warning}" for warning in found["warnings"])
    answer = filter(None, found["verdict"].splitlines())
    return [*warnings, *answer, f"The page to read is {CONDITIONS.with_name('report.html')}"]


def what_is_stale(stale: Collection[str]) -> list[str]:
    """Return lines that name what is out of date; none if nothing is."""
    if OTHER_CROWDS in stale:
        own = "The results of the target other_crowds are out of date, and are left out."
        return [own, *what_is_stale([result for result in stale if result != OTHER_CROWDS])]
    if not stale:
        return []
    dropped = [Path(part).stem for part in stale if part != PAGE]
    return [
        f"Out of date under this run's settings and code: {', '.join(stale)}."
        " So may be their figures and the scorecard.",
        *([f"{NUMBERS} leaves out the numbers of: {', '.join(dropped)}."] if dropped else []),
        "The same command without a target brings them up to date.",
    ]


def reading_warnings(recordings: Iterable[PathLike]) -> list[str]:
    """Return the warnings that are stored with parsed recordings, each under its name."""
    from pedlaw.trajectories.table import stored_warnings  # brings pandas, so not for planning

    files = map(Path, recordings)
    return [note for file in files for note in notes_about(file.stem, stored_warnings(file))]
