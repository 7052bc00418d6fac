"""The search for the parameters that bring a model nearest to the people, with intervals."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.comparison.distance import Score
from pedlaw.comparison.models import CONTROL, ReplayModel
from pedlaw.comparison.ranges import SearchRange
from pedlaw.comparison.scoring import Outcome, ScoredScene, mean_score
from pedlaw.comparison.statistics import SHORTEST
from pedlaw.support.errors import InsufficientDataError, SimulationError
from pedlaw.support.workers import parallel_map
from pedlaw.trajectories.table import Trajectories

TRAINING_SHARE = 2 / 3
SHORTEST_PART = SHORTEST + 1  # s; resampling may take a frame off each end
GENERATIONS = 8
POPULATION_PER_PARAMETER = 6
EVALUATIONS_PER_PARAMETER = GENERATIONS * POPULATION_PER_PARAMETER
SMALL_POPULATION = 12  # fewer members gain nothing from their further generations
# For its interval, a parameter is moved from the best by these factors, out to its range's ends.
STEPS = (1.15, 1.4, 2, 4, 10, math.inf)
SWEEP = sorted([*STEPS, *(1 / step for step in STEPS)])
NARROW_INTERVAL = 4.0  # high / low, up to which a parameter counts as well constrained

Values = tuple[float, ...]


def split_in_time(scene: Trajectories) -> tuple[Trajectories, Trajectories]:
    """Return a scene's first two thirds, counted in person-seconds, and the rest."""
    frame = scene.data["frame"].to_numpy()
    occupied, needed = np.unique(frame), int(np.ceil(SHORTEST_PART * scene.fps))
    if len(occupied) < 2 * needed:
        raise InsufficientDataError(
            f"{scene.name}: is too short to hold a part of it out: it lasts "
            f"{len(occupied) / scene.fps:.1f} s, and {2 * SHORTEST_PART:g} s are needed"
        )
    cut = np.clip(np.quantile(frame, TRAINING_SHARE), occupied[needed], occupied[-needed])
    when = f"{(cut - occupied[0]) / scene.fps:.0f} s"
    before, after = (
        replace(scene, data=scene.data[rows].reset_index(drop=True), name=f"{scene.name} {label}")
        for rows, label in ((frame < cut, f"up to {when}"), (frame >= cut, f"from {when} on"))
    )
    return before, after


@dataclass(frozen=True, eq=False)
class ParameterFit:
    parameters: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    pinned: dict[str, str]  # a key of `CONSTRAINT_WORDS`
    training: dict[str, float]  # the distances of the `default` and the `fitted` parameters
    tried: pd.DataFrame  # each set of values, its `distance`, and whether it is `as_good`
    failures: list[str]  # the reason for each set of values that has no distance


class _ParameterSearch:
    """A search that keeps the outcome of every set of values that it tries."""

    def __init__(
        self,
        ranges: Sequence[SearchRange],
        score_all: Callable[[Iterable[Values]], Iterable[Outcome]],
        on_score: Callable[[], object],
    ) -> None:
        self.ranges, self.score_all, self.on_score = ranges, score_all, on_score
        self.scores: dict[Values, Outcome] = {}

    def distances(self, candidates: Iterable[Iterable[float]]) -> np.ndarray:
        wanted = [tuple(map(SearchRange.nearest, self.ranges, values)) for values in candidates]
        new = [values for values in dict.fromkeys(wanted) if values not in self.scores]
        for values, score in zip(new, self.score_all(new), strict=True):
            self.scores[values] = score
            self.on_score()
        return np.array([self.distance(values) for values in wanted])

    def distance(self, values: Values) -> float:
        return score.distance if isinstance(score := self.scores[values], Score) else math.inf

    def evolve(self, first: Values, population: int, generations: int, seed: int) -> None:
        """Run differential evolution, as a chaotic crowd gives the distance no usable gradient."""
        from scipy.optimize import differential_evolution  # slow to import

        bounds = np.log([(span.low, span.high) for span in self.ranges])
        inset = 1e-9 * np.diff(bounds)[:, 0]
        differential_evolution(
            lambda population: self.distances(np.exp(population.T)),
            bounds,
            x0=np.log(np.maximum(first, 1e-300)).clip(bounds[:, 0] + inset, bounds[:, 1] - inset),
            popsize=population // len(first),
            maxiter=generations - 1,
            tol=0,
            polish=False,
            rng=seed,
            vectorized=True,
            updating="deferred",
        )

    def best(self) -> Values:
        return min(filter(self._is_in_range, self.scores), key=self.distance)

    def _is_in_range(self, values: Values) -> bool:
        return all(
            s.low - s.is_whole <= v <= s.high for s, v in zip(self.ranges, values, strict=True)
        )


def search_size(parameters: int, evaluations: int | None) -> tuple[int, int]:
    """Return a search's population and generations. A small budget shrinks the population first."""
    evaluations = evaluations or EVALUATIONS_PER_PARAMETER * parameters
    each = max(evaluations // (GENERATIONS * parameters), math.ceil(SMALL_POPULATION / parameters))
    population = min(each, POPULATION_PER_PARAMETER) * parameters
    return population, max(1, evaluations // population)


def fit(
    scenes: Sequence[ScoredScene],
    model: ReplayModel,
    ranges: Mapping[str, SearchRange],
    start: Mapping[str, Any],
    *,
    evaluations: int | None = None,
    seed: int = 0,
    cores: int = 1,
    sweep: bool = True,
    progress: Callable[[float], object] | None = None,
) -> ParameterFit:
    """Return the values in `ranges` with the least mean distance. Others stay as in `start`.

    Without the `sweep` around the best values, the intervals are the whole ranges.
    """
    first = tuple(start[name] for name in ranges)
    # Here, so that a fault shows at once and the workers inherit the compiled code.
    default = mean_score(scenes, model, start)

    def score(values: Values) -> Outcome:
        return mean_score(scenes, model, {**start, **dict(zip(ranges, values, strict=True))})

    def on_score() -> None:
        if progress:
            progress(len(search.scores) / (generations * population + len(SWEEP) * len(ranges) + 3))

    population, generations = search_size(len(ranges), evaluations)
    with parallel_map(score, min(cores, population), apart=model.runs_apart) as score_all:
        search = _ParameterSearch(list(ranges.values()), score_all, on_score)
        search.scores[first] = default
        search.evolve(first, population, generations, seed)
        centre = np.array(search.best(), dtype=float)
        moved = np.eye(len(ranges), dtype=bool)
        swept = [centre * np.where(one, factor, 1) for one in moved for factor in SWEEP]
        search.distances(swept if sweep else [])

    best = search.best()
    if isinstance(winner := search.scores[best], str):
        raise SimulationError(
            f"{model.name} failed at every value that was tried; narrow the ranges. "
            f"One reason: {winner}"
        )
    tried = pd.DataFrame(list(search.scores), columns=list(ranges))
    tried["distance"] = [*map(search.distance, search.scores)]
    tried["as_good"] = [
        isinstance(s, Score) and not winner.is_significantly_nearer_than(s)
        for s in search.scores.values()
    ]
    intervals = {
        name: _interval(tried, name, middle, span)
        for (name, span), middle in zip(ranges.items(), centre, strict=True)
    }
    return ParameterFit(
        parameters=dict(zip(ranges, best, strict=True)),
        intervals=intervals,
        pinned={name: _constraint(intervals[name], ranges[name]) for name in ranges},
        training={"default": search.distance(first), "fitted": winner.distance},
        tried=tried,
        failures=[outcome for outcome in search.scores.values() if isinstance(outcome, str)],
    )


def _interval(
    tried: pd.DataFrame, name: str, centre: float, span: SearchRange
) -> tuple[float, float]:
    """Return the span of the `as_good` values, widened to the sweep's next step on each side.

    A step that gave no distance, as when the model refused it, says nothing and bounds nothing.
    """
    as_good, scored = tried[name][tried["as_good"]], {*tried[name][np.isfinite(tried["distance"])]}
    steps = [step for factor in SWEEP if (step := span.nearest(centre * factor)) in scored]
    return (
        max((step for step in steps if step < as_good.min()), default=span.nearest(0)),
        min((step for step in steps if step > as_good.max()), default=span.nearest(math.inf)),
    )


def _constraint(interval: tuple[float, float], span: SearchRange) -> str:
    low, high = interval
    open_below, open_above = low <= span.nearest(0), high >= span.nearest(math.inf)
    if open_below:
        return "not at all" if open_above else "from above only"
    if open_above:
        return "from below only"
    return "firmly" if high <= NARROW_INTERVAL * low else "loosely"


def held_out_scores(
    scenes: Sequence[ScoredScene],
    model: ReplayModel,
    start: Mapping[str, Any],
    fitted: Mapping[str, float],
    notes: list[str] | None = None,
) -> dict[str, Outcome]:
    """Return the outcomes of the `default` and `fitted` parameters, and of the control `none`.

    The notes on the fitted model's runs are added to `notes`, if that is given.
    """
    return {
        "default": mean_score(scenes, model, start),
        "fitted": mean_score(scenes, model, {**start, **fitted}, notes),
        CONTROL.name: mean_score(scenes, CONTROL, {}),
    }


def relation(one: Outcome, other: Outcome) -> str:
    """Return the words that compare two outcomes, as in "the fit is ... the default"."""
    if isinstance(one, str) or isinstance(other, str):
        return "not to be compared with"
    if one.is_significantly_nearer_than(other):
        return "significantly nearer than"
    return (
        "significantly farther than"
        if other.is_significantly_nearer_than(one)
        else "not to be told apart from"
    )
