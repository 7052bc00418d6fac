"""`pedlaw replay`, `compare` and `calibrate`."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from typer.testing import CliRunner

import pedlaw
from pedlaw.cli import app
from pedlaw.support.errors import EmptySelectionError
from tests.comparison.crowds import TWO_VALUES, first_seconds, head_on, street

pytestmark = pytest.mark.usefixtures("few_scrambles")

HOSTILE = "=<b>$x^$.csv"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pedlaw.write_trajectories(street(seconds=30), "street.csv")


def run(*arguments):
    result = CliRunner().invoke(app, [*arguments, "--json"], catch_exceptions=False)
    return json.loads(result.stdout.splitlines()[-1])


def test_replay_writes_trajectories_a_plan_and_an_animation():
    pedlaw.write_trajectories(first_seconds(head_on(), 2), "two.csv")
    outputs = ["--out", "run.txt", "--export", "plan.csv", "--gif", "both.gif"]
    facts = run("replay", "two.csv", "--set", "k=0.5", *outputs)
    assert (facts["remaining"], facts["parameters"]["k"]) == (0, 0.5)
    assert facts["agent_steps"] == pytest.approx(2 * 1.9 / 0.005, rel=0.01)
    assert pedlaw.read_trajectories("run.txt").pedestrians == 2
    assert pd.read_csv("plan.csv")["time"].tolist() == [0, 1.9, 0, 1.9]
    with Image.open("both.gif") as animation:
        assert animation.n_frames > 5


@pytest.mark.slow
def test_compare_reads_each_file_its_own_way_and_keeps_names_as_text():
    people = street(seconds=30).data
    people.assign(x=100 * people.x, y=100 * people.y)[["frame", "id", "y", "x"]].to_csv(
        "lab.txt", sep=" ", header=False, index=False
    )
    pedlaw.write_trajectories(street("none", seconds=30), HOSTILE)
    pedlaw.write_trajectories(first_seconds(street(), 5), "short.parquet")
    reading = ["--fps", "10", "--unit", "cm", "--columns", "frame,id,y,x", "--line", "0,-9,0,9"]
    facts = run(
        "compare", "lab.txt", HOSTILE, "street.csv", "short.parquet", "--out", "c", *reading
    )
    assert [entry["name"] for entry in facts["ranking"]] == ["street.csv", HOSTILE]
    assert facts["ranking"][0]["distance"] < 0.01
    assert "flow" in facts["ranking"][0]["measures"]
    assert facts["unranked"][0]["name"] == "short.parquet"
    page = Path("c/report.html").read_text(encoding="utf-8")
    assert "=&lt;b&gt;" in page
    assert HOSTILE not in page
    assert 'src="data:image/png' in page
    assert pd.read_csv("c/ranking.csv")["name"][1] == f"'{HOSTILE}"


def labelled(name, label, **more):
    rows = street(seconds=30).data[["id", "frame", "x", "y"]]
    rows.assign(team=np.where(rows["id"] % 5, label, "blue"), **more).to_csv(name, index=False)


def test_a_selection_that_leaves_nobody_in_one_crowd_is_an_error():
    labelled("people.csv", "red")
    labelled("model.csv", "green")
    with pytest.raises(EmptySelectionError, match=r"model\.csv.*team=red"):
        pedlaw.compare("people.csv", "model.csv", where="team=red", fps=10, unit="m")


def test_only_the_options_that_do_not_fit_a_crowd_are_omitted_and_a_note_says_so():
    labelled("people.csv", "red", day=1)
    labelled("model.csv", "red")
    reading = {"where": "team=red", "scene": "day", "fps": 10, "unit": "m"}
    result = pedlaw.compare("people.csv", "model.csv", "street.csv", **reading)
    assert (result.ranking[0]["name"], result.ranking[0]["distance"]) == ("model.csv", 0)
    assert [note.partition(" (")[0] for note in result.notes if "Read without" in note] == [
        "model.csv: Read without --scene",
        "street.csv: Read without --scene and --where",
    ]


def test_files_of_one_name_are_told_apart_by_their_folders():
    for folder in "ab":
        pedlaw.write_trajectories(street(seconds=30), f"{folder}/run.csv")
    result = pedlaw.compare("street.csv", "a/run.csv", "b/run.csv")
    assert [entry["name"] for entry in result.ranking] == ["a/run.csv", "b/run.csv"]
    assert "b/run.csv" in result._repr_html_()


@pytest.mark.slow
def test_replay_and_simulate_take_what_calibrate_wrote():
    facts = run("calibrate", "street.csv", "--fit", TWO_VALUES, "--cores", "1", "--set", "tau0=2")
    assert set(facts["held_out"]) == {"default", "fitted", "none"}
    file = "street-calibration/parameters.yaml"
    used = run("replay", "street.csv", "--parameters", file, "--out", "run.csv")["parameters"]
    assert (used["k"], used["tau0"]) == (facts["parameters"]["k"], 2)
    crossing = ["simulate", "crossing", "--duration", "1", "--out", "crossing.csv"]
    assert run(*crossing, "--parameters", file)["pedestrians"] == 80


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("replay street.csv", "nothing to write"),
        ("replay street.csv --out street.csv", "is an input"),
        ("replay street.csv --out a.csv --export a.csv", "two outputs"),
        ("replay street.csv --out a.csv --gif a.mp4", "must end in .gif"),
        ("replay street.csv --out a.csv --model orca", "unknown model"),
        ("replay street.csv --out a.csv --set k=-1", "k: input should be"),
        ("replay street.csv --out a.csv --walls walls.yaml", "walls.yaml: No such file"),
        ("compare street.csv gone.csv", "gone.csv"),
        ("compare street.csv street.csv --line 1,2", "four numbers"),
        ("compare street.csv street.csv --out street.csv", "is a file"),
        ("calibrate street.csv --fit k --model none", "nothing to fit"),
        ("calibrate street.csv --fit k --hold-out 1", "leave one to fit"),
        ("calibrate street.csv --fit k --out street.csv/fit", "is a file"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(command, cause):
    with pytest.raises(pedlaw.PedlawError, match=cause) as error:
        run(*command.split())
    assert "\n" not in str(error.value)
    assert [path.name for path in Path().iterdir()] == ["street.csv"]


@pytest.mark.trial
@pytest.mark.skipif(
    len(getattr(os, "sched_getaffinity", lambda _: [])(0)) < 2, reason="Linux, 2 cores"
)
def test_an_interrupted_calibration_leaves_no_file_and_no_worker():
    command = [sys.executable, "-m", "pedlaw", "calibrate", "street.csv", "--fit", "k,radius"]
    with subprocess.Popen([*command, "--evaluations", "9999"], stderr=subprocess.PIPE) as process:
        children, workers = Path(f"/proc/{process.pid}/task/{process.pid}/children"), []
        while len(workers) < 2 and process.poll() is None:
            time.sleep(0.1)
            workers = children.read_text().split()
        process.send_signal(signal.SIGTERM)
        assert b"Traceback" not in process.communicate(timeout=120)[1]
    assert process.returncode == 128 + signal.SIGTERM
    assert not any(Path("/proc", worker).exists() for worker in workers)
    assert [path.name for path in Path().iterdir()] == ["street.csv"]
