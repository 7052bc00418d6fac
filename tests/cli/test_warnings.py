"""Warnings stand apart from notes, wherever a result is shown or stored."""

import json
import pickle

import pytest
from typer.testing import CliRunner

import pedlaw
from pedlaw.cli import app
from pedlaw.support.notes import DOUBT, ReadingWarning, WarningNote, with_doubt
from pedlaw.trajectories.table import load
from pedlaw.trajectories.wording import fit_to_keep
from tests.trajectories.samples import crowd


@pytest.fixture
def walk(tmp_path):
    path = tmp_path / "Warning: <b>.csv"
    crowd().to_csv(path, index=False)
    return path


def run(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)


@pytest.mark.parametrize(("fps", "count"), [(2.5, 0), (7.5, 1)])
def test_warnings_are_first_on_the_terminal_and_among_the_notes(walk, fps, count):
    shown = run("inspect", walk, "--fps", fps)
    facts = json.loads(shown.stdout)
    assert len(facts["warnings"]) == count
    assert set(facts["warnings"]) < set(facts["notes"])
    assert shown.stderr.startswith("Warning: People typically") == bool(count)


@pytest.mark.parametrize(("fps", "doubtful"), [(2.5, False), (7.5, True)])
def test_a_verdict_on_a_doubtful_reading_says_so_first(walk, fps, doubtful):
    result = pedlaw.analyze(walk, fps=fps, scrambles=1)
    assert result.verdict.startswith(DOUBT) == doubtful
    assert any("too fast" in warning for warning in result.summary()["warnings"]) == doubtful


def test_warnings_are_first_on_a_page_and_stay_text(walk, tmp_path):
    page = pedlaw.analyze(walk, fps=7.5, scrambles=1).save(tmp_path / "out").read_text("utf-8")
    assert page.index("&lt;b&gt;.csv: People typically") < page.index("<h1>")
    assert page.count("People typically") == 1


def test_only_a_doubtful_reading_opens_the_verdict():
    assert with_doubt("Yes.", ["A note.", WarningNote("The density drifts.")]) == "Yes."


def test_warnings_survive_storing(walk, tmp_path):
    scenes = pedlaw.read_trajectories([walk, crowd(people=3)], fps=7.5)
    assert scenes.warnings
    pedlaw.write_trajectories(scenes, file := tmp_path / "stored.parquet")
    for again in (load(file), pedlaw.read_trajectories(file), pickle.loads(pickle.dumps(scenes))):
        assert set(again.warnings) >= set(scenes.warnings)


def test_a_run_that_was_cut_short_warns_but_its_tracks_are_sound(tmp_path):
    shown = run("simulate", "hallway", "--duration", 1, "--out", tmp_path / "run.csv")
    [warning] = json.loads(shown.stdout)["warnings"]
    assert "--duration" in warning
    assert not pedlaw.read_trajectories(tmp_path / "run.csv").warnings
    assert not pedlaw.read_trajectories(pedlaw.simulate("hallway", duration=1)).warnings


def test_many_notes_never_crowd_out_a_warning():
    kept = fit_to_keep(["doubt", *map(str, range(100)), ReadingWarning("doubt"), WarningNote("z")])
    assert [note for note in kept if isinstance(note, WarningNote)] == ["doubt", "z"]
