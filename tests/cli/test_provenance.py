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
            ["analyze", NAME, "--out", "out", "--scrambles", "2", "--unit", "m"],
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


def test_a_python_call_is_recorded_with_what_was_chosen_from_the_data():
    walk = street(seconds=30)
    record = pedlaw.analyze(walk, scrambles=2, end=20, progress=print).provenance
    assert record["command"] == "pedlaw.analyze('<Trajectories>', scrambles=2, end=20)"
    assert record["options"]["cutoff_hz"] == min(3, 0.4 * walk.fps)
    assert record["inputs"] == []
