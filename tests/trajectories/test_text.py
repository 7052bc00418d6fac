"""Text as people, Windows and spreadsheets save it."""

import bz2
import csv
import gzip
import io
import lzma
import zipfile

import numpy as np
import pytest

from pedlaw.trajectories.parsing import text
from tests.trajectories.samples import FPS, assert_same, crowd, lines, notes, timed

CLEAN = crowd().to_csv(index=False)
HEADER, BODY = CLEAN.split("\n", 1)
SPACED = BODY.replace(",", " ")


def zipped(content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("runs/a.csv", content)
    return buffer.getvalue()


def with_line(number, line, content=CLEAN):
    rows = content.splitlines()
    return "\n".join([*rows[: number - 1], line, *rows[number:], ""])


SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")},
    "windows-1252": ("Größe – Süd\n" + CLEAN).encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": crowd().to_string(index=False),
    "tabs and spaces": lines(crowd(), " {id} {frame}\t{x}\t {y} "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": SPACED.replace(".", ","),
    "decimal commas in quotes": crowd().to_csv(index=False, decimal=","),
    "quotes": crowd().to_csv(index=False, quoting=csv.QUOTE_ALL),
    "quotes and spaces": crowd().to_csv(index=False, quoting=csv.QUOTE_ALL, sep=" "),
    "remarks with commas": crowd().assign(a='5\'11", "x"').iloc[:, ::-1].to_csv(index=False),
    "remarks with line ends": crowd().assign(a="a\nb").iloc[:, ::-1].to_csv(index=False),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "title": "Run 3 of 12 on 2024-01-05\nExported,2024-01-05,by,me\n\n" + CLEAN,
    "title with numbers": "Export,3,12,2024\n" + CLEAN,
    "long preamble": "# remark\n" * 900 + CLEAN,
    "title and no header": "Run three\n" + SPACED,
    "excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "group names": "who,when,where,\n" + CLEAN,
    "totals": CLEAN + "Total,400,3.5,2.5\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "comments": with_line(5, CLEAN.splitlines()[4] + "\n# checked, it's \"fine"),
    "header in a comment": "# frame,id,y,x\n" + lines(crowd(), "{frame},{id},{y},{x}"),
    "prose in a comment": "# y and x of each person by frame\n" + SPACED,
    "header repeated": CLEAN.replace("\n3,6,", f"\n{HEADER}\n3,6,"),
    "pandas' index": crowd().to_csv(),
    "a column called #": "#" + crowd().to_csv(),
    "r's row names": '"id" "frame" "x" "y"\n' + lines(crowd(), '"{Index}" {id} {frame} {x} {y}'),
    "typographic minus": CLEAN.replace("-", "−"),
    "exponents": crowd().astype(float).to_csv(index=False, float_format="%.9e"),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped(CLEAN),
    "sorted by frame": crowd().sort_values("frame"),
    "shuffled": crowd().sample(frac=1, random_state=1),
    "named people": crowd().assign(id=np.repeat(["p1", "p2", "p10", "p11"], 12)),
    "people beyond 64 bits": crowd().assign(id=[10**20 + i for i in crowd()["id"].tolist()]),
    "fractional people": crowd().assign(id=np.repeat(["1.1", "1.2", "1.10", "2"], 12)),
    "people in windows-1252": f"{HEADER}\n".encode()
    + lines(crowd().assign(id=np.repeat(list("äöüý"), 12)), "M{id},{frame},{x},{y}").encode(
        "cp1252"
    ),
}


@pytest.mark.parametrize("block", [text.BLOCK_CHARACTERS, 150])
@pytest.mark.parametrize("name", SAME)
def test_same_as_the_clean_file(name, block, read, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", block)
    assert_same(read(SAME[name], fps=FPS), crowd())


def test_a_file_that_may_end_within_its_last_number_is_pointed_out(read):
    assert "cut off" in notes(read(CLEAN[:-2], fps=FPS))
    assert "cut off" not in notes(read(CLEAN, fps=FPS))


def test_names_that_look_alike(read):
    names = ["Zoe\u0308", *["Zoë"] * 11, *["ann"] * 12, *["Ann"] * 12]
    found = read(crowd(people=3).assign(id=names), fps=FPS)
    assert found.pedestrians == 3
    assert "'Ann' and 'ann' count as two people" in notes(found)


def test_integer_ids_are_kept_exactly(read):
    ids = np.repeat([-7, 0, 2**53 + 1, 2**53 + 2], 12)
    for template in ("{id} {frame} {x} {y}", "{id}.0 {frame} {x} {y}"):
        found = read(lines(crowd().assign(id=ids), template), fps=FPS, columns="id frame x y")
        assert_same(found, crowd().assign(id=ids))


@pytest.mark.parametrize(
    ("header", "per_metre"),
    [
        ("ID,Frame,X,Y", 1),
        ("id,frame,px,py", 1),
        ("PersID ,FR ,pos_x ,pos_y ", 1),
        ("track_id,frame_number,X (cm),Y (cm)", 100),
        ("Pedestrian ID,Frame No.,x [mm],y [mm]", 1000),
        ("agent,step,x_cm,y_cm", 100),
        ("id,frame,Position X in feet,Position Y in feet", 1 / 0.3048),
        ("id,frame,x,y\n,,mm,mm", 1000),
        ("id,frame,x,y\n-,-,[cm],[cm]", 100),
    ],
)
def test_headers_and_their_units(header, per_metre, read):
    data = crowd().assign(x=crowd()["x"] * per_metre, y=crowd()["y"] * per_metre)
    assert_same(read(f"{header}\n{lines(data, '{id},{frame},{x},{y}')}", fps=FPS), crowd())


@pytest.mark.parametrize(
    ("remarks", "per_metre"),
    [
        ("#framerate: 2.50\n#X,Y,Z: the agents coordinates (in metres)\n#ID FR X Y Z", 1),
        ("# Frame rate = 2,5 fps\n# coordinates in mm", 1000),
        ("# recorded in Mainz at 2.5fps, in 2009\n# unit: cm", 100),
        ("# project: run_50fps.pet\n# FPS 2.5\n# z: height in m\n# x/cm y/cm", 100),
        ("% framerate [1/s]: 5/2\n% in mm", 1000),
        ("Sampling rate: 2.5 Hz\nid frame x (cm) y (cm) z (cm)", 100),
    ],
)
def test_rate_and_unit_above_the_table(remarks, per_metre, read):
    data = crowd().assign(x=crowd()["x"] * per_metre, y=crowd()["y"] * per_metre)
    found = read(f"{remarks}\n{lines(data, '{id} {frame} {x} {y} 1.7')}")
    assert_same(found, crowd())
    assert "assumed" not in notes(found)


def test_contradicting_remarks_need_an_option(read, refusal):
    content = "# framerate: 25\n# framerate: 16\n" + SPACED
    assert "16 and 25; choose with --fps" in refusal(content)
    assert_same(read(content, fps=FPS), crowd())


@pytest.mark.parametrize("marks", [",.", ".,", "\u00a0,", " ,", "'."])
def test_thousands_separators(marks, read):
    data = crowd().assign(x=crowd()["x"] * 1000, y=crowd()["y"] * 1000)
    body = lines(data, "{id}\t{frame}\t{x:,.2f}\t{y:,.2f}").translate(str.maketrans(",.", marks))
    assert_same(read("id\tframe\tx\ty\n" + body, fps=FPS, unit="mm"), crowd())


@pytest.mark.parametrize("template", ["{id} {frame} {x} {y}", "{step},{id},{x},{y},1.7"])
def test_the_order_of_unnamed_columns_is_found_and_said(template, read):
    found = read(lines(crowd().sort_values("frame"), template), fps=FPS)
    assert_same(found, crowd())
    assert ("id, frame, x, y" if "{frame}" in template else "frame, id, x, y") in notes(found)


@pytest.mark.parametrize(
    "content",
    [
        "".join(f"{a} {b} {a / 2} {b / 2}\n" for a in range(5) for b in range(5)),
        lines(crowd(), "{t} {id} {x} {y}"),
        lines(crowd(), "{Index} {id} {frame} {x} {y}"),
        lines(crowd(), "{frame},{id},{x},{y},30,80,1,5,6,7"),
        "a,b,c,d\n" + BODY,
        "who,frame,north,east\n" + BODY,
        CLEAN.replace("id,frame,x,y", "id,frame,x,x"),
    ],
)
def test_unclear_columns_are_asked_for(content, refusal):
    assert "--columns" in refusal(content, fps=FPS)


@pytest.mark.parametrize(
    "columns",
    [
        "y,_,time,id,x",
        "y - t id x",
        ["y", "skip", "time[s]", "id", "x"],
        "id=Who is it,time=Uhr,x=Ost,y=Nord",
        "id=who is it time=uhr x=5 y=1",
        {"id": "Who is it", "time": "Uhr", "x": "Ost", "y": "Nord"},
    ],
)
def test_ways_to_give_columns(columns, read):
    content = "Nord,Alter,Uhr,Who is it,Ost\n" + lines(crowd(), "{y},40,{t},{id},{x}")
    assert_same(read(content, columns=columns), crowd())


def test_the_header_fills_in_and_outranks_an_order(read):
    assert_same(read(timed(crowd()).rename(columns={"id": "Q"}), columns="id=Q"), crowd())
    found = read(crowd()[["frame", "id", "x", "y"]], fps=FPS, columns="id,frame,x,y")
    assert_same(found, crowd())
    assert "another order" in notes(found)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("id,frame,x", "lacks y"),
        ("id,id,x,y", "id twice"),
        ("id,frame,_,x,y", "has 4 columns"),
        ("id=Person", "no column 'Person'"),
        ("speed=x", "ROLE=NAME"),
        ("x=x,y=x", "twice"),
    ],
)
def test_bad_columns(columns, cause, refusal):
    assert cause in refusal(CLEAN, fps=FPS, columns=columns)


@pytest.mark.parametrize("block", [text.BLOCK_CHARACTERS, 150])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        ("\n \n", "is empty"),
        (HEADER + "\n", "no rows"),
        ("# framerate: 25\n", "no rows"),
        (bytes(range(256)), "binary"),
        ("<html>\n<body>Not found</body>\n", "not a trajectory file"),
        ("Dear all,\nthis is 1 of 2 letters of 3 pages\n", "not a trajectory file"),
        ("1 0 0\n0 1 0\n0 0 1\n", "only 3 columns"),
        (crowd().drop(columns="y"), "no column for y"),
        (crowd().assign(y=np.nan), "no row has both x and y"),
        (CLEAN + "5,3,1", "cut off: its last line, 50"),
        (SPACED + "5 3", "cut off: its last line, 49"),
        (CLEAN + '5,3,1,"2', "cut off"),
        (CLEAN.encode() + bytes(99), "cut off"),
        (with_line(30, "3,10,about 2,4"), "line 30: x is 'about 2'"),
        ("\n\n" + with_line(30, "3,10,2,4\x1b[31m"), "line 32: y is"),
        (with_line(30, "3,10,2,5,4,5"), "line 30 has 6 cells"),
        (with_line(30, "3,10.5,2,4"), "line 30: frame 10.5 is not a whole number"),
        (with_line(30, "3,10,1e300,4"), "line 30: the position is beyond"),
        ("id;frame;x;y\n1;1;999;0\n1;2;1,001;0\n", "decimals or thousands"),
        ("id;frame;x;y\n1;1;999;0\n1;2;1.001;0\n", "decimals or thousands"),
        (CLEAN.replace("x,y", "x [cm],y [m]"), "different units"),
        (CLEAN.replace("x,y", "x [ell],y [ell]"), "unknown unit 'ell'"),
    ],
)
def test_refusals_name_the_cause(content, cause, block, refusal, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", block)
    assert cause in refusal(content, fps=FPS)


@pytest.mark.parametrize("cell", ["", "NaN", "?", "n/a", "#DIV/0!", "inf"])
@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_an_empty_cell_is_a_missed_sample(cell, separator, read):
    content = with_line(5, f"1,5,{cell},2,1.7", crowd().assign(z=1.7).to_csv(index=False))
    found = read(content.replace(",", separator), fps=FPS)
    assert_same(found, crowd())
    assert "1 missed sample" in notes(found)
    assert "line 5" in notes(found)
