"""The way that `task` shows to a user's model."""

import pickle

import numpy as np
import pytest

import pedlaw
from pedlaw.comparison.geometry import SceneGeometry
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.task import Task
from tests.comparison.crowds import changed, head_on, tracks

EAST, WEST, STANDS = 10, 20, 30
EXITS = [[[6, -1], [6, 1]], [[-6, -1], [-6, 1]]]
DOOR = [[[0, -30], [0, 2]], [[0, 4], [0, 30]]]


def task_with(**place):
    there = np.linspace((-5, 0), (5, 0), 51)
    people = tracks(there, there[::-1], np.full((51, 2), 3.0))
    geometry = SceneGeometry.check({"exits": EXITS, "speed": 1.5, **place}, source="walls")
    return Task.of(ReplayPlan.of(people, geometry))


def test_without_walls_each_heads_straight_for_their_own_exit_or_stays():
    ids, spots = [WEST, EAST, EAST, STANDS], [(0, 0), (0, 0), (2, 3.7), (3, 3)]
    task, expected = task_with(), np.array([(-1, 0), (1, 0), (0.8, -0.6), (0, 0)])
    assert task.direction(ids, spots, 1) == pytest.approx(expected, abs=1e-6)
    assert task.preferred_velocity(ids, spots, 1) == pytest.approx(1.5 * expected, abs=1e-6)
    assert task.direction(WEST, (0, 0), 1).tolist() == pytest.approx([-1, 0])
    assert task.direction([], [], 1).shape == (0, 2)


def test_on_open_ground_the_way_leads_to_the_end_of_the_track():
    walker = tracks(np.linspace((0, 0), (6, 8), 51))
    task = Task.of(ReplayPlan.of(walker, SceneGeometry.model_construct()))
    assert task.direction(EAST, (0, 0), 0).tolist() == pytest.approx([0.6, 0.8], abs=1e-5)
    assert task.has_finished([EAST] * 2, [(6, 7.9), (6, 7)], 0).tolist() == [True, False]


@pytest.mark.parametrize("radius", [0.1, 0.4])
def test_the_way_round_a_wall_is_nearly_the_shortest_and_clears_its_corner(radius):
    task = pickle.loads(pickle.dumps(task_with(walls=DOOR)))  # as a model's own workers get it
    way = [np.array([-5.0, 0])]
    while not task.has_finished(EAST, way[-1], 0) and len(way) < 400:
        way.append(way[-1] + 0.05 * task.direction(EAST, way[-1], 0, radius))
    taut = np.hypot(5, 2 + radius) + np.hypot(6, 1 + 2 * radius + 0.1) - 0.2
    assert 0.05 * (len(way) - 1) == pytest.approx(taut, rel=0.02)
    assert np.hypot(*(np.array(way) - (0, 2)).T).min() > 0.95 * radius
    assert pickle.loads(pickle.dumps(task)).direction(EAST, way[0], 0, radius)[1] > 0.3


def test_an_itinerary_sets_the_velocity_and_the_time_to_leave_across_a_gap():
    people = head_on(first_frame=50)  # the first walks from x = −6 at 5 s, at 1.2 m/s
    task = Task.of(ReplayPlan.of(changed(people, people.data.query("not 80 < frame < 110"))))
    spots = [(-4.8, 0), (-4.8, 3)]
    assert task.preferred_velocity([EAST] * 2, spots, 6) == pytest.approx(
        np.array([(1.2, 0), (1.2, -1)])
    )
    done = [bool(task.has_finished(EAST, (0, 0), time)) for time in (4, 7.9, 8, 11, 14.9, 15)]
    assert done == [False, False, True, False, False, True]


def test_who_has_an_exit_finishes_there_and_who_stands_in_time():
    ids, spots = [EAST, EAST, WEST, STANDS], [(5.9, 0), (5.9, 2), (5.9, 0), (3, 3)]
    assert task_with().has_finished(ids, spots, 4.9).tolist() == [True, False, False, False]
    assert task_with().has_finished(ids, spots, 5).tolist() == [True, False, False, True]


@pytest.mark.parametrize(
    ("ids", "spots", "message"),
    [([7], [(0, 0)], "nobody with the id 7"), ([EAST] * 3, np.zeros((2, 3)), "3 ids need")],
)
def test_a_wrong_question_is_refused(ids, spots, message):
    with pytest.raises(pedlaw.PedlawError, match=message):
        task_with().direction(ids, spots, 0)
