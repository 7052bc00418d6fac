"""The table that every format offers, in batches of columns, and functions that reshape one."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.parsing.cells import EMPTY, ColumnCells, matches
from pedlaw.trajectories.parsing.headers import read_heading, roles_named
from pedlaw.trajectories.wording import listed

BATCH_ROWS = 250_000
RECORDS_PER_BATCH = 50_000
#: The wanted columns of some rows, and the number of each row in the source.
Batch = tuple[list[pa.Array], np.ndarray]
#: The indices of some columns, and a function of their `ColumnCells` that gives another column.
Derived = tuple[Sequence[int], Callable[..., Any]]


@dataclass(frozen=True)
class Filter:
    """Keeps the rows whose cell in a column passes a test. `why` completes "Left out 3 rows"."""

    index: int
    keeps: Callable[[str], bool]
    why: str
    #: The note lists the values that were left out.
    lists: bool = False


@dataclass(frozen=True, kw_only=True)
class Table:
    """`batches` yields the columns with the given indices. `names` is empty with no header."""

    names: list[str]
    width: int
    batches: Callable[[list[int]], Iterator[Batch]]
    line_word: str = "row"
    fps: float | None = None
    unit: str | None = None
    notes: list[str] = field(default_factory=list)
    #: The rows that the format marks as no walker's. `--where` on the same column overrules one.
    filters: tuple[Filter, ...] = ()
    #: The columns known to hold words, where a class is looked for if there is no header.
    text_columns: tuple[int, ...] = ()
    #: The names are the format's, not the file's, so they never overrule `--columns`.
    names_from_format: bool = False
    #: The camera looks down, so a person is at the centre of their box and not at its foot.
    from_above: bool = False
    #: As in `RawRecording`.
    known_gaps: bool = False

    def cells(self, indices: Iterable[int]) -> Iterator[dict[int, ColumnCells]]:
        """Yield the cells of these columns by their index, batch by batch."""
        wanted = list(dict.fromkeys(indices))
        for columns, lines in self.batches(wanted):
            yield {
                index: ColumnCells(values, self.name_of(index), lines, self.line_word)
                for index, values in zip(wanted, columns, strict=True)
            }

    def name_of(self, index: int) -> str:
        return (self.names[index][:40] if index < len(self.names) else "") or f"column {index + 1}"


def numbered(batches: Iterator[list[pa.Array]]) -> Iterator[Batch]:
    """Number the rows of successive batches from 1."""
    first = 1
    for columns in batches:
        yield columns, np.arange(first, first + len(columns[0]))
        first += len(columns[0])


def rows_table(
    names: list[str], batches: Callable[[list[int]], Iterator[list[pa.Array]]], **known: Any
) -> Table:
    """Return a table of batches of columns, whose rows are numbered from 1."""
    return Table(names=names, width=len(names), batches=lambda i: numbered(batches(i)), **known)


def named(table: Table, names: Sequence[str], title: str) -> Table:
    """Name the columns by their order in the format called `title`."""
    if table.width < len(names):
        raise LoadTrajectoryError(f"has {table.width} columns, where {title} has {len(names)}")
    return replace(
        table, names=[*names, *[""] * (table.width - len(names))], names_from_format=True
    )


def with_columns(table: Table, derived: Mapping[str, Derived]) -> Table:
    """Append columns that are worked out from the table's own."""
    recipes = dict(enumerate(derived.values(), start=table.width))

    def batches(indices: list[int]) -> Iterator[Batch]:
        needed = [own for i in indices for own in (recipes[i][0] if i in recipes else [i])]
        for cells in table.cells(needed):
            columns = [
                pa.array(recipes[i][1](*(cells[own] for own in recipes[i][0])))
                if i in recipes
                else cells[i].values
                for i in indices
            ]
            yield columns, cells[needed[0]].lines

    names = [*table.names, *[""] * (table.width - len(table.names)), *derived]
    return replace(table, names=names, width=len(names), batches=batches)


def records_table(names: list[str], records: Callable[[], Iterator[tuple]], **known: Any) -> Table:
    """Return a table of a stream of records, each a value for every name and then its line."""

    def batches(indices: list[int]) -> Iterator[Batch]:
        stream = records()
        while some := list(islice(stream, RECORDS_PER_BATCH)):
            columns = [_array([record[index] for record in some]) for index in indices]
            yield columns, np.array([record[-1] for record in some])

    return Table(names=names, width=len(names), batches=batches, **{"line_word": "line", **known})


def _array(values: list[Any]) -> pa.Array:
    try:
        return pa.array(values)
    except (pa.ArrowException, OverflowError, TypeError, ValueError):
        # Values of mixed kinds can all be read as text.
        return pa.array(
            ["" if v is None else str(v).encode(errors="replace") for v in values], "utf8"
        )


def wide_to_long(
    table: Table, people: dict[str, tuple[int, int]], has_clock: bool = False
) -> Table:
    """Return a table with a row for each position, from one with two columns for each person.

    `people` gives each person's columns of x and y. Where both cells are empty no row is made.
    """
    paired = [index for pair in people.values() for index in pair]
    axes = [paired[0::2], paired[1::2], *_third_axis(table, people)]
    placed = {index for axis in axes for index in axis}
    others = [index for index in range(table.width) if index not in placed]
    names = [table.name_of(index) for index in others]
    row_is_frame = not has_clock and not {"frame", "time"} & roles_named(names)
    table.notes.append(
        f"Took a pair of columns for each of {len(people):,} people"
        + ", and each row as a frame" * row_is_frame
        + "."
    )
    ids, unit = pa.array(list(people)), _unit(table, paired)

    def batches(indices: list[int]) -> Iterator[Batch]:
        rows_before = 0
        for cells in table.cells([*placed, *(others[i] for i in indices if i < len(others))]):
            x, y, *z = (_stacked([cells[index] for index in axis]) for axis in axes)
            lines = cells[paired[0]].lines
            present = np.flatnonzero(_filled(x) | _filled(y))
            person, row = np.divmod(present, len(lines))
            positions = (axis.take(present) for axis in (x, y, *z))
            made = [ids.take(person), *positions, pa.array(rows_before + row)]
            rows_before += len(lines)
            if len(present):
                own = {i: cells[others[i]].values.take(row) for i in indices if i < len(others)}
                yield [own[i] if i in own else made[i - len(others)] for i in indices], lines[row]

    names += ["id", *(f"{axis}{unit}" for axis in "xyz"[: len(axes)]), *["frame"] * row_is_frame]
    return replace(table, names=names, width=len(names), batches=batches, text_columns=())


def _third_axis(table: Table, people: dict[str, tuple[int, int]]) -> list[list[int]]:
    """Return the columns of z if each person's y is followed by one, and otherwise nothing."""
    names = [name.lower().replace("z", "y") for name in table.names]
    if all(names[y + 1 : y + 2] == [names[y]] for _, y in people.values()):
        return [[y + 1 for _, y in people.values()]]
    return []


def _unit(table: Table, paired: list[int]) -> str:
    units = {read_heading(table.name_of(index)).unit or "" for index in paired} - {""}
    if len(units) > 1:
        raise LoadTrajectoryError(
            f"its columns of positions are in different units, {listed(units)}"
        )
    return f" [{units.pop()}]" if units else ""


def _stacked(columns: list[ColumnCells]) -> pa.Array:
    for column in columns:
        if not column.is_plain:
            raise LoadTrajectoryError(f"{column.name} holds {column.values.type}, not numbers")
    kind = pa.large_string() if any(column.is_text for column in columns) else pa.float64()
    return pa.concat_arrays([column.values.cast(kind, safe=False) for column in columns])


def _filled(values: pa.Array) -> np.ndarray:
    if pa.types.is_floating(values.type):
        return np.isfinite(values.to_numpy(zero_copy_only=False))
    filled = pc.greater(pc.binary_length(values), 0).fill_null(False)
    mask = filled.to_numpy(zero_copy_only=False, writable=True)
    mask[mask] = ~matches(values.filter(filled), EMPTY).to_numpy(zero_copy_only=False)
    return mask
