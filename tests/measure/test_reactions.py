import numpy as np
import pandas as pd
import pytest

from pedlaw.measure.examples import reaction_numbers
from pedlaw.measure.pair_table import write_pairs
from pedlaw.pipeline.numbers import prefixed
from pedlaw.trajectories.table import Trajectories
from tests.scorecard.evidence import AGREEING, verdicts_of
from tests.synthetic import frames_of, independent_walkers

TIME = np.arange(30) / 10


def reactions_in(walkers, folder):
    frames = frames_of(walkers)
    write_pairs(frames, 0.1, folder / "pairs.parquet")
    return reaction_numbers(frames.kinematics, folder / "pairs.parquet")


def in_lanes(pairs):
    """Each pair of paths, given as complex numbers, 50 m from the last."""
    paths = [path + 50j * lane for lane, pair in enumerate(pairs) for path in pair]
    tracks = (
        pd.DataFrame({"id": person, "frame": range(len(TIME)), "x": path.real, "y": path.imag})
        for person, path in enumerate(paths)
    )
    return Trajectories(data=pd.concat(tracks, ignore_index=True), fps=10)


def head_on(push):
    return TIME + 0.05 * TIME**2, 8 - TIME - (push - 0.1) / 2 * TIME**2


def abreast(push, gap=0.6):
    return TIME + 0.05 * TIME**2, gap * 1j + TIME + (0.1 + push) / 2 * TIME**2


def test_each_pair_counts_once_with_its_relative_acceleration(tmp_path):
    def crossing(degrees):
        return TIME + 0j, 0.4j + 1.5 + (TIME - 1.5) * np.exp(1j * np.radians(degrees))

    pairs = [*map(head_on, [0.2, 0.3, 0.4, 0.5, 0.9]), *map(abreast, [0.01, 0.02, 0.03, 0.04])]
    pairs += [abreast(0, gap=1.1), crossing(20.5), (0.7 * TIME + 0j, 0.7 * TIME + 0.5j)]
    assert np.isnan(reactions_in(in_lanes(pairs), tmp_path)["p"])
    found = reactions_in(in_lanes([*pairs, crossing(19.5)]), tmp_path)
    assert found == pytest.approx(
        {
            "p": 1 / 252,  # of the ways to deal ten ranks to two fives, this is the most extreme
            "head_on.pairs": 5,
            "head_on.median_acceleration": 0.4,
            "side_by_side.pairs": 5,
            "side_by_side.median_acceleration": 0.02,
        }
    )


def test_walkers_who_wander_and_ignore_each_other_do_not_react(tmp_path):
    walkers = independent_walkers(people=400, seconds=100, fps=5)
    data = walkers.data
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, (400, 2))[data["id"]]
    data[["x", "y"]] += 0.2 * np.sin(data[["frame"]].to_numpy() / 5 + phases)
    found = reactions_in(walkers, tmp_path)
    assert verdicts_of(AGREEING | prefixed("example", found))["reactions"] == "differs"


@pytest.mark.parametrize(("degrees", "pairs"), [(19.5, 2), (20.5, 0)])
def test_both_must_face_each_other_within_20_degrees(tmp_path, degrees, pairs):
    def converging(first, second):
        """They would meet at the origin after 3.5 s, so their bearings stay as they are."""
        turns = np.exp(1j * np.radians([first, -second]))
        speeds = np.sin(np.radians([second, first])) * 4
        return (TIME - 3.5) * speeds[0] * turns[0], (3.5 - TIME) * speeds[1] * turns[1]

    walkers = in_lanes([converging(degrees, 15), converging(15, degrees)])
    assert reactions_in(walkers, tmp_path)["head_on.pairs"] == pairs
