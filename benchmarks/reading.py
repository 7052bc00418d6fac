"""A million rows in each text format: the time and the memory of a process that reads them."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from string import Formatter
from unittest.mock import patch

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

import pedlaw
from benchmarks.tools import Row, at_most, timed, whole_process

PEOPLE, FRAMES_EACH, FPS = 5000, 200, 10
FRAMES_APART = 2  # so that 100 people are in view
SECONDS, GIGABYTES = 10, 0.5
CHECKS_SHARE, GROWTH = 0.2, 4.8  # of four times the rows
CHECKS = {
    "tidying.padding.blank_padding": None,
    "tidying.clocks.count_past_midnight": None,
    "tidying.clocks.warn_of_own_clocks": None,
    "tidying.heights.choose_plane": None,
    "tidying.plausibility.check_scene": None,
    "reading.check_scenes": [],
    "parsing.tables._third_coordinate": {},
}
READ = """
import json, sys, pedlaw
scenes = pedlaw.read_scenes(sys.argv[1], **json.loads(sys.argv[3]))
assert sum(len(scene.data) for scene in scenes) >= int(sys.argv[2]), "rows were lost"
"""
RATE, PIXELS = {"fps": FPS}, {"fps": FPS, "scale": 0.01}
# For each format: what stands above the rows, a row, and the options that it needs.
FORMATS = {
    "table": ("id,frame,x,y,class,run", "{id},{frame},{x},{y},pedestrian,{run}", RATE),
    "petrack": ("# framerate: 10\n# id frame x/m y/m z/m", "{id} {frame} {x} {y} 1.76", {}),
    "trajnet": ("", "{frame}0\t{id}\t{x}\t{y}", RATE),
    "eth": ("", "{frame} {id} {x} 0 {y} 1.2 0 0.1", RATE),
    "crowdit": ("time,pedID,posX,posY", "{t},{id},{x},{y}", {}),
    "viswalk": ("$PEDESTRIAN:NO;SIMSEC;COORDCENTX;COORDCENTY", "{id};{t};{x};{y}", {}),
    "vadere": (
        "pedestrianId simTime endTime startX startY endX endY",
        "{id} {t} {end} {x} {y} {x} {y}",
        {},
    ),
    "pathfinder_csv": (
        "t(s),id,name,active,x(m),y(m),location",
        '{t},{id},"0{id}",1,{x},{y},"Hall"',
        {},
    ),
    "stanford_drone": (
        "",
        '{id} {left} {top} {left} {top} {frame} 0 0 1 "Pedestrian"',
        PIXELS,
    ),
    "mot": ("", "{frame},{id},{left},{top},40,100,1,-1,-1,-1", PIXELS),
    "atc": ("", "{unix},{id},{left}0,{top}0,1700.0,1250.0,0.1,0.2", {}),
    "ind": (
        "recordingId,trackId,frame,trackLifetime,xCenter,yCenter",
        "7,{id},{frame},0,{x},{y}",
        RATE,
    ),
    "sumo_csv": ("timestep_time;person_id;person_x;person_y", "{t};ped{id};{x};{y}", {}),
    "trajnetpp": ("", '{{"track": {{"f": {frame}, "p": {id}, "x": {x}, "y": {y}}}}}', RATE),
}


def measure() -> Iterator[Row]:
    crowd = _crowd()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "crowd"
        seconds, peaks = {}, {}
        for name, text, options in _texts(crowd):
            path.write_text(text)
            seconds[name], peaks[name] = whole_process(
                ["-c", READ, path, len(crowd), json.dumps(options)]
            )
    times = ", ".join(f"{name} {value:.1f}" for name, value in seconds.items())
    sizes = ", ".join(f"{name} {value:.2f}" for name, value in peaks.items())
    work = "a million rows, in the worst text format"
    yield at_most(SECONDS, f"Reading {work}", max(seconds.values()), "s", f"with imports: {times}")
    yield at_most(GIGABYTES, f"Memory for {work}", max(peaks.values()), "GB", sizes)
    yield from _cost_of_checks(crowd)


def _cost_of_checks(crowd: pa.Table) -> Iterator[Row]:
    """Compare reading with and without the checks of what came out, in the quickest formats."""
    shares, added = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "crowd"
        for name, rows in (("table", 10**6), ("petrack", 10**6), ("petrack", 250_000)):
            header, row, options = FORMATS[name]
            path.write_text("\n".join([header, *_filled(row, crowd[:rows]).to_pylist(), ""]))
            turns = [[_read(path, options, skip) for skip in ({}, CHECKS)] for _ in range(5)]
            checked, unchecked = np.min(turns, axis=0)
            added[rows] = checked - unchecked
            shares.setdefault(name, checked / unchecked - 1)
    details = ", ".join(f"{name} {share:.0%}" for name, share in shares.items())
    work = "What the checks add to reading a million rows"
    yield at_most(100 * CHECKS_SHARE, work, 100 * max(shares.values()), "%", details)
    details = ", ".join(f"{seconds:.3f} s for {rows:,}" for rows, seconds in added.items())
    work = "The checks' time for four times the rows"
    yield at_most(GROWTH, work, added[10**6] / added[250_000], "times", details)


def _read(path: Path, options: dict, skipped: dict) -> float:
    """Return the CPU seconds of a reading in which the `skipped` functions do nothing."""
    with ExitStack() as stack:
        for name, result in skipped.items():
            stack.enter_context(patch(f"pedlaw.trajectories.{name}", lambda *_, r=result: r))
        return timed(lambda: pedlaw.read_scenes(path, **options))[0]


def _crowd() -> pa.Table:
    """People who walk at 1.25 m/s, with each value as text."""
    person, age = np.divmod(np.arange(PEOPLE * FRAMES_EACH), FRAMES_EACH)
    frame = person * FRAMES_APART + age
    x, y = 0.125 * age + person % 7, person % 13 + 0.002 * age
    numbers = {
        **{"id": person, "frame": frame, "x": x, "y": y, "run": person * 4 // PEOPLE},
        **{"t": frame / FPS, "end": (frame + 1) / FPS, "unix": 1351040000 + frame / FPS},
        **{"left": np.rint(100 * x), "top": np.rint(100 * y)},
    }
    return pa.table({name: pa.array(v.round(3)).cast(pa.string()) for name, v in numbers.items()})


def _filled(template: str, crowd: pa.Table) -> pa.ChunkedArray:
    parts = []
    for text, name, _, _ in Formatter().parse(template):
        parts += [text, crowd[name]] if name else [text]
    return pc.binary_join_element_wise(*parts, "")


def _grouped(crowd: pa.Table, template: str, by: str, separator: str) -> pd.Series:
    rows = _filled(template, crowd).to_pandas()
    return rows.groupby(crowd[by].to_pandas(), sort=False).agg(separator.join)


def _texts(crowd: pa.Table) -> Iterator[tuple[str, str, dict]]:
    for name, (header, row, options) in FORMATS.items():
        yield name, "\n".join([header, *_filled(row, crowd).to_pylist(), ""]), options

    steps = _grouped(crowd, '<person id="p{id}" x="{x}" y="{y}" speed="1.25"/>', "t", "\n")
    body = "".join(f'<timestep time="{t}">\n{rows}\n</timestep>\n' for t, rows in steps.items())
    yield "sumo_xml", f"<fcd-export>\n{body}</fcd-export>\n", {}

    state = '"{t}": {{"isActive": true, "position": {{"x": {x}, "y": {y}}}, "location": "Hall"}}'
    histories = _grouped(crowd, state, "id", ",\n")
    body = ",\n".join(f'"{person}": {{{states}}}' for person, states in histories.items())
    yield "pathfinder_json", f"{{{body}}}", {}

    splines = _grouped(crowd, "{left} {top} {frame} 0", "id", "\n")
    yield "ucy", f"{PEOPLE}\n" + "".join(f"{FRAMES_EACH}\n{rows}\n" for rows in splines), PIXELS

    # A column's next person takes it over, as a table may not have 10,000 columns.
    columns = PEOPLE // 25
    frame, person = (crowd[name].cast(pa.int64()).to_numpy() for name in ("frame", "id"))
    cells = np.full((frame.max() + 1, columns), ",", dtype=object)
    cells[frame, person % columns] = _filled("{x},{y}", crowd).to_pylist()
    header = ",".join(f"x{number},y{number}" for number in range(columns))
    rows = (f"{number},{','.join(row)}\n" for number, row in enumerate(cells))
    yield "wide", f"frame,{header}\n{''.join(rows)}", RATE
