import numpy as np
import pandas as pd
import pytest

from pedlaw.measure.examples import example_numbers, example_pairs
from pedlaw.measure.pair_table import write_pairs
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import frames_of

TIME = np.arange(70) / 10


def examples_among(paths, folder):
    tracks = [
        pd.DataFrame({"id": person, "frame": range(70), "x": x, "y": y + 0.0})
        for person, (x, y) in enumerate(paths)
    ]
    frames = frames_of(Trajectories(data=pd.concat(tracks, ignore_index=True), fps=10))
    write_pairs(frames, 0.1, folder / "pairs.parquet")
    return example_pairs(frames.kinematics, folder / "pairs.parquet")


def test_the_clearest_pair_of_each_kind_is_found(tmp_path):
    swerve = (TIME - 2).clip(0, 1.5) ** 2
    head_on = [(TIME, 0), (8 - TIME, 0.05 * swerve), (TIME, 20), (8 - TIME, 20 + 0.2 * swerve)]
    abreast = [(TIME, 40), (TIME, 40.6 + 0.1 * np.sin(3 * TIME)), (TIME, 60), (TIME, 60.6)]
    examples = examples_among(head_on + abreast, tmp_path)
    assert examples.groupby("example")["id"].agg(set).to_dict() == {
        "head_on": {2, 3},
        "side_by_side": {6, 7},
    }
    assert list(example_numbers(examples).values()) == pytest.approx([0.6, 0], abs=0.21)


def test_without_such_pairs_there_is_no_example(tmp_path):
    examples = examples_among([(TIME, 0), (TIME, 5)], tmp_path)
    assert np.isnan(list(example_numbers(examples).values())).all()
