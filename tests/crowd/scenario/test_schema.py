import json

import numpy as np
import pytest
import shapely
import yaml
from scipy.spatial.distance import pdist

from pedlaw.comparison.geometry import load_geometry
from pedlaw.crowd.overrides import choose
from pedlaw.crowd.scenario.placement import place
from pedlaw.crowd.scenario.schema import Scenario, load_scenario, scenario_names
from pedlaw.crowd.simulation import simulate
from pedlaw.pipeline.sources import read_sources
from pedlaw.support.errors import PedlawError
from tests.conftest import ROOT
from tests.crowd.scenes import scenario

GROUP = {"name": "all", "count": 5, "start": [[0, 0], [4, 4]], "route": [[[9, 0], [9, 4]]]}
ROOM = [[-1, -1], [5, -1], [5, 5], [-1, 5], [-1, -1]]


def group(**keys):
    return {"groups": [GROUP | keys]}


def at(*positions):
    return group(count=None, start=None, positions=list(positions))


def test_the_five_scenarios_have_the_papers_crowds():
    sizes = {name: load_scenario(name).size for name in scenario_names()}
    paper = {
        "bottleneck": 150,
        "collective": 750,
        "crossing": 80,
        "evacuation": 150,
        "hallway": 300,
    }
    assert paper.items() <= sizes.items()


def test_a_variable_sets_the_neck():
    neck = load_scenario("bottleneck", {"neck_width": 1.5})
    assert neck.variables == {"neck_width": 1.5}
    assert neck.observe.flow == ((2.5, -0.75), (2.5, 0.75))


@pytest.mark.parametrize(("text", "value"), [("$w", 3), ("$w * 2 - 1.5", 4.5), ("-$w/2+4", 2.5)])
def test_expressions(tmp_path, text, value):
    document = {"variables": {"w": {"default": 3}}, "duration": text} | group()
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(document))
    assert load_scenario(tmp_path / "mine.yaml").duration == value


@pytest.mark.parametrize(
    ("name", "variables", "message"),
    [
        ("bottleneck", {"neck_width": 9}, "neck_width.*3"),
        ("bottleneck", {"neck": 2}, "neck: unknown key"),
        ("hallway", {"neck_width": 2}, "has no variables"),
        ("halway", None, "neither a file nor.*hallway"),
        ("missing.yaml", None, "missing.yaml: No such file"),
    ],
)
def test_bad_names_and_variables_are_refused(name, variables, message):
    with pytest.raises(PedlawError, match=message):
        load_scenario(name, variables)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wals": []}, "did you mean walls"),
        ({"groups": []}, "groups"),
        ({"groups": [GROUP, GROUP]}, "same name"),
        ({"walls": [[[1, 1], [1, 1]]]}, "twice in a row"),
        ({"walls": [[[x, 9] for x in range(10_002)]]}, "wall segments, past the limit"),
        ({"walls": [[[2, -1], [2, 5]]]}, "a wall runs through the start area"),
        ({"walls": [ROOM]}, "waypoint line 1 is walled off"),
        ({"obstacles": [ROOM]}, "inside an obstacle"),
        ({"obstacles": [[[8, -1], [10, 5]]]}, "waypoint line 1 is walled off"),
        ({"observe": {"lanes": {"area": ROOM}}}, "exactly two groups"),
        ({"duration": "$long"}, "not declared"),
        ({"duration": "$w ** 2"}, "cannot read"),
        ({"variables": ["w"]}, "must map each name"),
        ({"variables": {"w": {"default": 5, "max": 3}}}, "w: .*3"),
        (group(count=500), "500 people do not fit"),
        (group(count=56), "56 people do not fit"),
        (group(count=10**7), "count"),
        (group(start=None), "either count and start, or positions"),
        (group(start=[[0, 0], [4, 0]]), "encloses nothing"),
        (group(speed={"mean": 3}), "between min"),
        (at([0, 0], [0.3, 0]), r"\(0.3, 0\) overlaps another"),
        (at([-0.9, 0]) | {"walls": [ROOM[1:]]}, "inside a wall"),
        (at([2, 2]) | {"obstacles": [ROOM]}, "inside a wall"),
    ],
)
def test_a_scenario_that_cannot_work_is_refused(tmp_path, change, message):
    path = tmp_path / "mine.yaml"
    path.write_text(json.dumps({"duration": 1} | group() | change))  # which is YAML too
    with pytest.raises(PedlawError, match=f"mine.yaml: .*{message}"):
        simulate(path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (group(exits=[[4, 0], [5, 0]]), r"group all: exit 1: an exit is a line, .* not \[4, 0\]"),
        (group(exits=[[[4, 0]]]), "group all: exit 1: an exit is a line, .*"),
        (group(exits=[[[0, 0], [1, 1], [1, 0], [0, 1]]]), "group all: exit 1: the outline cross.*"),
        (group(route=[ROOM]), "group all: waypoint line 1: a line is two points, .*"),
        (group(start=[[0, 0, 0], [4, 4]]), "group all: start: point 1: a point is two numbers, .*"),
        (group(count="many"), "group all: count: must be a whole number, not 'many'"),
        ({"walls": [ROOM, [[0, 9], [1, "x"]]]}, "wall 2: point 2: entry 2: must be a number, .*"),
        ({"walls": [[0, 9], [1, 9]]}, "wall 1: a wall is two or more points, .*"),
        ({"floor": ROOM}, "floor: write it in WKT, .*"),
        ({"groups": GROUP}, "groups: must be a list"),
        ({"groups": [{"positions": [[0, 0]]}]}, "group 1: name: is missing"),
    ],
)
def test_a_refusal_names_the_one_fault_in_the_users_terms(tmp_path, change, message):
    document = {"duration": 1} | group() | change
    (path := tmp_path / "mine.yaml").write_text(yaml.safe_dump(document))
    with pytest.raises(PedlawError, match=f"mine.yaml: {message}$") as from_file:
        load_scenario(path)
    assert ";" not in str(from_file.value)
    with pytest.raises(PedlawError, match=f"^{message}$"):
        Scenario(**document)


@pytest.mark.parametrize(
    "read", [load_scenario, load_geometry, read_sources, lambda path: choose(None, file=path)]
)
@pytest.mark.parametrize("text", ["a: 1\nb: 2\n'a': 3", "b:\n- {a: 1,\n   a: 3}"])
def test_a_key_that_stands_twice_is_refused_with_its_line(tmp_path, read, text):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(PedlawError, match=r"mine\.yaml: line 3: the key a stands twice"):
        read(tmp_path / "mine.yaml")


def test_no_break_spaces_are_read_in_wkt_and_named_in_yaml(tmp_path):
    assert scenario(GROUP, floor=shapely.Polygon(ROOM).wkt.replace(" ", "\xa0")).outlines()
    (tmp_path / "mine.yaml").write_text("duration:\xa01\ngroups: []", encoding="utf-8")
    with pytest.raises(PedlawError, match=r"line 2.* no-break spaces"):
        load_scenario(tmp_path / "mine.yaml")


def test_a_key_may_replace_one_that_is_merged_in(tmp_path):
    groups = "[&a {name: a, positions: [[0, 0]]}, {<<: *a, name: b}]"
    (tmp_path / "mine.yaml").write_text(f"duration: 1\ngroups: {groups}")
    assert [group.name for group in load_scenario(tmp_path / "mine.yaml").groups] == ["a", "b"]


def test_shapely_geometry_serves_for_coordinates():
    people = {"name": "a", "positions": shapely.MultiPoint([(1, 1)])}
    built = Scenario(
        duration=1,
        floor=shapely.Polygon(ROOM),
        walls=shapely.MultiLineString([ROOM[:2]]),
        groups=[people | {"exits": [shapely.LineString(ROOM[:2]), shapely.Polygon(ROOM).wkt]}],
    )
    people |= {"positions": [(1, 1)], "exits": [ROOM[:2], ROOM]}
    assert built == Scenario(duration=1, floor=built.floor, walls=[ROOM[:2]], groups=[people])
    with pytest.raises(PedlawError, match=r"obstacle 1: .* with holes"):
        scenario(people, obstacles=[shapely.box(0, 0, 3, 3) - shapely.box(1, 1, 2, 2)])


@pytest.mark.parametrize("text", ["", "just words", "a: [", "walls: &loop [*loop]"])
def test_a_file_that_is_no_scenario_is_refused(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(PedlawError, match=r"mine\.yaml: "):
        load_scenario(tmp_path / "mine.yaml")


def test_people_start_inside_their_area_and_clear_of_everything():
    triangle, pillar = [(0, 0), (14, 0), (0, 14)], shapely.box(2, 2, 4, 4)
    scene = scenario(
        {"count": 80, "start": triangle},
        {"count": 60, "start": triangle},
        {"positions": [(6, 1)]},
        walls=[[(0, 0), (14, 0)]],
        obstacles=[[(2, 2), (4, 4)]],
    )
    position = place(scene, np.full(141, 0.25), np.random.default_rng(0), source="test")
    assert shapely.contains_xy(shapely.Polygon(triangle), position).all()
    assert min(pdist(position).min() / 2, position[:, 1].min()) >= 0.25
    assert shapely.distance(pillar, shapely.points(position)).min() >= 0.25
    assert tuple(position[-1]) == (6, 1)


def test_an_unlucky_scattering_is_begun_again(monkeypatch):
    """With this seed, the first scattering leaves no gap for the last person."""
    run = simulate("bottleneck", model="helbing", seed=10078, duration=0.1)
    start = run.data.loc[run.data["frame"] == 0, ["x", "y"]]
    assert len(start) == 150
    assert (pdist(start) >= pdist(run.agents[["radius"]], lambda a, b: a[0] + b[0])).all()
    monkeypatch.setattr("pedlaw.crowd.scenario.placement.SCATTERINGS", 1)
    with pytest.raises(PedlawError, match="150 people do not fit"):
        simulate("bottleneck", model="helbing", seed=10078, duration=0.1)


def test_the_manuals_example_runs(tmp_path):
    example = (ROOT / "docs/scenarios.md").read_text().split("```yaml")[1].split("```")[0]
    (tmp_path / "example.yaml").write_text(example)
    assert simulate(tmp_path / "example.yaml").notes == ()
