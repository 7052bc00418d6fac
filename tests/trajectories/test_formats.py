import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories import formats
from pedlaw.trajectories.formats import pathfinder_json
from pedlaw.trajectories.reading import read_trajectories
from tests.conftest import ROOT
from tests.trajectories import samples
from tests.trajectories.samples import FPS, WRITERS, assert_same, crowd, notes, timed

DETECTED_AS = {
    "table": "text table",
    "trajnet": "text table",
    "pathfinder_csv": "Pathfinder CSV",
    "pathfinder_json": "Pathfinder JSON",
    "crowdit": "crowd:it",
    "xlsx": "Excel",
    "stanford_drone": "Stanford Drone",
    "sumo_xml": "SUMO XML",
    "sumo_csv": "SUMO CSV",
    "trajnetpp": "TrajNet++",
    "npy": "NumPy",
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a name #1? 50% [ä].dat"


@pytest.mark.parametrize("name", formats.format_names())
def test_each_format_is_detected_from_its_content_and_read(name, path):
    options = WRITERS[name](path, crowd())
    before = path.read_bytes()
    found = read_trajectories(path, **options)
    # Unix times count from the first row.
    assert_same(found, crowd().eval(f"frame = frame - {2 * (name == 'atc')}"), tolerance=1e-6)
    assert found.name == path.name
    assert DETECTED_AS.get(name, name).lower() in found.notes[0].lower()
    assert_same(read_trajectories(str(path), format=name, **options), found.data, tolerance=0)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    "name",
    [
        *("ucy", "pathfinder_json", "crowdit", "jupedsim", "hdf5", "parquet", "xlsx"),
        *("sumo_xml", "trajnetpp", "npy", "npz", "mat"),
    ],
)
@pytest.mark.parametrize("share", [0.3, 0.6, 0.9])
def test_cut_off_files_are_refused(name, share, path, refusal):
    options = WRITERS[name](path, crowd())
    content = path.read_bytes()
    assert "cut off" in refusal(content[: int(share * len(content))], **options)


@pytest.mark.parametrize(
    "name",
    [
        *("ucy", "hdf5", "parquet", "xlsx", "jupedsim", "vadere", "eth", "stanford_drone", "mot"),
        *("atc", "ind", "sumo_xml", "sumo_csv", "trajnetpp", "wide", "npy", "mat"),
    ],
)
def test_a_wrong_format_is_refused(name, refusal):
    assert refusal(crowd(), format=name, fps=FPS)


# The example under "Adding a format" in the manual of release cf56337.
RELEASED_EXAMPLE = """
from functools import partial

from pedlaw.trajectories.formats import Format
from pedlaw.trajectories.parsing.text import read_text

FORMAT = Format(
    title="MyTracker text",
    recognises=lambda source: source.head.startswith(b"# MyTracker"),
    read=partial(read_text, usual_columns=("y", "x", "frame", "id")),
)
"""


@pytest.mark.parametrize("name", ["as_released", "as_in_the_manual"])
def test_a_new_format_is_one_new_file(name, tmp_path, monkeypatch, read):
    manual = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    example = manual.split("## Adding a format")[1].split("```python")[1].split("```")[0]
    (tmp_path / f"{name}.py").write_text(RELEASED_EXAMPLE if name == "as_released" else example)
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(tmp_path)])
    found = read("# MyTracker\n" + samples.lines(crowd(), "{y} {x} {frame} {id}"), fps=FPS)
    assert name in formats.format_names()
    assert found.notes[0] == "Read as MyTracker text."
    assert_same(found, crowd())


def test_the_helpers_that_the_released_manual_named_are_where_it_said():
    from pedlaw.trajectories.parsing import batches, tables
    from pedlaw.trajectories.recording import RawRecording, Recording

    assert Recording is RawRecording
    assert {"Table", "Filter", "named", "with_columns", "records_table"} <= set(vars(batches))
    assert {"Table", "read_table"} <= set(vars(tables))


def test_reading_text_loads_no_slow_library(path):
    samples.petrack(path, crowd())
    program = (
        "import sys; from pedlaw.trajectories.reading import read_trajectories as read;"
        "read(sys.argv[1]); print({'pedpy', 'h5py', 'openpyxl', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program, path]).strip() == b"set()"


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_jupedsim_versions(version, path):
    samples.jupedsim(path, crowd(), version)
    found = read_trajectories(path)
    assert_same(found, crowd())
    assert ("unknown" in notes(found)) == (version == 4)


def test_sqlite_in_write_ahead_mode(path):
    samples.jupedsim(path, crowd())
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("DELETE FROM trajectory_data WHERE id = 4")
        with pytest.raises(PedlawError, match="still being written"):
            read_trajectories(path)
    assert_same(read_trajectories(path), crowd(people=3))
    assert list(path.parent.iterdir()) == [path]


def test_other_sqlite_and_hdf5_and_json_are_refused(path, tmp_path, refusal):
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE VIEW trajectory_data AS SELECT 1 AS id")
    assert "no table trajectory_data" in refusal(path.read_bytes())
    samples.hdf5(tmp_path / "other.h5", crowd())
    with h5py.File(path, "w") as file:
        file["trajectory"] = h5py.ExternalLink(str(tmp_path / "other.h5"), "trajectory")
    assert "no dataset" in refusal(path.read_bytes())
    assert "not Pathfinder" in refusal(crowd().to_json(orient="records"))
    assert "not Pathfinder" in refusal(crowd().to_json())


@pytest.mark.parametrize("writer", ["SqliteTrajectoryWriter", "Hdf5TrajectoryWriter"])
def test_a_real_jupedsim_run(writer, jupedsim, tmp_path):

    output = getattr(jupedsim, writer)(output_file=tmp_path / "run", every_nth_frame=8)
    simulation = jupedsim.Simulation(
        model=jupedsim.CollisionFreeSpeedModel(),
        geometry=[(0, 0), (20, 0), (20, 6), (0, 6)],
        trajectory_writer=output,
        dt=0.01,
    )
    door = simulation.add_exit_stage([(19, 0), (20, 0), (20, 6), (19, 6)])
    journey = simulation.add_journey(jupedsim.JourneyDescription([door]))
    for y in (1, 3, 5):
        simulation.add_agent(
            jupedsim.CollisionFreeSpeedModelAgentParameters(
                journey_id=journey, stage_id=door, position=(1, y)
            )
        )
    simulation.iterate(200)
    output.close()

    found = read_trajectories(tmp_path / "run")
    assert (found.fps, found.pedestrians, len(found.data)) == (12.5, 3, 3 * 26)
    last = found.data.query("frame == 25").set_index("id")
    for agent in simulation.agents():
        assert tuple(last.loc[agent.id, ["x", "y"]]) == pytest.approx(agent.position)


def test_vadere_defaults_to_ten_frames_a_second(path):
    samples.vadere(path, crowd())
    found = read_trajectories(path)
    assert found.fps == 10
    assert found.data.query("id == 1")["frame"].tolist() == list(range(8, 53))
    expected = samples.position(found.data["id"], found.data["frame"] / 10)
    np.testing.assert_allclose(found.data[["x", "y"]].T, expected, atol=1e-9)


def test_vadere_keeps_the_last_footstep_and_stands_still_in_a_pause(read):
    header = "pedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 endX-PID1 endY-PID1\n"
    found = read(header + "1 0 1 0 0 1 0\n1 1 2 1 0 2 0\n1 4 5 2 0 3 0\n", fps=2)
    assert found.data["x"].tolist() == [0, 0.5, 1, 1.5, 2, 2, 2, 2, 2, 2.5, 3]


@pytest.mark.parametrize("as_json", [False, True])
def test_pathfinder_keeps_who_waits_and_not_who_has_left(as_json, read):
    states = [(0, 0, "Hall"), (1, 1, "Hall"), (1, 2, "Hall"), (0, 2.2, "Null" if as_json else "")]
    rows = [f'{t},0,"a",{active},{x},1,0,"{room}"\n' for t, (active, x, room) in enumerate(states)]
    history = {
        t: {"isActive": bool(active), "position": {"x": x, "y": 1}, "location": room}
        for t, (active, x, room) in enumerate(states)
    }
    text = "t(s),id,name,active,x(m),y(m),z(m),location\n" + "".join(rows)
    found = read(json.dumps({"0": history}) if as_json else text)
    assert found.data["x"].tolist() == [0, 1, 2]
    assert "1 row of occupants who had left" in notes(found)


@pytest.mark.parametrize("block", [9, 500, 1511])
def test_pathfinder_json_is_read_a_block_at_a_time(block, path, monkeypatch, refusal):
    monkeypatch.setattr(pathfinder_json, "BLOCK_CHARACTERS", block)
    samples.pathfinder_json(path, crowd())
    assert_same(read_trajectories(path), crowd())
    assert "not one JSON document" in refusal(2 * path.read_bytes())


def test_ucy_and_eth_name_the_options_that_they_need(path, refusal):
    options = samples.ucy(path, crowd())
    assert "--homography" in refusal(path.read_bytes(), fps=25)
    assert "--fps 25" in refusal(path.read_bytes(), homography=np.diag([0.002, 0.0025, 1]))
    assert "--fps 25" not in refusal(path.read_bytes(), homography=options["homography"])
    assert "more splines" in refusal(b"3" + path.read_bytes()[1:], **options)
    samples.eth(path, crowd())
    assert "--fps 2.5" in refusal(path.read_bytes())


def test_the_sheet_with_trajectories_is_found_wherever_its_table_stands(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes", 1, 2, 3])
    sheet = book.create_sheet("Run 2")
    sheet["B2"] = "Corridor"
    start = pd.Timestamp("2024-05-01 23:59:58")
    sheet.append([None, "Person", "Time", "X (m)", "Y (m)"])
    for row in timed(crowd()).itertuples():
        sheet.append([None, row.id, start + pd.Timedelta(seconds=row.time), row.x, str(row.y)])
    book.save(tmp_path / "a.xlsx")
    found = read_trajectories(tmp_path / "a.xlsx")
    assert_same(found, crowd().eval("frame = frame - 2"))
    assert "'Run 2'" in notes(found)

    sheet["D7"] = "lost"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(PedlawError, match="row 7: x is 'lost'"):
        read_trajectories(tmp_path / "a.xlsx")


def test_other_peoples_parquet(path):
    data = timed(crowd()).assign(id=lambda data: "p" + data["id"].astype(str))
    data["time"] = pd.to_timedelta(data["time"], unit="s")
    data.assign(tags=[[1]] * len(data)).set_index("id").to_parquet(path)
    assert_same(read_trajectories(path), crowd())


@pytest.mark.parametrize("packing", ["gztar", "zip"])
def test_archives_of_several_files_are_refused(packing, tmp_path):
    (tmp_path / "runs").mkdir()
    for name in "ab":
        samples.petrack(tmp_path / "runs" / name, crowd())
    with pytest.raises(PedlawError, match=r"unpack it|binary"):
        read_trajectories(shutil.make_archive(tmp_path / "all", packing, tmp_path / "runs"))
