"""A user's settings, laid over the study's own."""

import hashlib
from pathlib import Path

import pytest
import yaml

from pedlaw.pipeline.config_files import local_config, study_config
from pedlaw.pipeline.settings import load_settings
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import STUDY


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def settings(text=None, **changes):
    if text is not None:
        Path("config.yaml").write_bytes(text.encode("latin-1"))
    return load_settings(
        study_config(STUDY / "config.yaml", local_config(), changes), "config.yaml"
    )


def test_a_file_of_only_comments_changes_nothing():
    assert settings() == settings("# pairs: {radius: 0.2}\n") != settings("pairs: {radius: 0.2}\n")


def test_the_command_line_comes_after_the_folders_file():
    found = settings("scramble: {seed: 1, count: 7}", scramble={"seed": 2})
    assert (found.scramble.seed, found.scramble.count) == (2, 7)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("recordings:\n  a: {file: a}\nrecordings:\n  b: {file: b}", "line 3.*first in line 1"),
        ("# Jülich\npairs: {radius: 0.2}", "not text in UTF-8"),
        ("pairs:\n\tradius: 0.2", r"line 2.*\\t"),
        ("- pairs", "must hold settings"),
        ("recordings: {my walk: {file: a}}", "recordings.my walk: must be a name of .* my_walk"),
    ],
)
def test_a_faulty_file_is_named_with_its_cause_in_one_line(text, cause):
    with pytest.raises(PedlawError, match=rf"^config\.yaml: .*{cause}.*$"):
        settings(text)


@pytest.mark.parametrize("name", ["config.yml", "config.yaml.txt"])
def test_a_file_of_nearly_the_right_name_is_not_passed_over(name):
    Path(name).write_text("pairs: {radius: 0.2}")
    with pytest.raises(PedlawError, match=f"^{name}: is not read"):
        settings()


@pytest.mark.parametrize("name", ["l0", "seq_hotel", "b250", "bo-360-050-050"])
def test_another_file_under_a_built_in_name_inherits_nothing(name):
    section = "further_recordings" if name.startswith("bo") else "recordings"
    found = settings(yaml.safe_dump({section: {name: {"file": "mine.csv"}}}))
    entry = found.all_recordings[name]
    assert (entry.flow, entry.group) == (None, None)
    assert entry.arguments(str) == {"source": "mine.csv", "homography": None}
    assert name not in {*found.robustness.necks.widths, *found.replays.walls}


def test_a_copy_of_the_pinned_file_and_a_changed_option_inherit_the_rest():
    Path("copy.txt").write_text("1 0 0 0")
    pin = {"url": "none", "sha256": hashlib.sha256(b"1 0 0 0").hexdigest()}
    Path("pins.yaml").write_text(yaml.safe_dump({"paper": {"juelich/b250.txt": pin}}))
    text = "data: {sources: pins.yaml}\nrecordings: {b250: {file: copy.txt}, l0: {end: 9}}"
    found = settings(text)
    for name in ("b250", "l0"):
        assert found.recordings[name].arguments(str)["unit"] == "cm"
    assert "b250" in found.replays.walls
    Path("copy.txt").write_text("1 0 0 1")
    assert "unit" not in settings(text).recordings["b250"].arguments(str)
