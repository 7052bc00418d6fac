"""Each page's record is enough to make its numbers again."""

import hashlib
import json
import shlex
from pathlib import Path

import pytest
from markupsafe import escape
from typer.testing import CliRunner

import pedlaw
from pedlaw.cli import app
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.study.benchmark_people import scene_loader
from pedlaw.support.provenance import watching_reads
from tests.comparison.crowds import street

pytestmark = pytest.mark.usefixtures("few_scrambles")

NAME = "it's <b> $HOME.csv"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pedlaw.write_trajectories(street(seconds=30), NAME)
    Path("values.yaml").write_text("model: powerlaw\nparameters: {k: 2.0}\n")


def answer(arguments):
    return json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)


@pytest.mark.parametrize(
    ("arguments", "read", "options"),
    [
        (
            ["analyze", NAME, "--out", "out", "--scrambles", "2"],
            NAME,
            {"unit": "m", "radius": 0.1, "scrambles": 2, "area": None},
        ),
        (
            ["simulate", "bottleneck", "--duration=1", "--parameters=values.yaml", "--report=out"],
            "values.yaml",
            {"model": "powerlaw", "seed": 0},
        ),
    ],
)
def test_the_stored_command_gives_the_same_numbers(arguments, read, options):
    found = answer([*arguments, "--json"])
    record = json.loads(Path("out/summary.json").read_bytes())["provenance"]
    checksum = hashlib.sha256(Path(read).read_bytes()).hexdigest()
    assert record == found["provenance"]
    assert record["version"] == pedlaw.__version__
    assert {"path": read, "sha256": checksum} in record["inputs"]
    assert options.items() <= record["options"].items()
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert escape(record["command"]) in page
    assert checksum in page

    program, *stored = shlex.split(record["command"])
    untimed = {"stepping_seconds": 0}
    assert (program, answer(stored) | untimed) == ("pedlaw", found | untimed)


def test_files_left_from_another_kind_of_result_are_named(monkeypatch):
    monkeypatch.setattr(pedlaw.Analysis, "save", lambda _, folder: folder)  # which is slow
    Path("out").mkdir()
    Path("out/differences.csv").write_text("a,b\n")
    said = CliRunner().invoke(app, ["analyze", NAME, "--out", "out", "--scrambles", "1"]).stderr
    assert "left from another result: differences.csv." in said


def test_each_file_has_the_unit_that_was_inferred():
    walk = street(seconds=30)
    table = walk.data.eval("x = 100 * x").eval("y = 100 * y")
    table.assign(time=table.pop("frame") / walk.fps).to_csv("cm.csv", index=False)
    options = pedlaw.compare(NAME, "cm.csv").provenance["options"]
    assert options["unit"] == {NAME: "m", "cm.csv": "cm"}
    assert options["fps"] == pytest.approx(walk.fps)


def test_a_homography_beside_a_recording_is_an_input():
    Path("lab").mkdir()
    street(seconds=60).data.to_csv("lab/pixels.csv", index=False)
    Path("lab/H.txt").write_text("1 0 0\n0 1 0\n0 0 1\n")
    reading = {"fps": street(seconds=60).fps, "homography": "H.txt"}
    found = pedlaw.calibrate("lab/pixels.csv", fit="k", evaluations=1, cores=1, **reading)
    assert [one["path"] for one in found.provenance["inputs"]] == ["lab/pixels.csv", "lab/H.txt"]


def test_the_recordings_of_a_built_in_suite_are_inputs(recordings, monkeypatch):
    monkeypatch.setenv("PEDLAW_DATA", str(recordings))
    with watching_reads() as read:
        scene_loader(suite := load_suite(None), ["seq_hotel"], seed=0)
    pinned = suite.scenes["seq_hotel"].pinned_files
    assert {suite.file, *(recordings / file for file in pinned)} <= {*read.files}


def test_a_python_call_is_recorded_with_what_was_chosen_from_the_data():
    walk = street(seconds=30)
    record = pedlaw.analyze(walk, scrambles=2, end=20, progress=print).provenance
    assert record["command"] == "pedlaw.analyze('<Trajectories>', scrambles=2, end=20)"
    assert record["options"]["cutoff_hz"] == min(3, 0.4 * walk.fps)
    assert record["inputs"] == []
