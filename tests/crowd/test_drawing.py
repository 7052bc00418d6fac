"""The checks of a drawing, each on a floor that has the fault and on one that has not."""

import pytest
import shapely

import pedlaw
from pedlaw.crowd.scenario.schema import scenario_names
from pedlaw.crowd.simulation import simulate
from tests.crowd.floors import crowd_in, own_floors
from tests.crowd.scenes import scenario


def doubts(scene, **options):
    run = simulate(scene, duration=0.01, **options)
    return [note for note in run.warnings if note.code != "time_limit"]


def hall(*obstacles, door=((20, 2), (20, 4)), scale=1, count=12, **keys):
    floor, start, door = (
        shapely.transform(shape, lambda points: points * scale)
        for shape in (shapely.box(0, 0, 20, 12), shapely.box(0, 0, 5, 6), shapely.LineString(door))
    )
    return scenario(crowd_in(start, door, count=count), floor=floor, obstacles=obstacles, **keys)


@pytest.mark.parametrize("length", [0.1, 5])
def test_a_passage_that_bodies_cannot_use(length):
    barrier = [(8, 0), (8 + length, 3)], [(8, 3.6), (8 + length, 10)]
    (warning,) = doubts(hall(*barrier), model="helbing")
    assert ", 3.3), 0.60 m wide" in warning
    assert "Widen each to 0.7" in warning
    assert not doubts(hall(*barrier), model="headway")
    assert not doubts(hall(*barrier, check_drawing=False), model="helbing")


def test_a_gap_behind_a_pillar_or_a_sharp_corner_is_no_passage():
    pillar, wedge = shapely.Point(9, 0.7).buffer(0.3), [(8, 12), (14, 11.2), (8, 10)]
    assert not doubts(hall(pillar, wedge))


def test_a_start_area_that_is_mostly_too_narrow():
    rows = [[(0, 0.45 + 0.75 * n), (4, 0.75 + 0.75 * n)] for n in range(8)]
    (warning,) = doubts(hall(*rows, count=4))
    assert "too narrow for a body of radius 0.25 m, such as the strip 0.45 m wide" in warning
    assert not doubts(hall(*rows, count=4), model="headway")
    with pytest.raises(pedlaw.PedlawError, match=r"do not fit.*radius 0\.25 m.* 0\.45 m wide"):
        doubts(hall(*rows, count=60))


@pytest.mark.parametrize(("off", "warns"), [(0, False), (0.1, True), (0.3, True), (0.5, False)])
def test_an_exit_that_nearly_touches_a_wall(off, warns):
    found = doubts(hall(door=[(20 - off, 2), (20 - off, 4)]))
    assert [f"lies {off:.2f} m from a wall" in note for note in found] == [True] * warns


def test_a_line_just_outside_a_gap_is_no_mistake():
    gap = [(5, 2), (5, 0), (0, 0), (0, 5), (5, 5), (5, 3)]
    assert not doubts(scenario(crowd_in([(0, 0), (4, 5)], [(5.2, 0), (5.2, 5)]), walls=[gap]))


def test_another_unit():
    assert "in millimetres, divide every coordinate by 1,000" in doubts(hall(scale=1000))[0]
    assert "in centimetres" in doubts(hall(scale=100))[0]
    assert not doubts(hall(scale=10))
    with pytest.raises(pedlaw.PedlawError, match=r"only 0\.02 m across.*another unit"):
        doubts(hall(scale=0.001))


@pytest.mark.parametrize("model", ["helbing", "headway"])
def test_floors_that_are_right_get_no_warning(model):
    for scene in (*scenario_names(), *own_floors().values()):
        assert not doubts(scene, model=model)
