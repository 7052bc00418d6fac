"""Any bytes give a valid table or a PedlawError. HYPOTHESIS_PROFILE=long searches for longer."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.formats import format_names
from pedlaw.trajectories.reading import read_trajectories
from tests.trajectories.samples import WRITERS, crowd

pytestmark = pytest.mark.filterwarnings("error")

TOKENS = [
    *("", " ", "\t", "\n", "\r", ",", ";", '"', "#", "-", ".", ":", "\0", "é", "٣", "[", "{", "}"),
    *("0", "1", "2", "-3", "0.5", "1,5", "1,000", "1e308", "-1e308", "1e-320", "9" * 30, "1e15"),
    *("nan", "inf", "?", "null", "true", "id", "time", "frame", "x", "fps", "unit", "cm", "Total"),
    *("-1", "person", "car", "<", ">", "&a;", '"track"', "[1]"),
    *("10:00:01", "2024-01-31 10:00:00.5", "31/01/2024 25:61:00+99", "# framerate: 1e999\n"),
]
HEADERS = [
    *("", "id,frame,x,y", "id,time,x,y", "id,t,x,y,frame", "t,x1,y1,x2,y2"),
    *(f"id,frame,x,y,{name}" for name in ("fps", "run", "class", "lost", "z")),
    "id,frame,x1,y1,x2,y2",
]
tokens = st.sampled_from(TOKENS)
edits = st.lists(
    st.tuples(
        st.integers(0, 10**6),
        st.sampled_from([None, None, 0, 1, 4, 30, 10**6]),
        st.one_of(tokens.map(str.encode), st.binary(min_size=1, max_size=4)),
    ),
    min_size=1,
    max_size=4,
)
options = st.fixed_dictionaries(
    {},
    optional={
        "fps": st.sampled_from([0.001, 2.5, 25]),
        "unit": st.sampled_from(["m", "mm"]),
        "columns": st.sampled_from(
            ["id,frame,x,y", "time,id,x,y", "id=1,time[ms]=2", "x=3", "x=1,y=2", "left=3"]
        ),
        "where": st.sampled_from(["id=1,2", "x>0", "5!=1"]),
        "scene": st.sampled_from(["1", "5", "none"]),
        "end": st.sampled_from([0.5, 1e300]),
        "area": st.just("0,0,3,3"),
    },
)


def edited(content, changes):
    """Each change replaces `length` bytes, or as many as it brings if that is None."""
    for place, length, new in changes:
        start = place * 7919 % (len(content) + 1)
        content = (
            content[:start] + new + content[start + (len(new) if length is None else length) :]
        )
    return content


def assert_table_or_error(source, **options):
    try:
        found = read_trajectories(source, **options)
    except PedlawError as error:
        message = str(error)
    else:
        message = None
    event("read" if message is None else "refused")
    if message is not None:
        assert message.isprintable()
        return
    data = found.data
    assert list(map(str, data.dtypes))[:4] == ["int64", "int64", "float64", "float64"]
    assert len(data) > 0
    assert np.isfinite([data["x"], data["y"]]).all()
    rows = list(zip(data["id"].tolist(), data["frame"].tolist(), strict=True))
    assert rows == sorted(set(rows))
    assert 0 < found.fps < np.inf
    assert all(note.isprintable() for note in found.notes)


@pytest.fixture(scope="module", autouse=True)
def _few_rows():
    """A changed digit may ask for millions of interpolated rows, which would only be slow."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pedlaw.trajectories.limits.MAX_ROWS", 100_000)
        yield


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "input"


@pytest.fixture(scope="module")
def valid(tmp_path_factory):
    folder = tmp_path_factory.mktemp("valid")
    needed = {name: write(folder / name, crowd(2, 7)) for name, write in WRITERS.items()}
    return {name: ((folder / name).read_bytes(), needed[name]) for name in WRITERS}


@given(st.binary(max_size=200), st.sampled_from([None, *format_names()]), options)
def test_random_bytes(path, content, format, options):
    path.write_bytes(content)
    assert_table_or_error(path, format=format, **options)


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=settings().max_examples // 4)  # for each of many formats
@given(changes=edits)
def test_damaged_files(path, valid, name, changes):
    content, needed = valid[name]
    path.write_bytes(edited(gzip.decompress(content) if name == "crowdit" else content, changes))
    assert_table_or_error(path, **needed)


@given(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml"]), edits)
def test_damage_inside_a_workbook(path, valid, member, changes):
    with zipfile.ZipFile(io.BytesIO(valid["xlsx"][0])) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, edited(old.read(name), changes if name == member else []))
    assert_table_or_error(path)


@given(
    st.sampled_from(HEADERS),
    st.lists(st.lists(st.integers(0, 3).map(str) | tokens, min_size=4, max_size=6), max_size=6),
    st.sampled_from(",; \t"),
    options,
)
def test_tables_of_odd_cells(path, header, rows, separator, options):
    path.write_bytes("\n".join(map(separator.join, [header.split(","), *rows])).encode())
    assert_table_or_error(path, **options)


numbers = st.integers(0, 12).map(float) | st.floats(0, 5) | st.floats()


@given(
    st.lists(st.tuples(st.integers(1, 2), numbers, numbers, numbers), min_size=1, max_size=12),
    st.sampled_from(["frame", "time", "time [s]"]),
    st.booleans(),
    options,
)
def test_any_numbers(rows, clock, with_frames, options):
    data = pd.DataFrame(rows, columns=["id", clock, "x", "y"])
    assert_table_or_error(data.assign(step=data["x"].round()) if with_frames else data, **options)


@given(
    st.lists(st.tuples(st.integers(0, 47), st.sampled_from("xyz"), numbers), max_size=12),
    st.sampled_from([0, 1, 5]),
    options,
)
def test_any_numbers_among_tracks_with_heights_and_padding(cells, padded, options):
    data = crowd().assign(z=lambda rows: 3.0 * (rows["id"] % 2))
    data.loc[data["frame"] % 8 < padded, ["x", "y"]] = 0.0
    for row, axis, value in cells:
        data.loc[row, axis] = value
    assert_table_or_error([data, data], **{"fps": 10} | options)


@given(st.lists(st.integers(0, 7), max_size=4), numbers, options)
def test_arrays_of_any_shape(path, shape, first, options):
    array = np.linspace(0, 1, np.prod(shape, dtype=int)).reshape(shape)
    array.flat[:1] = first
    with path.open("wb") as file:
        np.save(file, array)
    assert_table_or_error(path, **options)
