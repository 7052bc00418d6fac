"""Simulated sources whose E(τ) is known, as a control of the question of universality.

A force does not fix E(τ), so none is used. People walk straight, and one of two who are on a
collision course leaves the scene, early enough that they reach τ with the chance exp(−E(τ)).
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from pedlaw.measure.settings import VerdictRule
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.source_exponent import Run, SourceMethod, measure_source
from pedlaw.robustness.universality import answers, source_table
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories

Law = Callable[[np.ndarray], np.ndarray]  # the τ at which E has each value
SECONDS, HALF_SIDE = 8, 4.0  # for which each person walks; of the square, in m, that they cross
# People who enter a second, frames a second, runs, and the rate's factor in the second half.
CROWDS = [(3, 5, 1, 1), (5, 4, 1, 1), (4, 5, 3, 1), (5, 5, 2, 1), (2, 4, 1, 3), (4, 6, 1, 1)]


def _power(exponent: float, energy: np.ndarray) -> np.ndarray:
    return energy ** (-1 / exponent)


LAWS: dict[str, list[Law]] = {
    "one_law": [partial(_power, 2)] * len(CROWDS),
    "different_laws": [partial(_power, exponent) for exponent in (1, 1.4, 1.8, 2.2, 2.6, 3)],
    "exponential": [lambda energy: np.log(4 / energy).clip(min=0) / 1.3] * len(CROWDS),
}


def crowd_with(
    law: Law, entries: np.ndarray, *, fps: int, radius: float, random: np.random.Generator
) -> Trajectories:
    """Return the walkers who enter in these frames, which are in rising order."""
    people, start = len(entries), entries / fps
    velocity = random.uniform(0.8, 1.6, people) * np.exp(2j * np.pi * random.random(people))
    middle = random.uniform(-HALF_SIDE, HALF_SIDE, (people, 2)) @ [1, 1j]
    origin, end = middle - velocity * (start + SECONDS / 2), start + SECONDS
    for lag in range(1, (np.searchsorted(start, end) - np.arange(people)).max()):
        closing = velocity[:-lag] - velocity[lag:]
        ahead = (origin[lag:] - origin[:-lag]) / closing  # in seconds, along and across
        with np.errstate(invalid="ignore"):  # NaN for those who pass each other
            collision = ahead.real - np.sqrt((2 * radius / np.abs(closing)) ** 2 - ahead.imag**2)
        leaving = np.maximum(collision - law(random.exponential(size=people - lag)), start[lag:])
        meet = leaving < np.minimum(collision, start[:-lag] + SECONDS)
        who = np.flatnonzero(meet) + lag * random.integers(2, size=meet.sum())
        np.minimum.at(end, who, leaving[meet])
    person, age = np.divmod(np.arange(people * SECONDS * fps), SECONDS * fps)
    frame = entries[person] + age
    place = origin[person] + velocity[person] * frame / fps
    data = pd.DataFrame({"id": person, "frame": frame, "x": place.real, "y": place.imag})
    return Trajectories(data=data[frame / fps < end[person]].reset_index(drop=True), fps=fps)


def sources_with(
    laws: Sequence[Law], how: SourceMethod, *, people: int, seed: Sequence[int]
) -> dict[str, Numbers]:
    """Return the rows of sources that differ in density, frame rate, drift and repeats."""
    random, rows = np.random.default_rng(seed), {}
    for number, (law, (rate, fps, repeats, rise)) in enumerate(zip(laws, CROWDS, strict=False)):
        runs, size = [], people // repeats
        for _ in range(repeats):
            rates = rate * np.where(np.arange(size) < size / 2, 1, rise)
            entries = np.cumsum(random.exponential(fps / rates)).astype(np.int64)
            run = crowd_with(law, entries, fps=fps, radius=how.method.radius, random=random)
            kinematics = kinematics_of(run, cutoff_hz=how.cutoff_hz)
            runs.append(Run(run, kinematics, "repeated" if repeats > 1 else None))
        rows[str(number + 1)] = measure_source(runs, how)[0]
    return rows


def control_numbers(
    how: SourceMethod, rule: VerdictRule, *, people: int, trials: int, seed: int
) -> Numbers:
    """Return for each set of `LAWS` its median mean and spread, and how often each answer came.

    `spread_found` counts the trials in which the spread is significant without the controls.
    """
    numbers = Numbers()
    for index, (name, laws) in enumerate(LAWS.items()):
        sets = (
            sources_with(laws, how, people=people, seed=[seed, index, n]) for n in range(trials)
        )
        found = pd.DataFrame(answers(source_table(rows, rule), rule) for rows in sets)
        numbers |= prefixed(
            name, {key: found[f"pooled.{key}"].median() for key in ("mean", "spread")}
        )
        numbers[f"{name}.spread_found"] = found["pooled.spread_low"].gt(0).sum()
        for question in ("one_exponent", "power_law"):
            for answer in ("yes", "no", "open"):
                numbers[f"{name}.{question}.{answer}"] = found[question].eq(answer).sum()
    return numbers
