import sys

import numpy as np
import pytest
import shapely

import pedlaw
from pedlaw.comparison.geometry import load_geometry
from pedlaw.comparison.jupedsim_models import MODELS, classes, defaults, parameter_class
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.plan import TOLERANCE, waypoint_rows
from pedlaw.comparison.scoring import ScoredScene, attempt_replay, mean_score
from pedlaw.crowd.models import model_names
from pedlaw.support.errors import MissingPackageError
from tests.comparison.crowds import (
    changed,
    closest_approach,
    head_on,
    needs_jupedsim,
    street,
    tracks,
)

PEERS = [pytest.param(model, marks=needs_jupedsim) for model in MODELS]
DOOR = "walls: [[[0, -9], [0, 1]], [[0, 3], [0, 9]]]\nspeed: 1.5\n"
THROUGH_THE_DOOR = np.vstack([np.linspace((-4, 0), (0, 2), 100), np.linspace((0, 2), (4, 0), 100)])


@pytest.mark.parametrize("seed", range(5))
def test_an_itinerary_stays_near_the_track_at_every_moment(seed):
    place = np.random.default_rng(seed).normal(0, 0.03, (600, 2)).cumsum(0).cumsum(0) / 3
    time = np.arange(600) / 10
    rows = waypoint_rows(time, place)
    planned = np.column_stack([np.interp(time, time[rows], axis[rows]) for axis in place.T])
    assert np.hypot(*(planned - place).T).max() <= TOLERANCE
    assert 2 < len(rows) < 30


def test_a_halt_on_a_straight_path_gets_waypoints_and_a_swerve_gets_none():
    time = np.arange(301) / 10
    halting = np.column_stack([np.interp(time, [0, 10, 20, 30], [0, 13, 13, 26]), 0 * time])
    assert time[waypoint_rows(time, halting)].tolist() == [0, 10, 20, 30]
    assert len(waypoint_rows(time, np.column_stack([time, np.sin(time)]))) == 2


@pytest.mark.parametrize("model", ["none", *model_names()])
def test_everybody_enters_and_leaves_as_recorded(model):
    people = street(seconds=30)
    run = pedlaw.replay(people, model=model)
    assert run.data[["id", "frame"]].equals(people.data[["id", "frame"]])
    entries = people.track_starts()
    assert run.data[entries].to_numpy() == pytest.approx(people.data[entries].to_numpy(), abs=0.1)
    assert run.remaining == 0


@pytest.mark.parametrize("model", ["none", "powerlaw", *PEERS])
def test_a_lone_walker_keeps_to_the_itinerary_on_any_clock_and_map(model):
    path = np.linspace((5e5, 6e6), (5e5 + 12, 6e6), 101)
    walker = tracks(path, first_frame=17_000_000_003)
    run = pedlaw.replay(walker, model=model)
    assert run.data["frame"].equals(walker.data["frame"])
    assert np.abs(run.data[["x", "y"]] - path).max(axis=None) < (
        0.1 if "centrifugal" in model else 0.05
    )


@pytest.mark.parametrize("model", ["powerlaw", *PEERS])
def test_a_model_avoids_where_none_walks_through(model):
    assert closest_approach(pedlaw.replay(head_on(), model="none")) == pytest.approx(0.1, abs=0.01)
    assert closest_approach(pedlaw.replay(head_on(), model=model)) > 0.35
    if "radius" in resolve_model(model).checked():
        wide = pedlaw.replay(head_on(), model=model, parameters={"radius": 0.5})
        assert closest_approach(wide) > 0.9


def test_a_gap_stays_a_gap():
    people = head_on()
    people = changed(people, people.data[~people.data["frame"].between(30, 60)])
    assert pedlaw.replay(people).data[["id", "frame"]].equals(people.data[["id", "frame"]])


@pytest.mark.parametrize("model", ["powerlaw", *PEERS])
def test_the_seed_decides_everything(model):
    one, other = (pedlaw.replay(street(seconds=15), model=model, seed=3) for _ in range(2))
    assert one.data.equals(other.data)


@pytest.mark.parametrize("exits", ["", "exits: [[[-6, -1], [-6, 1]], [[4, -1], [4, 1]]]"])
@pytest.mark.parametrize("model", ["none", "powerlaw", *PEERS])
def test_among_walls_people_take_the_door_at_their_free_speed(model, exits, tmp_path):
    (tmp_path / "walls.yaml").write_text(DOOR + exits)
    run = pedlaw.replay(tracks(THROUGH_THE_DOOR), model=model, walls=tmp_path / "walls.yaml")
    assert 1 < np.interp(0, run.data["x"], run.data["y"]) < 3
    assert run.data["x"].iloc[-1] == pytest.approx(4, abs=0.5)
    assert 5 < len(run.data) / run.fps < 8  # the recorded walker took 20 s
    assert run.remaining == 0


@pytest.mark.parametrize(
    "way_out", ["[[4, -1], [4, 1]]", "[[3.7, -1], [3.7, 1]]", "[[3, -1], [4, -1], [4, 1], [3, 1]]"]
)
@pytest.mark.parametrize("model", ["powerlaw", "helbing", *PEERS[:3]])
def test_people_leave_by_a_door_a_line_near_a_wall_or_an_area(model, way_out, tmp_path):
    floor = shapely.box(-5, -4, 4, 4)
    (tmp_path / "walls.yaml").write_text(f"floor: {floor}\nspeed: 1\nexits: [{way_out}]")
    run = pedlaw.replay(tracks(THROUGH_THE_DOOR[:-2]), model=model, walls=tmp_path / "walls.yaml")
    assert run.remaining == 0
    assert run.plan["exit_x0"][0] == run.plan["exit_x1"][0] == float(way_out[2:].split(",")[0])
    assert run.data["x"].iloc[-1] == pytest.approx(run.plan["exit_x0"][0], abs=0.35)
    assert len(run.data) / run.fps < 10


@pytest.mark.parametrize(("door", "warns"), [(2, False), (-2, True)])
def test_walls_that_the_recorded_people_walk_through_get_a_warning(door, warns, tmp_path):
    (tmp_path / "walls.yaml").write_text(DOOR)
    people = tracks(THROUGH_THE_DOOR * [1, door / 2])
    run = pedlaw.replay(people, model="none", walls=tmp_path / "walls.yaml")
    assert any("walk through a wall; check --walls" in note for note in run.warnings) == warns


def test_an_exit_across_a_tracks_end_stops_at_the_walls(tmp_path):
    (tmp_path / "walls.yaml").write_text("walls: [[[-9, 1], [9, 1]]]")
    plan = pedlaw.replay(head_on(), model="none", walls=tmp_path / "walls.yaml").plan
    assert plan.filter(like="exit").iloc[0].tolist() == pytest.approx([6, -2.5, 6, 1], abs=0.02)


def test_walls_come_from_wkt_or_a_scenario_and_must_hold_the_people(tmp_path):
    (tmp_path / "floor.wkt").write_text("POLYGON ((-9 -3, 0 -3, 0 3, -9 3, -9 -3))")
    with pytest.raises(pedlaw.PedlawError, match=r"1 of 2 people enter in a wall or off the floor"):
        pedlaw.replay(head_on(), walls=tmp_path / "floor.wkt")
    assert load_geometry("bottleneck").exits == (((7, -5), (7, 5)),)


def test_no_output_is_written_over_the_floor_that_the_walls_name(tmp_path):
    (tmp_path / "floor.wkt").write_text("POLYGON ((-9 -3, 9 -3, 9 3, -9 3, -9 -3))")
    (tmp_path / "walls.yaml").write_text("floor: floor.wkt")
    run = pedlaw.replay(head_on(), model="none", walls=tmp_path / "walls.yaml")
    with pytest.raises(pedlaw.PedlawError, match=r"floor\.wkt"):
        run.export(tmp_path / "floor.wkt")


@pytest.mark.parametrize(
    ("walls", "file", "fps"),
    [("b250", "juelich/b250.txt", 25), ("bo-360", "hermes/bo-360-090-090.txt", 16)],
)
def test_the_studys_walls_fit_the_tracks(recordings, walls, file, fps):
    people = pedlaw.read_trajectories(recordings / file, fps=fps, unit="cm", columns="id frame x y")
    geometry = load_geometry(walls)
    paths = shapely.linestrings(people.data[["x", "y"]], indices=people.track_starts().cumsum() - 1)
    for wall in geometry.walls:
        assert 0.05 < shapely.distance(paths, shapely.LineString(wall)).min() < 0.25
    ghosts = pedlaw.replay(people, model="none", walls=walls)
    ways = shapely.linestrings(ghosts.data[["x", "y"]], indices=ghosts.track_starts().cumsum() - 1)
    assert shapely.intersects(ways, shapely.LineString(geometry.flow)).all()


def test_the_plan_holds_the_entries_and_the_waypoints():
    plan = pedlaw.replay(head_on(first_frame=50), model="none").plan
    assert list(plan) == ["id", "knot", "time", "x", "y", "vx", "vy"]
    expected = [[10, 0, 5, -6, 0, 1.2, 0], [10, 1, 15, 6, 0, np.nan, np.nan]]
    assert plan.to_numpy()[:2] == pytest.approx(np.array(expected), nan_ok=True)


@needs_jupedsim
def test_jupedsim_lets_in_people_who_stand_too_close_for_it():
    there = np.linspace((0, 0), (6, 0), 51)
    run = pedlaw.replay(
        tracks(there, np.add(there, (0, 0.1))), model="jupedsim.collision_free_speed"
    )
    assert run.pedestrians == 2
    assert any("1 of 2 people entered beside" in note for note in run.notes)


@needs_jupedsim
def test_a_long_ellipse_enters_on_time_beside_a_place_that_jupedsim_refuses():
    there = np.linspace((0, 0), (7.5, 0), 51)
    people = tracks(there, np.add(there, (1.5, 0)))
    run = pedlaw.replay(people, model="jupedsim.generalized_centrifugal_force")
    assert run.data.groupby("id")["frame"].min().tolist() == [0, 0]


@needs_jupedsim
def test_jupedsim_reaches_an_exit_that_lies_partly_in_an_obstacle(tmp_path):
    place = "obstacles: [[[5, -1], [7, 1]]]\nexits: [[[6, -4], [6, 4]]]"
    (tmp_path / "walls.yaml").write_text(place)
    walker = tracks(np.linspace((0, 0), (6, 2), 50))
    run = pedlaw.replay(walker, model="jupedsim.social_force", walls=tmp_path / "walls.yaml")
    assert run.data["x"].iloc[-1] > 5


@pytest.mark.parametrize("model", PEERS)
def test_jupedsim_takes_every_value_that_we_allow_and_none_just_beyond(model, jupedsim):
    """A refused value would count as a bad one in a search, and so seem to bound a parameter."""
    shared, own = classes(model)

    def accepts(name, value):
        given = {
            holder: {name: value} if name in defaults(holder) else {} for holder in (shared, own)
        }
        facing = {"orientation": (1, 0)} if hasattr(own, "orientation") else {}
        try:
            run = jupedsim.Simulation(
                model=shared(**given[shared]), geometry=shapely.box(-9, -9, 9, 9)
            )
            stage = run.add_direct_steering_stage()
            journey = run.add_journey(jupedsim.JourneyDescription([stage]))
            run.add_agent(own(stage_id=stage, journey_id=journey, **facing, **given[own]))
        except (RuntimeError, ValueError):
            return False
        return True

    fields = parameter_class(model).model_json_schema()["properties"]
    for name in fields.keys() - {"time_step", "radius", "b_min"}:  # ours, and one under b_max
        low, high = fields[name].get("minimum", 1e-6), fields[name].get("maximum")
        assert accepts(name, low) and accepts(name, high or 1e4), name  # noqa: PT018
        assert high is None or not accepts(name, 1.01 * high), name
        assert low == 0 or not accepts(name, low - 0.001), name


def test_without_jupedsim_one_line_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "jupedsim", None)
    with pytest.raises(MissingPackageError, match=r"pip install 'pedlaw\[jupedsim\]'$"):
        pedlaw.replay("never opened.csv", model="jupedsim.social_force")


def test_an_installed_jupedsim_that_does_not_load_says_why(monkeypatch, tmp_path):
    (tmp_path / "jupedsim.py").write_text("import a_library_that_it_needs")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "jupedsim", raising=False)
    with pytest.raises(MissingPackageError, match=r"does not load: .*a_library_that_it_needs"):
        pedlaw.replay("never opened.csv", model="jupedsim.social_force")


@pytest.mark.parametrize(
    ("model", "cause"), [("jupedsim.social_force", "needs JuPedSim"), ("helbingg", "unknown model")]
)
def test_a_model_that_cannot_be_run_is_an_error_and_no_result(model, cause, monkeypatch):
    monkeypatch.setitem(sys.modules, "jupedsim", None)
    scene = ScoredScene.of(street(seconds=15), seed=0)
    with pytest.raises(pedlaw.PedlawError, match=cause):
        attempt_replay(scene.plan, resolve_model(model), {}, 0)
    with pytest.raises(pedlaw.PedlawError, match=cause):
        mean_score([scene], resolve_model(model), {})


def test_a_run_of_jupedsim_that_breaks_down_is_a_result(jupedsim):
    scene = ScoredScene.of(street(seconds=15), seed=0)
    unstable = {"time_step": 0.1, "reaction_time": 0.001}
    reason = mean_score([scene], resolve_model("jupedsim.social_force"), unstable)
    assert reason.startswith("street: The run broke down: jupedsim.social_force stopped after")
