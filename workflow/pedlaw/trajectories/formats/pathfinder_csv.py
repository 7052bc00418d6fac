"""Pathfinder's occupant history as CSV, with units in its names or in a second row.

The row that marks an occupant's exit is dropped, which PedPy keeps; see `without_exits`.
"""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import Filter, Table, with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells, matches
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table
from pedlaw.trajectories.wording import bare


def without_exits(table: Table) -> Table:
    """Leave out the row of an occupant who is inactive and in no room.

    It holds the place of the exit but the time of the next output, so it would show a slow step.
    Whoever is inactive in a room is waiting there, and stays.
    """
    if not {"active", "location"} <= set(table.names):
        return table
    sources = [table.names.index(name) for name in ("active", "location")]
    table = with_columns(table, {"exited": (sources, _has_left)})
    present = Filter(table.width - 1, lambda left: left != "true", "of occupants who had left")
    return replace(table, filters=(present,))


def _has_left(active: ColumnCells, location: ColumnCells) -> pa.Array:
    nowhere = matches(location.values.fill_null(""), "(?i:|null)")
    return pc.and_(matches(active.values, "(?i:0|false)"), nowhere)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    return read_table(without_exits(text_table(source, options)), options)


FORMAT = Format(
    title="Pathfinder CSV",
    recognises=lambda source: (
        list(map(bare, header_of(source)[:4])) == ["ts", "id", "name", "active"]
    ),
    read=_read,
)
