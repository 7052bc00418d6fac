import numpy as np
import pytest
import shapely

from pedlaw.crowd.observables.occupancy import mean_density, people_remaining
from pedlaw.crowd.simulation import simulate
from tests.crowd.scenes import scenario, upright_gate


def test_the_density_of_a_cell_is_pedpys_classic_density():
    import pedpy

    run = simulate("evacuation", duration=8)
    density, x, y = mean_density(run)
    i, j = np.unravel_index(density.argmax(), density.shape)
    cell = pedpy.MeasurementArea(shapely.box(x[i], y[j], x[i + 1], y[j + 1]))
    theirs = pedpy.compute_classic_density(traj_data=run.to_pedpy(), measurement_area=cell)
    assert density[i, j] == pytest.approx(theirs["density"].mean())


def test_those_who_never_arrive_remain_until_the_time_limit():
    group = {"positions": [(-1, 0), (-3, 5), (-9, 9)], "speed": 1, "exits": [upright_gate(0)]}
    run = simulate(scenario(group, duration=5), model="none", parameters={"relaxation_time": 0.1})
    curve = people_remaining(run)
    assert curve["people"].tolist() == [3, 2, 1, 1]
    assert curve["time"].tolist() == pytest.approx([0, 1.1, 3.1, 5], abs=0.02)
