import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.spatial.distance import pdist

from pedlaw.crowd import models, simulation
from pedlaw.crowd.engine.state import segments
from pedlaw.crowd.engine.stepping import Engine
from pedlaw.crowd.models import load_model, model_names
from pedlaw.crowd.observables.flow import crossing_times
from pedlaw.crowd.scenario.schema import scenario_names
from pedlaw.crowd.simulation import simulate
from pedlaw.crowd.storage import load_simulation, save_simulation
from pedlaw.support.errors import PedlawError, SimulationError
from pedlaw.trajectories import table
from tests.conftest import ROOT
from tests.crowd.scenes import crowd, scenario, steady, upright_gate

every_model = pytest.mark.parametrize("model", model_names())
LONG_RUNS = {"hallway": 20, "evacuation": 20}  # s, by which the streams have met or a queue stands


def corridor(half_width):
    return [[(-30, y), (70, y)] for y in (-half_width, half_width)]


def walker(x=0, y=0, to=5, speed=1.3):
    return {"positions": [(x, y)], "speed": steady(speed), "route": [upright_gate(to)]}


def assert_nobody_crosses_a_wall_or_is_lost(run):
    assert np.isfinite(run.data[["x", "y"]]).all(axis=None)
    assert run.wall_crossings == 0
    tracks = shapely.linestrings(run.data[["x", "y"]], indices=run.data["id"])
    assert not shapely.intersects(shapely.MultiLineString(run.scenario.walls), tracks).any()
    assert run.track_starts().sum() == run.scenario.size
    if run.name != "collective":
        assert run.remaining == run.agents["arrival_time"].isna().sum()


@every_model
@pytest.mark.parametrize("name", scenario_names())
def test_nobody_crosses_a_wall_or_is_lost(model, name):
    limits = {"collective": 8, "corridor": 8} | ({} if model == "powerlaw" else LONG_RUNS)
    run = simulate(name, model=model, duration=limits.get(name))
    assert_nobody_crosses_a_wall_or_is_lost(run)
    if model == "powerlaw" and name != "corridor":
        assert run.remaining == 0


@pytest.mark.slow
@pytest.mark.trial
@pytest.mark.parametrize("model", [name for name in model_names() if name != "powerlaw"])
@pytest.mark.parametrize("name", LONG_RUNS)
def test_nor_does_anybody_by_the_end_of_a_long_run(model, name):
    assert_nobody_crosses_a_wall_or_is_lost(simulate(name, model=model))


@every_model
def test_one_walker_covers_40_m_at_the_set_speed(model):
    run = simulate(scenario(walker(x=-5, to=41, speed=1.33), walls=corridor(1)), model=model)
    start, end = (crossing_times(run, upright_gate(x))[0] for x in (0, 40))
    assert 40 / (end - start) == pytest.approx(1.33, rel=1e-3)


@every_model
def test_twenty_people_round_a_corner(model):
    walls = [[(0, 12), (0, 2), (-12, 2), (-12, 0), (2, 0), (2, 12)]]
    group = {
        "count": 20,
        "start": [(-12, 0), (-2, 2)],
        "route": [[(0, 2), (2, 0)], [(0, 10), (2, 10)]],
    }
    run = simulate(scenario(group, walls=walls), model=model)
    assert (run.remaining, run.wall_crossings, run.notes) == (0, 0, ())
    assert len(crossing_times(run, [(0, 6), (2, 6)])) == 20


@every_model
def test_counterflow_slows_a_crowd(model):
    east = {"count": 40, "start": [(-14, -2), (-2, 2)], "route": [upright_gate(15, 2)]}
    west = {"count": 40, "start": [(2, -2), (14, 2)], "route": [upright_gate(-15, 2)]}
    alone, opposed = (
        simulate(scenario(*groups, walls=corridor(2)), model=model).agents["arrival_time"][:40]
        for groups in ([east], [east, west])
    )
    assert opposed.fillna(60).mean() > alone.mean() + 0.5


@every_model
def test_results_do_not_depend_on_threads(model, monkeypatch):
    monkeypatch.setattr(simulation, "available_cores", lambda: 3)
    group = {"count": 1600, "start": [(0, -25), (50, 25)], "route": [upright_gate(50.5)]}
    scene = scenario(group, duration=1.5, walls=corridor(25))
    one, many = (simulate(scene, model=model, threads=threads) for threads in (1, 64))
    pd.testing.assert_frame_equal(one.data, many.data, check_exact=True)
    pd.testing.assert_frame_equal(one.agents, many.agents, check_exact=True)
    assert one.deepest_overlap == many.deepest_overlap


def test_the_seed_decides_the_result_and_the_frame_rate_does_not():
    first, again, other = (simulate("crossing", seed=seed, duration=9) for seed in (1, 1, 2))
    assert first.data.equals(again.data)
    assert not first.data.equals(other.data)
    sparse = simulate("crossing", seed=1, duration=9, fps=2).data
    assert np.array_equal(sparse[["x", "y"]], first.data[first.data["frame"] % 5 == 0][["x", "y"]])


def test_a_walker_relaxes_to_the_preferred_speed_and_steps_are_counted():
    done = []
    run = simulate(scenario(walker()), fps=30, progress=done.append)
    time, step = run.data["frame"].to_numpy() / 30, run.parameters["time_step"]
    assert step == 0.005
    assert run.data["x"].to_numpy() == pytest.approx(
        1.3 * (time - 0.54 * (1 - np.exp(-time / 0.54))), abs=0.01
    )
    assert run.duration == pytest.approx(5 / 1.3 + 0.54, abs=0.01)
    assert run.agent_steps == round(run.duration / step)
    assert done == sorted(done)
    assert done[-1] == 1


@every_model
def test_a_jam_ends_at_the_time_limit_and_says_so(model):
    other = {"positions": [(4, 0)], "speed": steady(1.3), "route": [upright_gate(-20)]}
    scene = scenario(walker(to=20), other, walls=corridor(0.36), duration=40)
    sizes = {"helbing": {"min_radius": 0.35}, "moussaid": {"min_mass": 100}}
    sizes["headway"] = {"radius": 0.35}
    run = simulate(scene, model=model, parameters=sizes.get(model))
    assert (run.timed_out, run.remaining, run.duration) == (True, 2, 40)
    assert "time limit of 40 s, with 2 of 2 people" in run.notes[0]
    place = re.search(r"2 people stood still for 20 s or more, around \((.*), (.*)\)", run.notes[1])
    assert [*map(float, place.groups())] == pytest.approx([2, 0], abs=1)


def test_wall_crossings_are_really_counted():
    walls = [[(x, -1), (x, 1)] for x in (1.01, 1.03)] + [[(3, 2), (3, 4)]]
    ghost = {"position": (0, 0), "itinerary": [(0, 0, 0), (5, 5, 0)]}
    run = simulate(scenario({"people": [ghost]}, walls=walls, duration=5), parameters={"k": 0})
    assert run.wall_crossings == 2
    assert "through a wall 2 times, for example at (1.0, 0.0)" in run.notes[0]


def test_a_wall_is_not_leapt_over_unreported():
    person = {"position": (0, 0), "velocity": (20, 0), "speed": 10}
    scene = scenario({"people": [person]}, walls=[upright_gate(4.5, 1)], duration=1)
    assert simulate(scene, model="none", parameters={"time_step": 0.5}).wall_crossings == 1


def test_the_heuristics_get_through_a_narrow_door():
    group = {"count": 60, "start": [(-7, -4), (0, 4)], "route": [upright_gate(0, 0.5)]}
    walls = [[(0, 0.5), (0, 4)], [(0, -0.5), (0, -4)]]
    assert simulate(scenario(group, walls=walls), model="moussaid").remaining == 0


def test_the_share_of_capped_steps_is_counted():
    scene = scenario(walker(to=50), duration=2)
    # From rest, the drive is above 1 m/s² until the speed is 1.3 − 0.54 m/s: frames 1 to 7 of 21.
    assert simulate(scene, parameters={"max_acceleration": 1}).capped_share == pytest.approx(7 / 21)
    assert simulate(scene).capped_share == 0
    assert simulate(scene, model="helbing").capped_share is None


def test_a_run_shows_itself_with_its_name_as_text():
    html = simulate(scenario(walker(), name="<b>"))._repr_html_()
    assert "1 of 1 people arrived" in html
    assert "&lt;b&gt;" in html


def test_the_deepest_overlap_is_that_of_the_recorded_frames():
    run = simulate("bottleneck", model="moussaid", duration=10)
    radius = run.agents["radius"].to_numpy()
    deepest = max(_overlaps(frame, radius).max() for _, frame in run.data.groupby("frame"))
    assert run.deepest_overlap == pytest.approx(deepest, abs=1e-5)


def _overlaps(frame, radius):
    i, j = np.triu_indices(len(frame), 1)
    sizes = radius[frame["id"]]
    return sizes[i] + sizes[j] - pdist(frame[["x", "y"]])


def test_somebody_thrown_back_through_a_gate_aims_at_it_again():
    people = crowd([(0.05, 0)], (-2, 0))
    people["gate"], people["end_gate"] = 1, 2
    gates = segments([upright_gate(0), [(5, 20), (6, 20)]])
    model = load_model("powerlaw")
    with Engine(model, model.Parameters(), people, segments([]), gates) as engine:
        assert engine.people["heading_y"] > 0.9
        engine.advance(20)
        assert engine.people[["gate", "heading_x"]].tolist() == [(0, 1)]


def test_a_walker_who_starts_on_the_gate_passes_it():
    assert simulate(scenario(walker(to=0), duration=2)).remaining == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "ghost"}, "unknown model 'ghost'.*powerlaw"),
        ({"parameters": {"radus": 0.2}}, "did you mean radius"),
        ({"parameters": {"time_step": 0}}, "time_step"),
        ({"model": "helbing", "parameters": {"min_radius": 0.5}}, "larger than max_radius"),
        ({"duration": float("nan")}, "duration"),
        ({"duration": 1e6}, "steps, past the limit"),
        ({"duration": 1e5}, "rows of output, past the limit"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"fps": 0}, "fps"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(PedlawError, match=message) as refusal:
        simulate("bottleneck", **options)
    assert not isinstance(refusal.value, SimulationError)


def test_a_run_that_breaks_down_is_a_simulation_error():
    with pytest.raises(SimulationError, match=r"unstable.*shorter time_step"):
        simulate("bottleneck", model="helbing", parameters={"time_step": 0.1})


def test_a_saved_simulation_comes_back_whole(tmp_path):
    run = simulate("bottleneck", duration=8, variables={"neck_width": 2})
    save_simulation(run, tmp_path / "run.parquet")
    for name, value in vars(load_simulation(tmp_path / "run.parquet")).items():
        original = getattr(run, name)
        assert value.equals(original) if isinstance(value, pd.DataFrame) else value == original
    assert table.load(tmp_path / "run.parquet").data.equals(run.data)
    table.save(run, tmp_path / "plain.parquet")
    with pytest.raises(PedlawError, match="not a simulation"):
        load_simulation(tmp_path / "plain.parquet")


def test_the_manuals_model_in_one_file_is_found_and_runs(tmp_path, monkeypatch):
    recipe = (ROOT / "docs/models.md").read_text(encoding="utf-8").partition("## Adding a model")[2]
    (tmp_path / "by_the_book.py").write_text(re.search(r"(?s)```python\n(.*?)```", recipe)[1])
    monkeypatch.setattr(models, "__path__", [*models.__path__, str(tmp_path)])
    assert models.model_parameters("by_the_book")().relaxation_time == 0.5
    run = simulate(scenario(walker()), model="by_the_book")
    assert run.duration == pytest.approx(5 / 1.3 + 0.5, abs=0.02)


@pytest.mark.trial
def test_a_second_process_compiles_nothing():
    for model in model_names():
        simulate("crossing", model=model, duration=0.1)
    script = f"""
import sys
from pedlaw.crowd import models, storage
from pedlaw.crowd.observables import phenomena
from pedlaw.crowd.scenario import schema as scenario
scenario.load_scenario("hallway"), models.model_names()
assert "numba" not in sys.modules
from numba.core import event
from pedlaw.crowd.simulation import simulate
with event.install_recorder("numba:compile") as recorder:
    for model in {model_names()}:
        simulate("bottleneck", model=model, duration=1)
assert not recorder.buffer, recorder.buffer[0][1].data
"""
    subprocess.run([sys.executable, "-c", script], check=True)
