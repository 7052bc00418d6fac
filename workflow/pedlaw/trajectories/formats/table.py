"""Any delimited text, with or without a header."""

from functools import partial
from itertools import islice, zip_longest

import pyarrow as pa

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import (
    LAST_RESORT,
    Format,
    RawRecording,
    format_named,
    likely_formats,
)
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.batches import Table, numbered
from pedlaw.trajectories.parsing.columns import UnknownColumnOrderError
from pedlaw.trajectories.parsing.headers import roles_named
from pedlaw.trajectories.parsing.layout import DELIMITERS, NUMBER, header_of, split
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table
from pedlaw.trajectories.source import SourceFile
from pedlaw.trajectories.tidying.rows import gives_tracks

# A table on its side has a row for each of frame, id, x, y and perhaps z, and many columns.
SIDEWAYS_ROWS, SIDEWAYS_COLUMNS = (4, 5), 20
LINES_READ = 20


def _sideways(source: SourceFile) -> Table | None:
    """Return a table that lies on its side, turned upright, or None if it does not."""
    if source.size > max(SIDEWAYS_ROWS) * limits.MAX_LINE_LENGTH or not source.first_lines:
        return None
    with source.open_text() as file:
        lines = list(islice(file, LINES_READ))
    if len(lines) == LINES_READ:
        return None
    delimiter = next((mark for mark in DELIMITERS if mark in max(lines, key=len)), " ")
    # Lines with hardly a number are titles, comments or empty.
    rows = [split(line.rstrip(f"\n{delimiter}"), delimiter) for line in lines]
    rows = [
        row for row in rows if sum(map(bool, map(NUMBER.fullmatch, row[:SIDEWAYS_COLUMNS]))) > 2
    ]
    if len(rows) not in SIDEWAYS_ROWS or min(map(len, rows)) < SIDEWAYS_COLUMNS:
        return None
    if roles_named(header_of(source)):
        return None
    rows = [list(column) for column in zip(*zip_longest(*rows, fillvalue=""), strict=True)]
    return Table(
        names=[],
        width=len(rows),
        batches=lambda indices: numbered(iter([[pa.array(rows[index]) for index in indices]])),
        line_word="column",
        notes=["The table lies on its side, so each of its rows was taken as a column."],
    )


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    try:
        return read_table(_sideways(source) or text_table(source, options), options)
    except UnknownColumnOrderError as error:
        working = (
            f"--format {name}"
            for name in likely_formats(source)
            if gives_tracks(partial(format_named(name).read, source, options))
        )
        if likely := " or ".join(working):
            raise LoadTrajectoryError(f"{error}; or try {likely}, which it resembles") from None
        raise


FORMAT = Format(
    title="a text table",
    recognises=lambda source: True,
    read=_read,
    certainty=LAST_RESORT,
    aliases=("csv", "tsv", "text", "txt"),
)
