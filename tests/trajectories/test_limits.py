import gzip
import tracemalloc
import zipfile

import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from pedlaw.trajectories import limits
from tests.trajectories import samples
from tests.trajectories.samples import FPS, WRITERS, crowd


@pytest.fixture
def cheap_refusal(refusal):
    """A refusal that takes little of NumPy's and Python's memory."""

    def message_for(content, **options):
        tracemalloc.start()
        try:
            message = refusal(content, **options)
            assert tracemalloc.get_traced_memory()[1] < 50e6
        finally:
            tracemalloc.stop()
        return message

    return message_for


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_obeys_the_limit_on_rows(name, tmp_path, monkeypatch, read, refusal):
    options = WRITERS[name](tmp_path / "a", crowd())
    content = (tmp_path / "a").read_bytes()
    monkeypatch.setattr(limits, "MAX_ROWS", 48)
    assert len(read(content, **options).data) == 48
    monkeypatch.setattr(limits, "MAX_ROWS", 47)
    assert "limit of 47 rows" in refusal(content, **options)


def test_people_in_a_frame(monkeypatch, read, refusal):
    monkeypatch.setattr(limits, "MAX_PEOPLE_IN_FRAME", 3)
    assert read(crowd(people=9, frames=6), fps=FPS).pedestrians == 9
    assert "one frame holds 4 people" in refusal(crowd(), fps=FPS)


def test_interpolation_that_would_create_too_many_rows(cheap_refusal):
    splines = "1 - the number of splines\n2 - points\n0 0 0 0\n9 9 900000000000 0\n"
    assert "would create" in cheap_refusal(splines, fps=25, homography=np.eye(3))
    footsteps = "pedestrianId simTime startX startY\n1 0 0 0\n1 9e7 1 1\n"
    assert "would create" in cheap_refusal(footsteps)


def test_a_compression_bomb(cheap_refusal):
    assert "expands" in cheap_refusal(gzip.compress(b"1 1 1 1\n" * 10**6) * 1000)


def test_a_workbook_bomb(tmp_path, cheap_refusal):
    samples.xlsx(tmp_path / "a", crowd())
    with zipfile.ZipFile(tmp_path / "a", "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/padding.xml", bytes(70 * 10**6))
    assert "expands" in cheap_refusal((tmp_path / "a").read_bytes())


@pytest.mark.parametrize(("rows", "cause"), [(10**12, "rows"), (10**7, "expands")])
def test_hdf5_that_announces_more_than_it_holds(rows, cause, tmp_path, cheap_refusal):
    with h5py.File(tmp_path / "a", "w") as file:
        kind = crowd().to_records(index=False).dtype
        file.create_dataset("trajectory", shape=(rows,), dtype=kind, chunks=(100,))
    assert cause in cheap_refusal((tmp_path / "a").read_bytes(), fps=FPS)


def test_parquet_that_repeats_one_long_id(tmp_path, cheap_refusal):
    ids = pa.DictionaryArray.from_arrays(np.zeros(10**4, np.int32), ["a" * 10**6])
    table = pa.table({"id": ids, **dict.fromkeys(["frame", "x", "y"], np.arange(10**4))})
    pq.write_table(table, tmp_path / "a", store_schema=False)
    assert "expands" in cheap_refusal((tmp_path / "a").read_bytes(), fps=FPS)


def test_long_lines_and_wide_tables(refusal):
    assert "line longer" in refusal(crowd().to_csv(index=False) + "7" * 2 * 10**6, fps=FPS)
    assert "columns, more than" in refusal(pd.DataFrame(np.ones((2, 2001))), fps=FPS)


def test_bytes(tmp_path, monkeypatch, refusal):
    samples.pathfinder_json(tmp_path / "a", crowd())
    monkeypatch.setattr(limits, "MAX_DOCUMENT_BYTES", 500)
    assert "limit of 500 bytes" in refusal((tmp_path / "a").read_bytes())
    monkeypatch.setattr(limits, "MAX_BYTES", 400)
    assert "limit of 400 bytes" in refusal(gzip.compress(crowd().to_csv().encode()))
