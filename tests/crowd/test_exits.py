"""Doors, lines near a wall, and areas."""

import numpy as np
import pytest
import shapely

import pedlaw
from pedlaw.crowd.engine.deadlocks import PASSING_MODELS
from pedlaw.crowd.models import model_names
from pedlaw.crowd.observables.flow import steady_flow
from pedlaw.crowd.simulation import simulate
from pedlaw.crowd.storage import load_simulation, save_simulation
from tests.crowd.floors import COUNTERFLOW, crowd_in, room
from tests.crowd.scenes import scenario

every_model = pytest.mark.parametrize("model", model_names())
SQUARE = shapely.box(0, 0, 10, 10)
START, DOOR = [(2, 2), (8, 6)], [(4.2, 0), (5.8, 0)]
GAP = [DOOR[0], (0, 0), (0, 10), (10, 10), (10, 0), DOOR[1]]


def line_at(y):
    return [(x, y) for x, _ in DOOR]


def leave(*exits, model="powerlaw", count=12, **keys):
    return simulate(scenario(crowd_in(START, *exits, count=count), **keys), model=model, seed=1)


@every_model
@pytest.mark.parametrize("closed", [{"floor": SQUARE}, {"walls": [room(10, 10)]}])
def test_a_door_is_the_same_gap_in_walls(model, closed):
    group = {"positions": [(x, y) for x in (3, 4, 5, 6) for y in (2, 3, 4)], "exits": [DOOR]}
    door, gap = (simulate(scenario(group, **k), model=model) for k in (closed, {"walls": [GAP]}))
    assert door.exits == [12]
    assert door.data.equals(gap.data)


def test_a_door_may_be_drawn_to_the_centimetre_on_a_slanted_wall():
    floor = "POLYGON ((0 0, 10 -3, 10 10, 0 10, 0 0))"
    assert leave([(4.1, -1.25), (5.7, -1.73)], floor=floor).exits == [12]
    with pytest.raises(pedlaw.PedlawError, match=r"exit 1 is walled off.* 0\.21 m from a wall"):
        leave([(4.1, -1.45), (5.7, -1.93)], floor=floor)


@every_model
@pytest.mark.parametrize(
    "behind",
    [
        {"floor": SQUARE},
        {"walls": [[(-9, 0), (19, 0)], [(-9, -0.3), (19, -0.3)]]},
        {"obstacles": [shapely.Point(5, -1).buffer(1, quad_segs=4)]},
    ],
)
@pytest.mark.parametrize("distance", [0.1, 0.5])
def test_a_line_near_a_wall_is_left_about_as_one_in_the_open(model, behind, distance):
    near, free = (leave(line_at(distance), model=model, count=8, **keys) for keys in (behind, {}))
    assert (near.remaining, near.wall_crossings) == (0, 0)
    assert near.agents["arrival_time"].mean() < 1.3 * free.agents["arrival_time"].mean()


@every_model
def test_those_who_are_pushed_past_a_line_do_not_lock_it(model):
    narrow = [(4.4, 0.5), (5.6, 0.5)]
    assert leave(narrow, model=model, floor=SQUARE, count=30).evacuation_time < 20


def test_a_pillar_before_an_exit_still_stands():
    pillar = shapely.box(4.5, 1.2, 5.5, 1.6)
    run = leave(line_at(0.3), floor=SQUARE, obstacles=[pillar])
    assert run.remaining == 0
    assert shapely.distance(pillar, shapely.points(run.data[["x", "y"]])).min() > 0.2


@pytest.mark.parametrize("way_out", [DOOR, line_at(0.4)])
def test_nobody_else_gets_off_the_floor_at_an_exit(way_out):
    stray = {"people": [{"position": (4.6, 2), "velocity": (0.05, -1.3), "speed": 1.3}]}
    run = simulate(scenario(crowd_in(START, way_out, count=1), stray, floor=SQUARE, duration=8))
    assert 0 < run.data.query("id == 1")["y"].min() < 0.05
    assert run.wall_crossings == 0


def test_no_way_leads_out_by_one_door_and_in_by_another():
    floor = SQUARE.difference(shapely.box(4.9, -1, 5.1, 9))
    doors = [(3, 0), (4.5, 0)], [(5.5, 0), (7, 0)]
    groups = [{"positions": [(x, 1)], "exits": [d]} for x, d in zip((2, 4), doors, strict=True)]
    run = simulate(scenario(*groups, floor=floor))
    assert run.exits == [1, 1]
    assert run.data.query("id == 1")["y"].max() > 9


def test_a_waypoint_line_in_a_wall_is_a_door_to_the_next_room():
    group = {"positions": [(2, 8)], "route": [line_at(5), DOOR]}
    run = simulate(scenario(group, floor=SQUARE, walls=[[(0, 5), (10, 5)]]))
    assert (run.exits, run.wall_crossings) == ([1], 0)
    assert run.walkable_area().polygon.contains(shapely.Point(5, 5))


@every_model
@pytest.mark.parametrize(
    "area", [shapely.box(4, 0, 6, 0.2), shapely.box(8, -1, 11, 1), shapely.Point(5, 8).buffer(1, 3)]
)
def test_people_leave_on_entering_an_area(model, area):
    run = leave(area, model=model, floor=SQUARE, count=8)
    assert run.exits == [8]
    assert not shapely.contains_xy(area, run.data[["x", "y"]]).any()
    assert shapely.intersects_xy(area.buffer(1e-5), run.agents[["exit_x", "exit_y"]]).all()


@every_model
def test_a_shallow_area_is_entered_by_those_who_come_along_the_wall(model):
    group = {"positions": [(1, 0.5), (2, 0.4)], "speed": 0.7, "exits": [shapely.box(7, 0, 9, 0.1)]}
    assert simulate(scenario(group, floor=SQUARE), model=model).evacuation_time < 15


def test_an_area_outside_the_floor_is_entered_through_the_edge_that_it_touches():
    assert leave(shapely.box(4, -1, 6, 0), floor=SQUARE).exits == [12]


def test_who_starts_in_an_exit_area_has_left_at_once():
    group = {"positions": [(1, 1), (5, 2)], "exits": [DOOR, shapely.box(0, 0, 2, 2)]}
    run = simulate(scenario(group, floor=SQUARE))
    assert run.agents["exit"].tolist() == [2, 1]
    assert run.agents["arrival_time"][0] == 0


def test_the_answer_is_that_of_free_walking(tmp_path):
    west, east, unused = ([(x, 4), (x, 6)] for x in (0, 10, 40))
    groups = [
        {"positions": [(3, 5), (8, 5)], "speed": 1, "exits": [west, east, unused]},
        {"positions": [(5, 5)], "speed": 1, "route": [east[::-1]]},
        {"positions": [(5, 9)], "speed": 0},
    ]
    quick = {"model": "none", "parameters": {"relaxation_time": 0.1}}
    run = simulate(scenario(*groups, duration=8), **quick)
    assert (run.exits, run.evacuation_time) == ([1, 2, 0], pytest.approx(5 + 0.1, abs=0.02))
    cut_short = simulate(run.scenario, duration=4, **quick)
    assert (cut_short.exits, cut_short.evacuation_time) == ([1, 1, 0], None)
    save_simulation(cut_short, tmp_path / "run.parquet")
    assert load_simulation(tmp_path / "run.parquet").agents.equals(cut_short.agents)


def test_the_flow_is_measured_in_the_door_itself():
    run = leave(DOOR, floor=SQUARE, count=20, observe={"flow": DOOR})
    times = np.sort(run.agents["arrival_time"])
    assert run.observed["flow"] == pytest.approx(11 / (times[15] - times[4]), rel=0.005)
    assert run.observed["flow"] == pytest.approx(steady_flow(run, line_at(0.3)), rel=0.2)


def test_a_deadlock_in_counterflow_names_a_model_that_gets_through():
    locked = simulate(COUNTERFLOW, model="powerlaw", seed=0, duration=40)
    (warning,) = (note for note in locked.warnings if "deadlock" in note)
    assert f"--model {PASSING_MODELS[0]}" in warning
    for model in PASSING_MODELS:
        assert simulate(COUNTERFLOW, model=model, seed=0).exits == [20, 20]


def test_a_clogged_door_is_no_deadlock():
    group = crowd_in(START, [(4.6, 0), (5.4, 0)], count=20) | {"speed": 0.6}
    run = simulate(scenario(group, floor=SQUARE, duration=40), model="helbing")
    assert run.remaining > 10
    assert not any("deadlock" in note for note in run.notes)


@pytest.mark.parametrize("name", ["line_inside", "in_the_wall", "exit_area"])
def test_the_shared_doors_empty_their_rooms(name, shared_folder):
    assert simulate(shared_folder("doors") / f"{name}.yaml", seed=1).evacuation_time < 60
