"""`analyze --by`: its cost beside separate analyses, and how often it finds a difference."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from scipy import stats

import pedlaw
from benchmarks.tools import Row, at_least, at_most, mirror, whole_process
from pedlaw.api.analysis_runs import MEASURES

TURNS, LARGE_RUNS, SCRAMBLES = 2, 8, 5
ALIKE = [("powerlaw", "powerlaw"), ("helbing", "helbing")]
UNLIKE = [("powerlaw", "helbing")]


def measure() -> Iterator[Row]:
    yield from costs()
    yield from error_rates()


def costs() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for width in ("100", "180"):
            (folder / width).mkdir()
            for file in mirror().glob(f"ring/ug-{width}-*.txt"):
                (folder / width / file.name).symlink_to(file)
        yield from _cost("the ring's two widths", folder, ["100", "180"], "--fps=16", "--unit=cm")
        for seed in range(2 * LARGE_RUNS):
            run = pedlaw.simulate("hallway", seed=seed)
            pedlaw.write_trajectories(run, folder / "ab"[seed % 2] / f"{seed}.parquet")
        yield from _cost("two conditions of a million rows", folder, ["a", "b"], "--scrambles=10")


def _cost(what: str, folder: Path, conditions: list[str], *options: str) -> Iterator[Row]:
    analyze = ["-m", "pedlaw", "analyze", "--out=out", *options]
    commands = [*([name] for name in conditions), [*conditions, "--by=folder"]]
    turns = [[whole_process([*analyze, *c], cwd=folder) for c in commands] for _ in range(TURNS)]
    *separate, (seconds, peak) = (min(same) for same in zip(*turns, strict=True))
    total, largest = sum(each for each, _ in separate), max(each for _, each in separate)
    work, details = f"`analyze --by` on {what}", f"{seconds:.1f} s against {total:.1f} s"
    yield at_most(1.3, f"{work}, against separate analyses", seconds / total, "times", details)
    details = f"{peak:.2f} GB against {largest:.2f} GB"
    yield at_most(1.5, "Its memory, against the larger of those", peak / largest, "times", details)


def error_rates() -> Iterator[Row]:
    seeds = count()
    for models, runs, trials in ((ALIKE, 3, 100), (ALIKE, 1, 40), (UNLIKE, 3, 20), (UNLIKE, 5, 20)):
        found = count_differences(models, runs, trials, seeds)
        which = "one model" if models is ALIKE else "two models"
        for key, name in MEASURES.items():
            work = f"Trials in which {which}, {runs} against {runs} seeds, differ in {name}"
            details = f"{found[key, None]} undecided; {found['warned']} warned that runs disagree"
            row = (work, found[key, True], f"of {trials}", details)
            if models is ALIKE:  # a rate of 1 in 20 stays within this 19 times in 20
                yield at_most(stats.binom.ppf(0.95, trials, 0.05), *row)
            else:
                yield at_least(0.9 * trials, *row)


def count_differences(
    models: Sequence[tuple[str, str]], runs: int, trials: int, seeds: Iterator[int]
) -> Counter:
    """Return how often each measure got each verdict, in the bottleneck. No seed is used twice."""
    found: Counter = Counter()
    for trial in range(trials):
        conditions = {
            name: [
                pedlaw.simulate("bottleneck", model=model, seed=next(seeds)) for _ in range(runs)
            ]
            for name, model in zip("ab", models[trial % len(models)], strict=True)
        }
        result = pedlaw.analyze(conditions, scrambles=SCRAMBLES)
        found.update((key, result.differences[0][f"{key}_differs"]) for key in MEASURES)
        found["warned"] += any("runs disagree" in warning for warning in result.warnings)
    return found
