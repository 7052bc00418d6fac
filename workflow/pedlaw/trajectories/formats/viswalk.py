"""Viswalk's pedestrian record (.pp): semicolons, under a header that starts `$PEDESTRIAN:`."""

from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table

PREFIX, COMBINED = "$PEDESTRIAN:", "COORDCENT"
ATTRIBUTES = {"id": "NO", "time[s]": "SIMSEC", "x": "COORDCENTX", "y": "COORDCENTY"}


def _recognises(source: SourceFile) -> bool:
    return any(name.upper().startswith(PREFIX) for name in header_of(source))


def _coordinate(axis: int, cells: ColumnCells) -> pa.Array:
    """Return one axis of cells that hold "x y z"."""
    found = pc.extract_regex(cells.values, rf"^(?:\S+\s+){{{axis}}}(?P<number>\S+)")
    return pc.struct_field(found, "number")


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    table = text_table(source, options)
    # The prefix clings to whichever attribute the user put first.
    names = [name.upper().removeprefix(PREFIX) for name in table.names]
    if COMBINED in names and ATTRIBUTES["x"] not in names:
        parts = {
            COMBINED + letter: ([names.index(COMBINED)], partial(_coordinate, axis))
            for axis, letter in enumerate("XYZ")
        }
        table = with_columns(table, parts)
    spelt = {name.upper().removeprefix(PREFIX): name for name in table.names}
    columns = [f"{role}={spelt.get(name, name)}" for role, name in ATTRIBUTES.items()]
    recording = read_table(table, options, columns)
    recording.unit = recording.unit or "m"
    return recording


FORMAT = Format(title="a Viswalk pedestrian record", recognises=_recognises, read=_read)
