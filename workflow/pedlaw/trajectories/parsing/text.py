"""Delimited text to a table, a block of lines at a time."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.batches import Batch, Table
from pedlaw.trajectories.parsing.cells import matches
from pedlaw.trajectories.parsing.layout import (
    COMMENT_MARKS,
    ERROR_CELL,
    WHITESPACE,
    TextLayout,
    layout_of,
    stated_rate,
    stated_unit,
)
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.source import SourceFile
from pedlaw.trajectories.wording import counted, quoted

BLOCK_CHARACTERS = 2**22
SHORTEST_ROW = len("1 1 1 1\n")
LINES_IN_A_CELL = 100
# All that `write_trajectories` puts above the rows.
OWN_HEADERS = (
    r"(id,frame,x,y,fps,unit|# framerate: \d+\.\d+ fps\n# id frame x/m y/m z/m)([, ]scene)?"
)
TOTALS = r'(?i)[\s,;|"]*(grand )?(totals?|sum|summe|gesamt|mean|average)\b.*'


class NoTableError(LoadTrajectoryError):
    """A text holds no table, so in a folder it is no part of the recording."""


def read_text(
    source: SourceFile, options: ReadOptions, usual_columns: Sequence[str] = ()
) -> RawRecording:
    """Read a text table, by `usual_columns` unless `--columns` names others."""
    return read_table(text_table(source, options), options, usual_columns)


def text_table(source: SourceFile, options: ReadOptions, most_columns: int | None = None) -> Table:
    """Return a text's cells, with the rate and the unit that the lines above them state.

    Rows may differ in length beyond `most_columns`.
    """
    layout = layout_of(source)
    if layout is None:
        raise (NoTableError if source.first_lines else LoadTrajectoryError)(_why_no_table(source))
    if most_columns and not layout.names:
        layout = replace(layout, width=min(layout.width, most_columns))
    if source.size > limits.MAX_ROWS * SHORTEST_ROW:
        limits.check_rows(_count_lines(source) - len(layout.remarks))
    remarks = [line for line in layout.remarks if line != layout.header_line or line[:1] == "#"]
    notes: list[str] = []
    if layout.title:
        notes.append(f"Skipped the text above the table, beginning {quoted(layout.title)}.")
    return Table(
        names=layout.names,
        width=max(layout.width, len(layout.names)),
        batches=partial(_batches, source, layout, notes),
        line_word=source.line_word,
        fps=_stated_unless_overruled(stated_rate, remarks, options.fps),
        unit=_stated_unless_overruled(stated_unit, remarks, options.unit),
        notes=notes,
        text_columns=layout.text_columns,
        known_gaps=re.fullmatch(OWN_HEADERS, "\n".join(layout.remarks)) is not None,
    )


def _stated_unless_overruled(
    find: Callable[[list[str]], Any], remarks: list[str], option: object
) -> Any:
    """Return what the remarks state, or None if they conflict and an option settles it."""
    try:
        return find(remarks)
    except LoadTrajectoryError:
        if option is None:
            raise
        return None


def _why_no_table(source: SourceFile) -> str:
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        return "is an old or password-protected Excel file; save it as plain .xlsx or CSV"
    if re.match(rb"\x80[\x02-\x05]", source.head):
        return "is a Python pickle, which is unsafe to open; save it as CSV or a plain .npy"
    if not source.first_lines:
        return "is not a trajectory file in any known format: it is binary"
    text = [line.strip() for line in source.first_lines if line.strip()]
    if not (content := [line for line in text if not line.startswith(COMMENT_MARKS)]):
        return "has no rows of data" if text else "is empty"
    return (
        "is not a trajectory file in any known format: no rows of id, frame, x and y "
        f"follow {quoted(content[0])}"
    )


def _count_lines(source: SourceFile) -> int:
    with source.path.open("rb") as file:
        return sum(block.count(b"\n") for block in iter(partial(file.read, 2**22), b""))


def _blocks(source: SourceFile, skip: int) -> Iterator[tuple[str, bool]]:
    """Yield blocks of whole lines, each with whether it is the last."""
    with source.open_text() as file:
        for _ in range(skip):
            file.readline()
        ahead = file.read(BLOCK_CHARACTERS)
        while block := ahead:
            block += file.readline(limits.MAX_LINE_LENGTH + 1)
            # A quoted cell may run over several lines.
            quotes = block.count('"')
            for _ in range(LINES_IN_A_CELL if quotes % 2 else 0):
                block += (line := file.readline(limits.MAX_LINE_LENGTH + 1))
                if line.count('"') % 2:
                    break
            ahead = file.read(BLOCK_CHARACTERS)
            yield block, not ahead.strip()


def _batches(
    source: SourceFile, layout: TextLayout, notes: list[str], indices: list[int]
) -> Iterator[Batch]:
    first = len(layout.remarks) + 1
    short_rows, first_short = 0, 0
    full_width = min(layout.width, len(layout.names) or layout.width)
    for block, is_last in _blocks(source, len(layout.remarks)):
        lines = pc.split_pattern(pa.array([block]), "\n").flatten()
        limits.check_line(pc.max(pc.binary_length(lines)).as_py())
        numbers = np.arange(first, first + len(lines))
        first += len(lines) - 1
        wanted = _holds_data(lines, block, layout)
        if is_last and wanted.any() and _is_totals(lines, last := np.flatnonzero(wanted)[-1]):
            notes.append(f"Left out the totals at {source.line_word} {numbers[last]}.")
            wanted[last] = False
        if not wanted.any():
            continue
        rows, numbers, in_quotes = _split(lines.filter(wanted), numbers[wanted], block, layout)
        widths = pc.list_value_length(rows).to_numpy()
        if numbers[-1] == first:
            if widths[-1] < layout.width:
                raise LoadTrajectoryError(f"is cut off: its last line, {first}, ends within a row")
            notes.append("The last line has no line end; check that the file was not cut off.")
        _refuse_long_rows(rows, widths, numbers, layout, source.line_word)
        # With spaces for separators, there is no telling which cell of a short row is missing.
        needed = full_width if layout.delimiter == WHITESPACE else 0
        if (short := widths < max(needed, max(indices) + 1 if needed else 2)).any():
            short_rows, first_short = short_rows + short.sum(), first_short or numbers[short][0]
            rows, numbers, widths = rows.filter(~short), numbers[~short], widths[~short]
        if len(rows):
            columns = _columns(rows, widths, indices)
            yield _unquoted(columns, block) if in_quotes else columns, numbers
    if short_rows:
        notes.append(
            f"Left out {counted(short_rows, 'row')} with too few cells, "
            f"the first at {source.line_word} {first_short}."
        )


def _holds_data(lines: pa.Array, block: str, layout: TextLayout) -> np.ndarray:
    """Flag the lines that are not empty, comments, or the header over again."""
    bare = pc.ascii_trim(lines, ' \t,;|"\x1a')
    idle = pc.equal(bare, "")
    for mark in COMMENT_MARKS:
        if mark[0] in block:
            idle = pc.or_(idle, pc.starts_with(pc.ascii_ltrim(lines, ' "'), mark))
    if "#" in block:
        idle = pc.and_not(idle, pc.match_substring_regex(lines, ERROR_CELL))
    if layout.header_line:
        idle = pc.or_(idle, pc.equal(lines, layout.header_line))
    # A lone quote closes a cell that began on an earlier line.
    closes_a_cell = pc.equal(lines, '"')
    return pc.or_(pc.invert(idle), closes_a_cell).to_numpy(zero_copy_only=False, writable=True)


def _is_totals(lines: pa.Array, last: int) -> bool:
    """Return whether the last line sums up, and is not the last of a person called "Mean"."""
    is_labelled = matches(lines[last : last + 1], TOTALS).true_count == 1
    return is_labelled and matches(lines[:last], TOTALS).true_count == 0


def _split(
    lines: pa.Array, numbers: np.ndarray, block: str, layout: TextLayout
) -> tuple[pa.Array, np.ndarray, bool]:
    """Return the rows' cells, their line numbers, and whether cells may still be in quotes."""
    if layout.delimiter == WHITESPACE:
        rows = pc.ascii_split_whitespace(lines := pc.ascii_trim_whitespace(lines))
    else:
        rows = pc.split_pattern(lines, layout.delimiter)
    if '"' not in block or not pc.any(matches(rows.flatten(), r'\s*"([^"]|"")*')).as_py():
        return rows, numbers, '"' in block
    # A quoted cell was cut in two, so this block takes the slower parser that knows quoting.
    if layout.delimiter == WHITESPACE:
        lines = pc.replace_substring(lines, "\t", " ")
    reader = csv.reader(
        lines.to_pylist(), delimiter=layout.delimiter, skipinitialspace=True, strict=True
    )
    parsed, ends = [], [0]
    try:
        for cells in reader:
            parsed.append(cells)
            ends.append(reader.line_num)
    except csv.Error:
        raise LoadTrajectoryError(
            f"line {numbers[ends[-1]]}: a quotation mark is not closed; is the file cut off?"
        ) from None
    return pa.array(parsed, pa.list_(pa.string())), numbers[ends[:-1]], False


def _refuse_long_rows(
    rows: pa.Array, widths: np.ndarray, numbers: np.ndarray, layout: TextLayout, line_word: str
) -> None:
    """Raise if a row has too many cells, since a stray separator shifts the columns after it."""
    named_in_full = layout.names and not layout.header_line.lstrip().startswith(COMMENT_MARKS)
    if layout.delimiter == WHITESPACE and not named_in_full:
        return
    width = len(layout.names) if named_in_full else layout.width
    if widths.max() <= width:
        return
    surplus = pc.list_slice(rows, width)
    filled = pc.not_equal(pc.ascii_trim(surplus.flatten(), ' \t"'), "")
    if pc.any(filled).as_py():
        row = pc.list_parent_indices(surplus).filter(filled)[0].as_py()
        raise LoadTrajectoryError(
            f"{line_word} {numbers[row]} has {widths[row]} cells, but the table has {width} "
            "columns; a cell that holds the separator must be in quotes"
        )


def _columns(rows: pa.Array, widths: np.ndarray, indices: list[int]) -> list[pa.Array]:
    cells, starts = rows.flatten(), np.cumsum(widths) - widths
    columns = (cells.take(pa.array(starts + index, mask=widths <= index)) for index in indices)
    return [pc.ascii_trim(column, " \t") for column in columns]


def _unquoted(columns: list[pa.Array], block: str) -> list[pa.Array]:
    """Return the cells without their quotes, within which a doubled quote stands for one."""
    if '""' not in block:
        return [pc.ascii_trim(cells, ' \t"') for cells in columns]
    return [*map(_with_single_quotes, columns)]


def _with_single_quotes(cells: pa.Array) -> pa.Array:
    plain = pc.ascii_trim(cells, ' \t"')
    if not (doubled := pc.match_substring(cells, '""')).true_count:
        return plain
    inner = pc.replace_substring_regex(cells, r'^"\s*(.*?)\s*"$', r"\1")
    return pc.if_else(doubled, pc.replace_substring(inner, '""', '"'), plain)
