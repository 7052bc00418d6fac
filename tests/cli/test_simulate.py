import json
import statistics

import numba
import pytest
import yaml
from typer.testing import CliRunner

import pedlaw
from pedlaw.cli import app
from pedlaw.crowd import simulation
from pedlaw.crowd.first_use import NOTICE
from pedlaw.crowd.overrides import choose
from pedlaw.support.errors import PedlawError


@pytest.fixture
def fitted(tmp_path):
    path = tmp_path / "fitted.yaml"
    path.write_text("model: helbing\nparameters: {strength: 500, mass: 70}")
    return path


def test_set_reaches_the_scenario_and_the_model(tmp_path):
    line = ["simulate", "corridor", "--duration", "2", "--json", "--out", f"{tmp_path}/a.csv"]
    line += ["--set", "density=0.5", "--set", "time_step=0.01"]
    found = json.loads(CliRunner().invoke(app, line, catch_exceptions=False).stdout)
    assert (found["pedestrians"], found["agent_steps"]) == (36, 36 * 200)


@pytest.fixture
def room(tmp_path):
    door = [[2, 0], [4, 0]]
    group = {"name": "<i>all", "count": 8, "start": [[1, 2], [5, 5]], "exits": [door]}
    floor = "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0))"
    document = {"duration": 30, "floor": floor, "groups": [group], "observe": {"flow": door}}
    (path := tmp_path / "room.yaml").write_text(yaml.dump(document | {"name": "<b>$x_$"}))
    return path


def simulated(*arguments):
    line = ["simulate", *map(str, arguments), "--json"]
    shown = CliRunner().invoke(app, line, catch_exceptions=False)
    return json.loads(shown.stdout), shown.stderr


def test_a_run_ends_with_its_answer(room):
    found, words = simulated(room, "--seed", 2)
    run = pedlaw.simulate(room, seed=2)
    assert (found["exits"], found["warnings"]) == ([8], [])
    assert found["evacuation_time"] == run.agents["arrival_time"].max()
    assert found["flow"] == run.observed["flow"] > 0
    assert f"Evacuation time: {run.evacuation_time:.1f} s\n" in words
    assert f"exit 1, at (3.0, 0.0): 8\nflow (people/s): {found['flow']:.2f}\n" in words


def test_a_run_that_has_to_compile_says_so_once(room, monkeypatch):
    def load_after_compiling(name, load=simulation.load_model):
        assert [numba.njit(lambda x: x)(n) for n in (1, 2)] == [1, 2]
        return load(name)

    pedlaw.simulate(room)
    assert NOTICE not in simulated(room)[1]
    monkeypatch.setattr(simulation, "load_model", load_after_compiling)
    assert simulated(room)[1].count(NOTICE) == 1


def test_seeds_give_the_mean_and_spread_of_single_runs_on_any_cores(room):
    times = [pedlaw.simulate(room, seed=seed).evacuation_time for seed in (3, 4, 5)]
    for cores in (1, 2):
        found, _ = simulated(room, "--seed", 3, "--seeds", 3, "--cores", cores)
        assert [run["evacuation_time"] for run in found["runs"]] == times
        assert found["evacuation_time"] == pytest.approx(statistics.mean(times))
        assert found["spread"]["evacuation_time"] == pytest.approx(statistics.stdev(times))
        assert (found["jammed"], found["exits"], found["spread"]["exits"]) == (0, [8], [0])


def test_a_seed_that_jams_is_counted_and_shown_and_never_averaged_away(room, tmp_path):
    times = [pedlaw.simulate(room, seed=seed).evacuation_time for seed in range(3)]
    limit, slowest = statistics.mean(sorted(times)[1:]), times.index(max(times))
    found, words = simulated(room, "--seeds", 3, "--duration", limit, "--report", tmp_path / "out")
    assert (found["evacuation_time"], found["jammed"], found["timed_out"]) == (None, 1, True)
    assert found["warnings"][0] == f"1 of 3 seeds jammed or ran out of time (seed {slowest})."
    assert "No mean evacuation time: in 1 of 3 seeds" in words
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert page.index("1 of 3 seeds jammed") < page.index("<h1>How does &lt;b&gt;$x_$ empty")
    assert f"Both maps show seed {slowest}," in page
    assert "No model in pedlaw is certified for safety planning" in page
    assert page.count("data:image/png") == 3
    assert json.loads((tmp_path / "out/summary.json").read_bytes()) == found


def test_the_floor_plan_is_never_overwritten(tmp_path):
    plan = tmp_path / "plan.wkt"
    plan.write_text("POLYGON ((0 0, 9 0, 9 9, 0 0))")
    (tmp_path / "link.csv").symlink_to(plan)
    groups = [{"name": "one", "positions": [[6, 2]]}]
    (tmp_path / "a.yaml").write_text(
        yaml.dump({"duration": 1, "floor": plan.name, "groups": groups})
    )
    line = ["simulate", f"{tmp_path}/a.yaml", "--out", f"{tmp_path}/link.csv"]
    assert "is an input" in str(CliRunner().invoke(app, line).exception)


def test_set_wins_over_the_file_which_names_the_model(fitted):
    found = choose(None, ["mass=60", "door=2"], fitted, variables=["door"])
    assert found == ("helbing", {"strength": 500, "mass": 60}, {"door": 2})
    assert choose(None) == ("powerlaw", {}, {})
    with pytest.raises(PedlawError, match="parameters of helbing, not of powerlaw"):
        choose("powerlaw", file=fitted)


def test_a_name_in_both_takes_a_prefix():
    found = choose(None, ["model.k=1", "scenario.k=2"], variables=["k"])
    assert found == ("powerlaw", {"k": 1}, {"k": 2})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("radus=1", r"did you mean radius\? powerlaw has .*tau0.*the scenario has door, k"),
        ("k=1", "write model.k or scenario.k"),
        ("door", "a name, = and a number"),
        ("door=nan", "a name, = and a number"),
    ],
)
def test_a_bad_assignment_is_refused(text, message):
    with pytest.raises(PedlawError, match=message):
        choose(None, [text], variables=["door", "k"])


def test_a_model_in_python_is_told_where_it_can_be_used():
    result = CliRunner().invoke(app, ["simulate", "crossing", "--model", "mine.py"])
    assert result.exit_code != 0
    assert "replay, calibrate and benchmark" in result.output + str(result.exception)
