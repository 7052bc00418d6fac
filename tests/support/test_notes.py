import json
import pickle

import pandas as pd
import pyarrow.parquet as pq
import pytest

import pedlaw
from pedlaw.api.ensemble import notes_over
from pedlaw.support.notes import Note, ReadingWarning, WarningNote, code_of, notes_about
from pedlaw.trajectories import table


def with_a_gap(*notes):
    frames = [*range(10), *range(20, 30)]
    data = pd.DataFrame({"id": 1, "frame": frames, "x": [f / 10 for f in frames]})
    return pedlaw.Trajectories(data=data.assign(y=data.x / 2), fps=10, notes=notes)


@pytest.mark.parametrize("kind", [Note, WarningNote, ReadingWarning])
def test_a_note_is_text_that_keeps_its_kind_and_code_when_sent_or_reworded(kind):
    (note,) = notes_about("a.csv", [pickle.loads(pickle.dumps(kind("Odd.", "odd")))])
    assert (json.dumps(note), type(note), code_of(note)) == ('"a.csv: Odd."', kind, "odd")


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize(
    ("earlier", "noted_again"), [(Note("Eine Lücke.", "gaps"), False), ("Mind the gap.", True)]
)
def test_an_earlier_note_is_known_by_its_code_and_not_its_words(
    earlier, noted_again, stored, tmp_path
):
    source = with_a_gap(earlier)
    if stored:
        table.save(source, source := tmp_path / "walk.parquet")
    notes = pedlaw.read_trajectories(source).notes
    assert earlier in notes
    assert any("split at 1 gap" in note for note in notes) == noted_again


def test_a_stored_file_keeps_the_keys_of_format_version_1(tmp_path):
    table.save(with_a_gap(ReadingWarning("Odd.", "odd"), "Plain."), path := tmp_path / "a.parquet")
    header = json.loads(pq.read_schema(path).metadata[b"pedlaw"])
    assert header["format_version"] == 1
    assert (header["notes"], header["warnings"]) == (["Odd.", "Plain."], ["Odd."])
    assert list(map(code_of, table.load(path).notes)) == ["odd", None]


def test_the_notes_of_seeds_are_gathered_by_their_codes():
    notes = [Note("One stood.", "still"), Note("Many waited.", "still"), Note("One stood.", "else")]
    runs = [{"seed": n, "timed_out": False, "notes": [note]} for n, note in enumerate(notes)]
    assert notes_over(runs) == ("Seed 0, and 1 more like it: One stood.", "Seed 2: One stood.")
