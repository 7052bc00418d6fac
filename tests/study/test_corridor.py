import numpy as np
import pandas as pd
import pytest

from pedlaw.measure.density import weidmann_speed
from pedlaw.study.corridor import recorded_corridor, simulated_corridors
from pedlaw.study.effects import relation_numbers
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories


def test_a_file_of_walkers_gives_its_own_density_and_speed():
    person, frame = (index.ravel() for index in np.indices((100, 600)))
    y = 5 + 0.5 * person - 0.08 * frame + 0.001  # two a metre, at 0.8 m/s
    data = pd.DataFrame({"id": person, "frame": frame, "x": 0.9, "y": y})
    found = recorded_corridor(kinematics_of(Trajectories(data=data, fps=10), cutoff=0))
    assert len(found) > 10
    assert found["density"].to_numpy() == pytest.approx(2 / 1.8)
    assert found["speed"].to_numpy() == pytest.approx(0.8)


def test_weidmanns_curve_is_told_from_a_constant_speed():
    points = pd.DataFrame({"density": np.linspace(0.5, 3, 6)})
    his = relation_numbers(points.assign(speed=weidmann_speed(points["density"])))
    flat = relation_numbers(points.assign(speed=1.3))
    assert (his["speed_slope"], his["weidmann_rms"]) == (his["weidmann_slope"], 0)
    assert flat["speed_slope"] == pytest.approx(0)
    assert flat["weidmann_rms"] > flat["constant_speed_rms"] > 0.3


def test_the_power_law_keeps_its_speed_in_a_dense_corridor():
    (row,) = simulated_corridors({"powerlaw": {}}, [3.3], [0]).itertuples()
    assert row.density > 2.5
    assert row.speed > 1.2
