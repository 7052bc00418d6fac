from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pedlaw.measure.density import (
    density_and_speed,
    edie_cells,
    fundamental_diagram,
    screening_time,
    weidmann_speed,
)
from pedlaw.measure.drift import drift_warning
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import independent_walkers


def test_a_marching_lattice_has_its_own_density_and_speed():
    column, row, frame = np.mgrid[-40:10, 0:4, 0:81].reshape(3, -1)
    data = pd.DataFrame(
        {"id": column * 4 + row, "frame": frame, "x": column / 2 + frame / 8, "y": row / 2}
    )
    kinematics = kinematics_of(Trajectories(data=data, fps=10), cutoff=0)
    cells = edie_cells(kinematics, cell=1, seconds=4).query("0 <= x < 4")
    assert density_and_speed(cells) == pytest.approx((4, 1.25))
    assert fundamental_diagram(cells, 0.1).to_numpy().ravel() == pytest.approx([4.05, 1.25, 16])
    assert screening_time(4, 1.25) == pytest.approx(0.4)


def test_weidmann_runs_from_free_walking_to_a_standstill():
    assert weidmann_speed(np.array([0.01, 5.4, 7])) == pytest.approx([1.34, 0, 0])


def test_a_crowd_that_thins_out_is_pointed_out():
    steady = kinematics_of(independent_walkers(), cutoff=0)
    thinning = steady.data.query("frame < 1000 or id % 4 == 0")
    assert drift_warning(steady) is None
    assert "density drifts" in drift_warning(replace(steady, data=thinning))
