"""Waiting before leaving."""

import numpy as np
import pytest
import shapely

import pedlaw
from pedlaw.crowd.models import model_names
from pedlaw.crowd.simulation import simulate
from pedlaw.crowd.storage import load_simulation, save_simulation
from tests.crowd.scenes import scenario, upright_gate

LEAVING = {"exits": [upright_gate(5)], "speed": 1}
QUICK = {"model": "none", "parameters": {"relaxation_time": 0.1}}


def drawn(premovement, seed=0):
    group = {"count": 400, "start": [(-40, -20), (0, 20)], "premovement": premovement}
    return simulate(scenario(LEAVING | group), duration=0.01, seed=seed, model="none")


def test_the_times_follow_their_distribution_and_the_seed():
    uniform, normal = (
        drawn(given).agents["premovement"]
        for given in ({"min": 10, "max": 20}, {"mean": 9, "sd": 2})
    )
    assert uniform.between(10, 20).all()
    assert (uniform.mean(), uniform.std()) == pytest.approx((15, 10 / 12**0.5), abs=0.4)
    assert (normal.mean(), normal.std()) == pytest.approx((9, 2), abs=0.3)
    assert drawn({"mean": 0, "sd": 2}).agents["premovement"].min() == 0
    assert drawn({"mean": 9, "sd": 2}).agents["premovement"].equals(normal)
    assert not drawn({"mean": 9, "sd": 2}, seed=1).agents["premovement"].equals(normal)


def test_it_changes_no_other_draw():
    assert drawn({"min": 1, "max": 2}).data.equals(drawn(None).data)


def test_it_counts_from_the_delay_and_is_no_standstill(tmp_path):
    run = simulate(
        scenario(LEAVING | {"positions": [(0, 0)], "delay": 3, "premovement": 25}), **QUICK
    )
    assert run.data["frame"].min() == 30
    assert run.evacuation_time == pytest.approx(3 + 25 + 5.1, abs=0.03)
    assert run.notes == ()
    save_simulation(run, tmp_path / "run.parquet")
    assert load_simulation(tmp_path / "run.parquet").scenario == run.scenario


def test_who_starts_in_an_exit_area_leaves_when_it_is_over():
    group = {"positions": [(1, 1)], "exits": [shapely.box(0, 0, 2, 2)], "premovement": 4}
    assert simulate(scenario(group), **QUICK).evacuation_time == 4


@pytest.mark.parametrize("model", model_names())
def test_they_stand_in_their_place_and_others_go_round(model):
    waiting = LEAVING | {"positions": [(0, 0)], "premovement": 30}
    walls = [[(-9, y), (9, y)] for y in (-1.4, 1.4)]
    run = simulate(scenario(waiting, LEAVING | {"positions": [(-4, 0)]}, walls=walls), model=model)
    standing, walker = (run.data[run.data["id"] == n] for n in (0, 1))
    assert not standing.query("frame <= 300")[["x", "y"]].to_numpy().any()
    assert np.hypot(walker["x"], walker["y"]).min() > 0.75 * run.agents["radius"].sum()
    assert run.agents["arrival_time"].tolist() == [
        pytest.approx(35.3, abs=0.4),
        pytest.approx(14, abs=6),
    ]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"premovement": -1}, "0 s or more"),
        ({"premovement": {"min": 2, "max": 1}}, "min is larger than max"),
        ({"premovement": {"min": 2, "sd": 1}}, "min and max, or mean and sd"),
        ({"premovement": 1, "exits": []}, "needs a route or exits"),
    ],
)
def test_a_bad_premovement_is_refused(keys, cause):
    with pytest.raises(pedlaw.PedlawError, match=cause):
        scenario(LEAVING | {"positions": [(0, 0)]} | keys)
