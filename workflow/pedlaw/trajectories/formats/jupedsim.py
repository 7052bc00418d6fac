"""JuPedSim's SQLite files. Versions 1 to 3 agree on the tables and columns read here."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pyarrow as pa

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import Table, rows_table
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.wording import quoted, reporting_damage

KNOWN_VERSIONS = ("1", "2", "3")
FETCH_ROWS = 100_000


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    path = source.path.resolve()
    if (log := Path(f"{path}-wal")).is_file() and log.stat().st_size:
        raise LoadTrajectoryError(f"is still being written: part of it is in {log.name}")
    # "immutable" keeps SQLite from making lock and journal files beside the input.
    address = f"{path.as_uri()}?mode=ro&immutable=1"
    with reporting_damage("SQLite"), closing(sqlite3.connect(address, uri=True)) as database:
        database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.MAX_LINE_LENGTH)
        _refuse_cut_off(source)
        return read_table(_table(database), options)


def _refuse_cut_off(source: SourceFile) -> None:
    """Raise if the file ends within a page, whose missing end SQLite would read as zeros."""
    page_size = int.from_bytes(source.head[16:18])
    if source.head.startswith(b"SQLite") and source.size % max(page_size, 512):
        raise LoadTrajectoryError("is cut off: it ends in the middle of an SQLite page")


def _table(database: sqlite3.Connection) -> Table:
    # A view is a program, which need never end.
    query = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0"
    tables = {name for (name,) in database.execute(query)}
    if "trajectory_data" not in tables:
        raise LoadTrajectoryError(
            "is SQLite, but has no table trajectory_data as JuPedSim writes it"
        )
    limits.check_rows(database.execute("SELECT count(*) FROM trajectory_data").fetchone()[0])
    names = [column[1] for column in database.execute("PRAGMA table_info(trajectory_data)")]
    metadata = {}
    if "metadata" in tables:
        query = "SELECT key, value FROM metadata WHERE key IN ('version', 'fps')"
        metadata = dict(database.execute(query))

    def batches(indices: list[int]) -> Iterator[list[pa.Array]]:
        wanted = ", ".join('"' + names[index].replace('"', '""') + '"' for index in indices)
        cursor = database.execute(f"SELECT {wanted} FROM trajectory_data")
        while rows := cursor.fetchmany(FETCH_ROWS):
            yield [pa.array(column) for column in zip(*rows, strict=True)]

    version = str(metadata.get("version", 1))
    unknown = f"Version {quoted(version)} of the format is unknown, and was read like the others."
    notes = [] if version in KNOWN_VERSIONS else [unknown]
    fps = float(metadata["fps"]) if "fps" in metadata else None
    return rows_table(names, batches, fps=fps, unit="m", notes=notes)


FORMAT = Format(
    title="JuPedSim SQLite",
    recognises=lambda source: source.head.startswith(b"SQLite format 3\0"),
    read=_read,
    certainty=BY_SIGNATURE,
    aliases=("sqlite",),
)
