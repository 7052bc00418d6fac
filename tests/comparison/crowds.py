"""Crowds for the tests of replay, compare and calibrate."""

import os
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from pedlaw.comparison.distance import Reference
from pedlaw.comparison.jupedsim_models import installed_version
from pedlaw.comparison.statistics import RatioSums
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.crowd.simulation import simulate
from pedlaw.trajectories.table import Trajectories

needs_jupedsim = pytest.mark.skipif(
    not installed_version() and not os.environ.get("CI"), reason="needs pedlaw[jupedsim]"
)


# A range that holds only two values, for a fit whose result does not matter.
TWO_VALUES = "k=1.49:1.5"


def street(model="powerlaw", seed=0, seconds=90):
    """Two steady streams that meet head-on, in a street 14 m long."""
    return _street(model, seed, seconds)


@cache
def _street(model, seed, seconds):
    random, groups = np.random.default_rng(seed), []
    for name, x in (("east", -7), ("west", 7)):
        people = [
            {"position": (x, random.uniform(-2, 2)), "time": time, "velocity": (-x / 6, 0)}
            for time in np.sort(random.uniform(0, seconds, int(0.7 * seconds)))
        ]
        groups.append({"name": name, "people": people, "exits": [((-x, -9), (-x, 9))]})
    scene = Scenario.check({"duration": seconds, "groups": groups}, source="street")
    run = simulate(scene, model=model, seed=seed)
    return Trajectories(data=run.data, fps=run.fps, name="street")


def tracks(*paths, fps=10, first_frame=0):
    """One person for each array of positions, with ids 10, 20 and so on."""
    tables = [
        pd.DataFrame({"id": 10 * n, "frame": first_frame + np.arange(len(path))}).assign(
            x=np.asarray(path, float)[:, 0], y=np.asarray(path, float)[:, 1]
        )
        for n, path in enumerate(paths, start=1)
    ]
    return Trajectories(data=pd.concat(tables, ignore_index=True), fps=fps)


def head_on(**options):
    """Two people who walk through each other, 0.1 m off centre, at 1.2 m/s."""
    there = np.linspace((-6, 0), (6, 0), 101)
    return tracks(there, np.add(there[::-1], (0, 0.1)), **options)


def closest_approach(run):
    one, other = (rows.set_index("frame")[["x", "y"]] for _, rows in run.data.groupby("id"))
    return np.hypot(*(one - other).dropna().to_numpy().T).min()


def changed(crowd, data, **more):
    return replace(crowd, data=data.sort_values(["id", "frame"], ignore_index=True), **more)


def first_seconds(crowd, seconds):
    return changed(crowd, crowd.data[crowd.data["frame"] < seconds * crowd.fps])


def each_repeat_against_the_others(reference):
    """The distance of each run of a scene with repeats, with the other runs as its reference."""
    whole = reference.statistics

    def part(rows):
        sums = {key: RatioSums(*np.array(pair)[:, rows]) for key, pair in whole.sums.items()}
        return replace(whole, sums=sums, blocks=int(rows.sum()))

    return [
        Reference(part(~one), rate=reference.rate).score(part(one)).distance
        for one in np.eye(whole.blocks, dtype=bool)
    ]


def write_bottleneck_run(path, people=40, speed=1.2):
    """Three files of people who walk straight through the neck, as Jülich would store them."""
    person, age = np.divmod(np.arange(people * 150), 150)
    rows = [person, 12 * person + age, 60 * (person % 3 - 1), 100 * (speed * age / 25 - 2.9)]
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, np.column_stack(rows), "%d %d %.1f %.1f")
