"""A table with a pair of columns for each person, as motion capture and MATLAB save it."""

from itertools import islice

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.formats import BY_RESEMBLANCE, Format, RawRecording, SourceFile
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.batches import Table, named
from pedlaw.trajectories.parsing.cells import holds_clock_times, to_numbers
from pedlaw.trajectories.parsing.headers import people_named
from pedlaw.trajectories.parsing.layout import first_numbers, header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table

TITLE = "a wide table"


def _resembles(source: SourceFile) -> bool:
    """Return whether a first column rises from row to row, and pairs of columns follow it."""
    rows = first_numbers(source)
    return rows.shape[1] % 2 == 1 and bool((rows[1:, 0] > rows[:-1, 0]).all())


def _clock(table: Table) -> str:
    firsts = (cells[0] for cells in islice(table.cells([0]), 1))
    is_time = any(holds_clock_times(first) or (to_numbers(first) % 1).any() for first in firsts)
    return "time" if is_time else "frame"


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    table = text_table(source, options)
    if not people_named(table.names):
        # With no names to go by, an odd column at the left is the clock.
        if table.width < 4 or any(role in table.names for role in ("id", "x")):
            raise LoadTrajectoryError(
                "has no pair of columns for each person, such as x1, y1, x2, y2"
            )
        clock = [_clock(table)] if table.width % 2 else []
        pairs = [f"{axis}{number + 1}" for number in range(table.width // 2) for axis in "xy"]
        table = named(table, clock + pairs, TITLE)
    return read_table(table, options)


FORMAT = Format(
    title=TITLE,
    recognises=lambda source: bool(people_named(header_of(source))),
    resembles=_resembles,
    read=_read,
    certainty=BY_RESEMBLANCE,
)
