"""Each crowd is read on its own terms, and scored apart from the others."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import pedlaw
from pedlaw.cli import app
from pedlaw.comparison.distance import REPLICATES, Score
from pedlaw.comparison.ranking import ranking
from pedlaw.comparison.statistics import resampled
from tests.comparison.cheats import standing_still
from tests.comparison.crowds import first_seconds, street

pytestmark = pytest.mark.usefixtures("few_scrambles")


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def people():
    return street(seconds=30)


def written(name, per_metre):
    rows = people().data
    rows = rows.assign(time=rows.frame / 10, x=per_metre * rows.x, y=per_metre * rows.y)
    rows[["id", "time", "x", "y"]].to_csv(name, index=False)
    return name


@pytest.mark.parametrize(
    ("per_metre", "reading"),
    [(100, {"unit": "cm"}), (40, {"homography": np.diag([1, 1, 40])}), (40, {"scale": 1 / 40})],
)
def test_a_file_that_states_no_unit_is_read_at_a_walking_speed(per_metre, reading):
    others = [written("same.csv", per_metre), written("m.csv", 1), written("mm.csv", 1000)]
    result = pedlaw.compare(written("people.csv", per_metre), others, **reading)
    assert [entry["distance"] for entry in result.ranking] == pytest.approx([0] * 3, abs=0.05)
    assert any(note.startswith("m.csv: Read at 10 fps, with --unit m ") for note in result.notes)


def test_a_table_that_was_read_before_keeps_its_unit_though_its_source_stated_none():
    table = pedlaw.read_trajectories(written("m.csv", 1))
    pedlaw.write_trajectories(table, "m.parquet")
    result = pedlaw.compare(written("people.csv", 100), table, "m.parquet", unit="cm")
    assert [entry["distance"] for entry in result.ranking] == pytest.approx([0, 0], abs=0.05)


def test_an_ambiguous_unit_is_refused_until_it_is_given():
    command = ["compare", written("people.csv", 2), written("mine.csv", 1), "--scale", "0.5"]
    with pytest.raises(pedlaw.PedlawError, match=r"--per-file mine\.csv:unit=m"):
        CliRunner().invoke(app, command, catch_exceptions=False)
    result = CliRunner().invoke(app, [*command, "--per-file", "mine.csv:unit=m", "--json"])
    assert json.loads(result.stdout)["ranking"][0]["distance"] < 0.05
    for wrong, cause in [("yours.csv:unit=m", "not among"), ("mine.csv:a=b", "not a reading")]:
        with pytest.raises(pedlaw.PedlawError, match=cause):
            CliRunner().invoke(app, [*command, "--per-file", wrong], catch_exceptions=False)


@pytest.mark.parametrize(("version", "seconds"), [(1, 6), (2, 6), (2, 30)])
def test_a_slow_crowd_does_not_change_anothers_score(version, seconds):
    crowds = {"ghosts": street("none", seconds=30)}
    slow = {"slow": resampled(first_seconds(people(), seconds), 1)}
    alone, beside = (
        {
            e["name"]: e["measures"]
            for e in pedlaw.compare(people(), c, score_version=version).ranking
        }
        for c in (crowds, crowds | slow)
    )
    assert alone["ghosts"] == beside["ghosts"]


@pytest.mark.parametrize(("version", "uncounted"), [(1, None), (2, "acceleration")])
def test_the_distance_is_the_mean_of_the_versions_measures(version, uncounted):
    result = pedlaw.compare(people(), street("none", seconds=30), score_version=version)
    (entry,) = result.ranking
    counted = [value for name, value in entry["measures"].items() if name != uncounted]
    assert entry["distance"] == pytest.approx(np.mean(counted))
    assert ("contact" in entry["measures"]) == (result.summary()["score_version"] == 2)


def test_a_nearer_crowd_never_has_a_worse_rank():
    noise = np.random.default_rng(0).normal(size=REPLICATES)
    scores = {
        str(distance): Score(distance, spread * noise, 10, {"speed": distance}, {"speed": 1.0})
        for distance, spread in [(1.5, 0), (2.15, 0), (2.85, 2)]
    }
    assert [entry["rank"] for entry in ranking(scores, {"speed": 1.3}, 1.0)] == [1, 2, 2]


def test_invalid_runs_and_walls_that_do_not_fit_get_a_warning(tmp_path):
    result = pedlaw.compare(people(), {"half": first_seconds(people(), 15), "whole": people()})
    assert list(result.invalid) == ["half"]
    assert [note.partition(" after")[0] for note in result.warnings] == [
        "half: Invalid as a run of this scene. It stops"
    ]
    (tmp_path / "walls.yaml").write_text("walls: [[[0, -9], [0, 9]]]")
    result = pedlaw.compare(people(), {"whole": people()}, walls="walls.yaml")
    assert "through a wall" in result.invalid["whole"]
    assert "--walls does not fit" in result.warnings[0]


def test_a_jam_is_ranked_and_drawn_though_it_has_no_encounters():
    result = pedlaw.compare(people(), {"jam": standing_still(people())})
    assert result.summary()["ranking"][0]["values"]["anticipation"] is None
    assert "jam" in result.save("out").read_text(encoding="utf-8")
