"""People who have left are still felt for a short way, so a door has one flow however drawn."""

import numpy as np
import pytest
import shapely

from pedlaw.crowd.models import model_names
from pedlaw.crowd.simulation import simulate
from tests.crowd.scenes import scenario

SQUARE = shapely.box(0, 0, 10, 10)
DOOR = [(4.5, 0), (5.5, 0)]
GAP = [DOOR[0], (0, 0), (0, 10), (10, 10), (10, 0), DOOR[1]]
FAR_OUTSIDE = [(-5, -3), (15, -3)]
CROWD = {"count": 60, "start": [(0, 1), (10, 10)], "speed": {"min": 0.9}}
NOOK = shapely.box(4.5, -0.6, 5.5, 0)


def flow(goal, model="headway", seeds=2, **keys):
    scene = scenario(CROWD | goal, duration=150, observe={"flow": DOOR}, **keys)
    return np.mean([simulate(scene, model=model, seed=n).observed["flow"] for n in range(seeds)])


@pytest.fixture(scope="module")
def true_flow():
    return flow({"route": [DOOR, FAR_OUTSIDE]}, walls=[GAP])


@pytest.mark.parametrize(
    ("goal", "keys"),
    [
        ({"exits": [DOOR]}, {"floor": SQUARE}),
        ({"route": [DOOR]}, {"walls": [GAP]}),
        ({"route": [DOOR, [(2, -0.3), (8, -0.3)]]}, {"walls": [GAP]}),
        ({"exits": [NOOK]}, {"floor": SQUARE}),
        ({"exits": [NOOK]}, {"floor": SQUARE | NOOK}),
        ({"exits": [DOOR]}, {"obstacles": [[(-9, -2), (19, 0)]]}),
    ],
)
def test_a_door_passes_one_flow_however_it_is_drawn(goal, keys, true_flow):
    assert flow(goal, **keys) == pytest.approx(true_flow, rel=0.1)


def test_people_who_vanish_in_the_doorway_let_too_many_through(true_flow):
    assert flow({"exits": [DOOR]}, floor=SQUARE, beyond_exits=0) > 1.3 * true_flow


def test_the_end_of_a_corridor_is_walked_as_its_middle():
    def speed_before(line, end, **keys):
        group = {"count": 40, "start": [(-30, 0), (-10, 1)], "packed": True, "speed": 1.3}
        group["exits"] = [[(end, 0), (end, 1)]]
        # A slow leader keeps the others at their time gap.
        leader = group | {"count": None, "start": None, "packed": False, "speed": 0.5}
        floor = shapely.box(-30, 0, end, 1)
        scene = scenario(leader | {"positions": [(-9, 0.5)]}, group, floor=floor, **keys)
        data = simulate(scene, model="headway", parameters={"radius": 0.3}).data
        near = data[data["x"].between(line - 1, line) & data["id"].between(1, 40)]
        return near.groupby("id")["x"].diff().mean() * 10

    assert speed_before(0, end=0) == pytest.approx(speed_before(0, end=3, beyond_exits=0), rel=0.1)
    assert speed_before(0, end=0, beyond_exits=0) > 1.1 * speed_before(0, end=0)


@pytest.mark.parametrize("model", model_names())
def test_people_count_as_out_at_the_line(model):
    group = {"positions": [(5, 2), (5, 3)], "speed": 1.3, "exits": [DOOR]}
    felt, gone = (
        simulate(scenario(group, floor=SQUARE, beyond_exits=far), model=model) for far in (3, 0)
    )
    assert felt.agents["arrival_time"].min() == gone.agents["arrival_time"].min()
    assert felt.data["y"].min() >= 0
    assert felt.data["frame"].max() / felt.fps == pytest.approx(felt.evacuation_time, abs=0.11)
    assert felt.wall_crossings == 0


@pytest.mark.trial
@pytest.mark.parametrize("model", ["powerlaw", "helbing", "moussaid", "least_effort"])
def test_every_model_passes_a_door_as_it_does_a_gap(model):
    door, gap = (
        [
            simulate(
                scenario(CROWD | goal, duration=150, observe={"flow": DOOR}, walls=[GAP]),
                model=model,
                seed=seed,
            ).observed["flow"]
            for seed in range(4)
        ]
        for goal in ({"exits": [DOOR]}, {"route": [DOOR, FAR_OUTSIDE]})
    )
    scatter = np.hypot(np.std(door, ddof=1), np.std(gap, ddof=1))
    assert np.mean(door) == pytest.approx(np.mean(gap), rel=0.1, abs=scatter)


@pytest.mark.parametrize("own_doors", [False, True])
def test_a_queue_is_no_deadlock(own_doors):
    doors = [[(x, 0), (x + 1, 0)] for x in (4, 25)]
    crowd = {"count": 500, "packed": True}
    groups = [
        crowd | {"start": [(x, 0), (x + 15, 20)], "exits": [door] if own_doors else doors}
        for x, door in zip((0, 15), doors, strict=True)
    ]
    scene = scenario(*groups, floor=shapely.box(0, 0, 30, 20), duration=40)
    assert [note.code for note in simulate(scene, model="headway", fps=1).warnings] == [
        "time_limit"
    ]
