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
from tests.crowd.floors import COUNTERFLOW, room
from tests.crowd.scenes import scenario, upright_gate

every_model = pytest.mark.parametrize("model", model_names())
SQUARE = shapely.box(0, 0, 10, 10)
DOOR = [(4.2, 0), (5.8, 0)]
GAP = [DOOR[0], (0, 0), (0, 10), (10, 10), (10, 0), DOOR[1]]


def line_at(y):
    return [(x, y) for x, _ in DOOR]


def block(*exits, count=12):
    """People in rows of six before the door, the same on every floor and in every model."""
    places = [(2.3 + n % 6, 2 + n // 6) for n in range(count)]
    return {"positions": places, "speed": 1.3, "exits": list(exits)}


def leave(*exits, model="powerlaw", count=12, **keys):
    return simulate(scenario(block(*exits, count=count), **keys), model=model)


def deadlocks(run):
    return [note for note in run.warnings if "deadlock" in note]


@every_model
@pytest.mark.parametrize("closed", [{"floor": SQUARE}, {"walls": [room(10, 10)]}])
def test_a_door_is_the_same_gap_in_walls(model, closed):
    door, gap = (leave(DOOR, model=model, **keys) for keys in (closed, {"walls": [GAP]}))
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


@pytest.mark.parametrize(("x", "end"), [(3, 4.2), (7, 5.8)])
def test_who_is_already_behind_a_line_leaves_by_its_side(x, end):
    behind = {"position": (x, 0.3), "velocity": (5 - x, 0)}
    in_front = [{"position": (5, y)} for y in (3, 4)]  # they decide which side is behind
    group = {"people": [behind, *in_front], "speed": 1, "exits": [line_at(0.8)]}
    coasting = {"model": "none", "parameters": {"relaxation_time": 10}}
    left = simulate(scenario(group, floor=SQUARE, duration=5), **coasting).agents.iloc[0]
    assert (left.exit_x, left.exit_y) == pytest.approx((end, 0.3), abs=0.03)


def test_a_pillar_before_an_exit_still_stands():
    pillar = shapely.box(4.5, 1.2, 5.5, 1.6)
    run = leave(line_at(0.3), floor=SQUARE, obstacles=[pillar])
    assert run.remaining == 0
    assert shapely.distance(pillar, shapely.points(run.data[["x", "y"]])).min() > 0.2


@pytest.mark.parametrize("way_out", [DOOR, line_at(0.4)])
def test_nobody_else_gets_off_the_floor_at_an_exit(way_out):
    stray = {"people": [{"position": (4.6, 2), "velocity": (0.05, -1.3), "speed": 1.3}]}
    run = simulate(scenario(block(way_out, count=1), stray, floor=SQUARE, duration=8))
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
    one_step = 1.3 * run.parameters["time_step"]  # m; the last may cut right through a corner
    assert shapely.intersects_xy(area.buffer(one_step), run.agents[["exit_x", "exit_y"]]).all()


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


@pytest.mark.parametrize(("model", "advised"), [("powerlaw", "headway"), ("headway", "moussaid")])
def test_two_who_cannot_pass_each_other_are_told_of_a_model_that_gets_through(model, advised):
    def meet(half_width):
        walls = [[(-30, y), (30, y)] for y in (-half_width, half_width)]
        groups = [
            {"positions": [(x, x / 100)], "speed": 1, "exits": [upright_gate(-10 * x, half_width)]}
            for x in (-2, 2)
        ]
        scene = scenario(*groups, walls=walls, duration=30)
        return simulate(scene, model=model, parameters={"radius": 0.35})

    (warning,) = deadlocks(meet(half_width=0.4))
    assert f"--model {advised}" in warning
    assert meet(half_width=2).warnings == ()


@pytest.mark.parametrize("model", PASSING_MODELS)
def test_the_advised_models_get_two_streams_through_a_corridor(model):
    for seed in range(3):
        assert simulate(COUNTERFLOW, model=model, seed=seed).exits == [20, 20]


def test_people_who_face_each_other_before_one_door_are_in_no_deadlock():
    def creep(*exits):
        groups = [
            {"positions": [(x, 0.26)], "speed": 0.005, "exits": [way_out]}
            for x, way_out in zip((4.3, 5.7), exits, strict=True)
        ]
        return simulate(scenario(*groups, floor=SQUARE, duration=20), model="none")

    door = [(4.7, 0), (5.3, 0)]
    assert not deadlocks(creep(door, door))
    assert deadlocks(creep([(9, 0), (9, 1)], [(1, 0), (1, 1)]))


def test_a_clogged_door_is_no_deadlock():
    """The posts of a door that is barely a body wide repel more than slow people push."""
    group = block([(4.72, 0), (5.28, 0)], count=6) | {"speed": 0.6}
    bodies = {"min_radius": 0.25, "max_radius": 0.25}
    run = simulate(scenario(group, floor=SQUARE, duration=30), model="helbing", parameters=bodies)
    assert run.remaining == 6
    assert not deadlocks(run)


@pytest.mark.parametrize("name", ["line_inside", "in_the_wall", "exit_area"])
def test_the_shared_doors_empty_their_rooms(name, shared_folder):
    assert simulate(shared_folder("doors") / f"{name}.yaml", seed=1).evacuation_time < 60
