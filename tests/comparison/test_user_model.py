"""A model of the user's own, as a file or a function."""

import json
import pickle
import signal
import subprocess
import sys

import numpy as np
import pytest
import shapely
from typer.testing import CliRunner

import pedlaw
from pedlaw.cli import app
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.scoring import ScoredScene
from pedlaw.support.notes import code_of
from tests.comparison.crowds import head_on, street

FOLLOWER = """\
import numpy as np
import pandas as pd

PARAMETERS = {"shift": 0.5, "rate": 10}


def run(task, parameters, seed):
    print("walking", task.name)
    tracks = []
    for person, rows in task.plan.groupby("id"):
        ticks = (rows.time.to_numpy()[[0, -1]] * parameters["rate"]).round()
        time = np.arange(ticks[0], ticks[1] + 1) / parameters["rate"]
        x, y = (np.interp(time, rows.time, rows[axis]) for axis in "xy")
        tracks.append(pd.DataFrame({"id": person, "time": time, "x": x, "y": y}))
    return pd.concat(tracks).eval(f"y = y + {parameters['shift']}")
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(FOLLOWER)
    pedlaw.write_trajectories(head_on(first_frame=50), "people.csv")
    return tmp_path


def replayed(*options):
    command = ["replay", "people.csv", "--out", "run.csv", "--json", *options]
    return CliRunner().invoke(app, command, catch_exceptions=False)


def test_a_file_walks_the_plan_with_its_parameters_on_the_recordings_clock(folder):
    answer = json.loads(replayed("--model", "mine.py", "--set", "shift=2").stdout)
    assert (answer["model"], answer["parameters"]) == ("mine.py", {"shift": 2, "rate": 10})
    expected = head_on(first_frame=50).data.eval("y = y + 2")
    assert np.allclose(pedlaw.read_trajectories("run.csv").data, expected, atol=1e-3)


def test_a_function_is_told_the_exported_plan_and_the_floor_but_not_the_tracks(folder):
    (folder / "walls.yaml").write_text("walls: [[[-9, 1], [9, 1]]]")
    told = []

    def mine(task, parameters, seed):
        told.append((task, seed))
        return head_on().data.eval("time = frame / 10")

    run = pedlaw.replay(head_on(), model=mine, walls="walls.yaml", seed=4)
    [(task, seed)] = told
    assert (run.model, seed, task.time_limit) == ("mine", 4, 22)
    assert set(vars(task)) == {"name", "plan", "floor", "time_limit", "_guidance"}
    assert b"Trajectories" not in pickle.dumps(task)
    assert task.plan.equals(run.plan)
    assert task.floor.covers(shapely.LineString([(-6, 0), (6, 0)]))
    assert not task.floor.covers(shapely.LineString([(0, 0), (0, 2)]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tracks = []", "tracks = 1 / 0", r"mine.py, line 9: ZeroDivisionError: .* scene people"),
        ("tracks = []", "raise SystemExit(3)", r"mine.py, line 9: SystemExit: 3"),
        ("tracks = []", "__import__('os')._exit(0)", r"mine.py: exited with code 0 .* people"),
        ("tracks = []", "__import__('signal').raise_signal(10)", r"mine.py: crashed .* people"),
        ("import pandas as pd", "__import__('os')._exit(3)", r"mine.py: exited with code 3"),
        ("rows[axis]", "rows['z']", r"mine.py, line 13: KeyError: 'z'"),
        ("seed):", "seed)", r"mine.py, line 7: SyntaxError"),
        ("import pandas", "import pandaz", r"mine.py, line 2: ModuleNotFoundError"),
        ("def run", "def walk", r"mine.py: has no function run\("),
        (", seed)", ")", r"mine.py: TypeError: run\(\) takes 2"),
        ("return ", "", r"mine.py: run must return a DataFrame with id, time, x, y"),
        ("0.5,", "'far',", r"mine.py: PARAMETERS: shift must be a number"),
    ],
)
def test_a_fault_in_the_file_is_one_line_that_says_where(folder, old, new, message):
    (folder / "mine.py").write_text(FOLLOWER.replace(old, new))
    with pytest.raises(pedlaw.PedlawError, match=f"^{message}[^\n]*$"):
        pedlaw.replay("people.csv", model="mine.py")


def test_its_folder_and_its_childrens_output_are_its_own(folder, capfd):
    (folder / "elsewhere").mkdir()
    loud = "import os\nos.chdir('elsewhere')\nos.system('echo loading')\n" + FOLLOWER
    (folder / "mine.py").write_text(loud.replace("print(", "os.system('echo on | tee log'), ("))
    pedlaw.replay("people.csv", model="mine.py").save("run.csv")
    assert (folder / "run.csv").exists()
    assert [path.name for path in (folder / "elsewhere").iterdir()] == ["log"]
    printed, told = capfd.readouterr()
    assert (printed, set(told.split())) == ("", {"loading", "on"})


def test_a_model_without_parameters_has_none_to_fit(folder):
    (folder / "mine.py").write_text(FOLLOWER.replace("PARAMETERS", "OTHERS"))
    with pytest.raises(pedlaw.PedlawError, match=r"mine\.py has no parameters to fit"):
        pedlaw.calibrate("people.csv", model="mine.py", fit="k")


def test_a_valid_run_gets_a_note_on_each_thing_that_it_lacks(few_scrambles):
    people = street(seconds=15)
    scene, whole = ScoredScene.of(people, seed=0), people.data.eval(f"time = frame / {people.fps}")
    longest = whole["id"].value_counts().index[0]

    def told(table):
        run = scene.run(resolve_model(lambda *_: table))
        outcome = scene.outcome(run)
        assert not isinstance(outcome, str)
        return [code_of(note) for note in scene.notes([run], outcome)], run

    assert told(whole)[0] == []
    assert told(whole.assign(x=whole["x"].mask(whole.index == 0, np.inf)))[0] == ["unplaced"]
    codes, run = told(whole[whole["id"] != longest])
    assert codes == ["shortfall"]
    assert "shortfall" in map(code_of, pedlaw.compare(people, run).notes)


def test_a_refusal_of_what_it_returns_advises_no_flag_for_reading():
    twice = head_on().data.eval("time = frame // 2")
    with pytest.raises(pedlaw.PedlawError, match="at two places") as error:
        pedlaw.replay(head_on(), model=lambda *_: twice)
    assert "--" not in str(error.value)


@pytest.mark.trial
@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_ends_a_model_that_hangs_and_its_child(folder, interrupt):
    hangs = "signal.signal(15, signal.SIG_IGN); os.system('echo hangs; sleep 600')"
    (folder / "mine.py").write_text("import os, signal\n" + FOLLOWER.replace("tracks = []", hangs))
    command = "-m pedlaw replay people.csv --model mine.py --out run.csv"
    with subprocess.Popen(
        [sys.executable, *command.split()],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"hangs\n" in process.stderr
        process.send_signal(interrupt)
        # The pipe closes only once every process that inherited it has ended.
        assert process.communicate(timeout=60)[1] == b""
    assert process.returncode == 128 + interrupt
    assert {path.name for path in folder.iterdir()} == {"mine.py", "people.csv"}


def test_a_file_of_parameters_never_names_code_to_run(folder):
    (folder / "mine.py").write_text(FOLLOWER + "open('ran', 'w').close()")
    (folder / "fit.yaml").write_text("model: mine.py\nparameters: {shift: 3}")
    with pytest.raises(pedlaw.PedlawError, match="name it with --model too"):
        replayed("--parameters", "fit.yaml")
    assert not (folder / "ran").exists()
    answer = replayed("--parameters", "fit.yaml", "--model", str(folder / "mine.py"))
    assert json.loads(answer.stdout)["parameters"]["shift"] == 3


def test_a_file_can_be_calibrated(folder, few_scrambles):
    scenes = [street(seconds=15), street(seed=1, seconds=15)]
    result = pedlaw.calibrate(
        scenes, model=folder / "mine.py", fit="shift=0.5:2", evaluations=6, cores=1
    )
    assert result.start == {"shift": 0.5}
    # Whoever is shifted by more than a metre or so does not enter where the plan says.
    scored = np.isfinite(result.tried["distance"])
    assert result.tried["shift"][scored].max() < 1.2 < result.tried["shift"][~scored].min()
    assert any("does not follow this scene's plan" in note for note in result.notes)
    assert "mine.py" in result.save("fit").read_text()
