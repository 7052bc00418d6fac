import math

import numpy as np
import pytest
import shapely

from pedlaw.crowd.models import model_names
from pedlaw.crowd.observables.flow import crossing_times
from pedlaw.crowd.simulation import simulate
from pedlaw.support.errors import PedlawError
from tests.crowd.floors import own_floors, random_floor, room
from tests.crowd.scenes import scenario, upright_gate

every_model = pytest.mark.parametrize("model", model_names())
ten_seeds = pytest.mark.parametrize(
    "seeds", [range(2), pytest.param(range(2, 10), marks=pytest.mark.trial)], ids=str
)
FLOORS = own_floors()
NIMBLE = {"model": "none", "parameters": {"relaxation_time": 0.02}, "fps": 50}


def assert_emptied(run):
    assert (run.remaining, run.wall_crossings) == (0, 0), (run.name, run.seed, run.notes)
    tracks = shapely.linestrings(run.data[["x", "y"]], indices=run.data["id"])
    assert not shapely.intersects(shapely.MultiLineString(run.scenario.outlines()), tracks).any()


def track(run):
    return shapely.LineString(run.data[["x", "y"]])


def alone(x, y, **goal):
    return {"positions": [(x, y)], "speed": 1.3} | goal


@pytest.mark.slow
@every_model
@ten_seeds
def test_every_shared_scene_is_emptied(model, seeds, shared_folder):
    files = sorted(shared_folder("scenes").glob("*.yaml"))
    assert files
    for file in files:
        # In its own 30 s, the slowest walker could not cross this floor even alone.
        duration = 60 if file.stem == "map_coordinates" else None
        for seed in seeds:
            assert_emptied(simulate(file, model=model, seed=seed, duration=duration, fps=5))


@pytest.mark.slow
@every_model
@pytest.mark.parametrize("name", FLOORS)
@ten_seeds
def test_floors_that_a_user_might_draw_are_emptied(model, name, seeds):
    for seed in seeds:
        assert_emptied(simulate(FLOORS[name], model=model, seed=seed, fps=5))


@every_model
def test_random_floors_with_wide_passages_are_emptied(model):
    for seed in range(12):
        floor = random_floor(seed, ("door", "line", "area")[seed % 3])
        assert len(floor.outlines()) > 1
        assert_emptied(simulate(floor, model=model, seed=seed, fps=5))


def test_the_way_round_a_wall_is_the_shorter_one_with_room_for_the_body():
    wall = [(5, -6), (5, 3)]
    run = simulate(scenario(alone(0, 0, route=[upright_gate(10, 0.1)]), walls=[wall]), **NIMBLE)
    # Two tangents to a circle of the body's radius about the wall's end, and the arc between.
    arc = 2 * (math.atan2(3, 5) + math.asin(0.25 / math.sqrt(34)))
    shortest = 2 * math.sqrt(34 - 0.25**2) + 0.25 * arc
    assert shortest - 0.03 < track(run).length < 1.03 * shortest
    assert track(run).distance(shapely.LineString(wall)) > 0.24


def test_a_gap_narrower_than_the_body_is_no_way():
    def through_the_gap(half_width):
        walls = [[(5, side * half_width), (5, side * 4)] for side in (-1, 1)]
        run = simulate(scenario(alone(0, 0, route=[upright_gate(10, 1)]), walls=walls), **NIMBLE)
        assert run.remaining == 0
        return len(crossing_times(run, upright_gate(5, 1)))

    assert (through_the_gap(0.24), through_the_gap(0.3)) == (0, 1)


def test_a_gate_in_sight_is_walked_to_straight():
    goal = alone(0, 0, route=[[(10, 2), (10, 3)]])
    free, walled = (
        simulate(scenario(goal, walls=[[(-2, -2), (-2, 9)], *walls]), **NIMBLE).data
        for walls in ([], [[(5, -1), (5, 0.7)]])
    )
    assert free.equals(walled)


def test_somebody_thrown_off_their_way_takes_the_new_shortest_one():
    def side_taken(velocity):
        person = {"position": (0, 0.3), "velocity": velocity, "speed": 1.3}
        group = {"people": [person], "route": [upright_gate(12, 0.5)]}
        run = simulate(scenario(group, obstacles=[[(7, -3), (8, 3)]]), model="none")
        return np.sign(run.data["y"][(run.data["x"] - 7.5).abs().idxmin()])

    assert (side_taken((0, 0)), side_taken((0, -5))) == (1, -1)


def test_the_nearest_exit_is_the_nearest_on_foot():
    def last_x(walls):
        group = alone(0, 0, exits=[upright_gate(3, 1), upright_gate(-6, 1)])
        return simulate(scenario(group, walls=walls), **NIMBLE).data["x"].iloc[-1]

    assert last_x([]) == pytest.approx(3, abs=0.1)
    assert last_x([upright_gate(2, 5)]) == pytest.approx(-6, abs=0.1)


def test_a_route_may_lead_into_a_dead_end_and_back():
    group = alone(-2, 0, route=[upright_gate(2, 1), upright_gate(9, 1)])
    run = simulate(scenario(group, walls=[[(0, 1), (5, 1), (5, -1), (0, -1)]]))
    assert run.remaining == 0
    assert track(run).length > 15


def test_a_gate_drawn_longer_than_its_door_is_passed_at_the_door():
    walls = [[(4, 4), (4, 8), (0, 8), (0, 0), (4, 0), (4, 2.5)]]
    run = simulate(scenario(alone(1, 7, route=[[(4, 0), (4, 8)]]), walls=walls))
    assert_emptied(run)
    assert 2.5 < run.data["y"].iloc[-1] < 4


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        (
            {"route": [upright_gate(20, 1)]},
            r"waypoint line 1 is walled off from the start at \(2.00, 2.00",
        ),
        ({"route": [[(3, 1), (3, 3)], upright_gate(20, 1)]}, "waypoint line 2 is walled off"),
        ({"exits": [[(3, 1), (3, 3)], upright_gate(20, 1)]}, "exit 2 is walled off"),
        (
            {"route": [[(4, 1), (4, 3)], [(1, 1), (1, 3)]]},
            "waypoint line 1 lies along the floor's edge or an obs",
        ),
        ({"route": [[(6, 1.8), (6, 2.2)]]}, "too narrow for a body of radius 0.25 m"),
    ],
)
def test_a_gate_that_cannot_be_reached_is_refused(goal, message):
    slit = [(6, 2.2), (6, 4), (0, 4), (0, 0), (6, 0), (6, 1.8)]
    with pytest.raises(PedlawError, match=message):
        simulate(scenario(alone(2, 2, **goal), walls=[slit], obstacles=[[(4, 1), (5, 3)]]))


def test_people_in_separate_rooms_may_each_have_their_own_exit():
    group = {"positions": [(1, 1), (9, 1)], "exits": [[(x, 3), (x + 2, 3)] for x in (1, 7)]}
    assert_emptied(simulate(scenario(group, walls=[room(10, 5), [(5, 0), (5, 5)]])))
