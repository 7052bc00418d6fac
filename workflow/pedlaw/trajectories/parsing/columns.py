"""Decide which column holds what: by `--columns`, the format, the header or else the content."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.parsing.cells import ColumnCells, holds_clock_times, to_numbers
from pedlaw.trajectories.parsing.headers import read_heading
from pedlaw.trajectories.wording import listed, quoted

ROLES = ("id", "frame", "time", "x", "y")
EXAMPLES = "--columns id,frame,x,y (in order; _ skips one) or --columns id=Person,time=Clock"
ID_FIRST, FRAME_FIRST = ("id", "frame", "x", "y"), ("frame", "id", "x", "y")
# Tracks read the wrong way round hop between people, in steps this many times as long.
CLEAR_RATIO = 2.0


@dataclass(frozen=True)
class Column:
    index: int
    unit: str | None = None


def choose_columns(
    names: list[str], width: int, entries: Sequence[str], notes: list[str], needs_id: bool = True
) -> dict[str, Column]:
    """Return the column of each role, by the `entries` of `--columns` and then by the header."""
    if not entries:
        chosen = _from_header(names, {}, notes)
    elif any("=" in entry for entry in entries):
        chosen = _from_header(names, _by_name(names, width, entries), notes)
    else:
        chosen = _by_position(names, width, entries, notes, needs_id)
    if lacking := _lacking(chosen, needs_id):
        raise LoadTrajectoryError(
            f"has no column for {lacking}{f' among {listed(names)}' if names else ''}; "
            f"name the columns, as in {EXAMPLES}"
            + ", or give the folder if each file is one person"
            * (lacking == "id")
        )
    return chosen


def _lacking(chosen: dict[str, Column], needs_id: bool) -> str:
    lacking = [role for role in ("id",) * needs_id + ("x", "y") if role not in chosen]
    if "frame" not in chosen and "time" not in chosen:
        lacking.append("frame or time")
    return ", ".join(lacking)


def _from_header(names: list[str], given: dict[str, Column], notes: list[str]) -> dict[str, Column]:
    headings = [read_heading(name) for name in names]
    settled = set(given) | ({"frame", "time"} if {"frame", "time"} & set(given) else set())
    taken = {column.index for column in given.values()}
    chosen = dict(given)
    for role in (*ROLES, "fps", "unit"):
        rivals = sorted(
            (heading.rank, index)
            for index, heading in enumerate(headings)
            if heading.role == role and index not in taken
        )
        if role in settled or not rivals:
            continue
        best = rivals[0][1]
        if len(rivals) > 1 and rivals[1][0] == rivals[0][0]:
            raise LoadTrajectoryError(
                f"both {quoted(names[best])} and {quoted(names[rivals[1][1]])} could be {role}; "
                f"choose by name or number, as in --columns {role}={best + 1}"
            )
        chosen[role] = Column(best, headings[best].unit)
    renamed = [
        f"{quoted(names[chosen[role].index])} as {role}"
        for role in ROLES
        if role in chosen.keys() - given.keys()
        and not names[chosen[role].index].lower().startswith(role)
    ]
    if renamed:
        notes.append(f"Took {', '.join(renamed)}.")
    return chosen


def _by_name(names: list[str], width: int, entries: Sequence[str]) -> dict[str, Column]:
    chosen: dict[str, Column] = {}
    for entry in filter(None, entries):
        key, equals, name = entry.partition("=")
        heading = read_heading(key)
        if heading.role not in ROLES or heading.role in chosen:
            raise LoadTrajectoryError(
                f"--columns: {quoted(entry)} must be ROLE=NAME, with each of "
                f"{', '.join(ROLES)} at most once"
            )
        index = find_column(names, width, name.strip() if equals else key, "--columns")
        if any(column.index == index for column in chosen.values()):
            raise LoadTrajectoryError(f"--columns: {quoted(entry)} uses a column twice")
        chosen[heading.role] = Column(index, heading.unit or _unit_of(names, index))
    return chosen


def find_column(names: list[str], width: int, wanted: str, option: str) -> int:
    """Return the index of the column that an option names, or numbers from 1."""
    for spell in (str.strip, str.casefold, lambda name: name.split("[")[0].strip().casefold()):
        found = [index for index, name in enumerate(names) if spell(name) == spell(wanted)]
        if found:
            return found[0]
    if wanted in map(str, range(1, width + 1)):
        return int(wanted) - 1
    known = listed(names) or f"numbers 1 to {width}, as it has no header"
    raise LoadTrajectoryError(f"{option}: there is no column {quoted(wanted)}; it has {known}")


def _by_position(
    names: list[str], width: int, entries: Sequence[str], notes: list[str], needs_id: bool
) -> dict[str, Column]:
    chosen: dict[str, Column] = {}
    for index, heading in enumerate(map(read_heading, entries)):
        if heading.role in chosen:
            raise LoadTrajectoryError(f"--columns names {heading.role} twice; _ skips a column")
        if heading.role in ROLES:
            chosen[heading.role] = Column(index, heading.unit or _unit_of(names, index))
    if lacking := _lacking(chosen, needs_id):
        raise LoadTrajectoryError(f"--columns lacks {lacking}; write it as in {EXAMPLES}")
    if (needed := 1 + max(column.index for column in chosen.values())) > width:
        raise LoadTrajectoryError(
            f"has {width} columns, where {needed} are needed; check --columns"
        )
    in_header = [read_heading(name).role for name in names]
    misplaced = any(
        in_header[column.index : column.index + 1] != [r] for r, column in chosen.items()
    )
    if misplaced and all(in_header.count(role) == 1 for role in chosen):
        notes.append(
            "The header has the columns in another order than --columns, and was followed; "
            "--columns id=1,frame=2 overrules a wrong header."
        )
        chosen = {
            role: Column(index := in_header.index(role), _unit_of(names, index)) for role in chosen
        }
    return chosen | {
        role: Column(in_header.index(role)) for role in ("fps", "unit") if role in in_header
    }


def _unit_of(names: list[str], index: int) -> str | None:
    return read_heading(names[index]).unit if index < len(names) else None


class UnknownColumnOrderError(LoadTrajectoryError):
    """A table has no header, and its content does not show which column is which."""


def guess_order(columns: Sequence[ColumnCells]) -> tuple[str, ...]:
    """Choose `id frame x y` or `frame id x y` by which gives continuous tracks."""
    if len(columns) < 4:
        raise LoadTrajectoryError(
            f"has only {len(columns)} columns, but needs id, frame or time, x and y"
        )
    if len(columns) > 5 or any(map(holds_clock_times, columns[:4])):
        raise _undecided(f"its {len(columns)} columns are not id, frame, x, y and perhaps z")
    first, second = map(_numbers_unless_names, columns[:2])
    x, y = map(to_numbers, columns[2:4])
    fifth = _numbers_unless_names(columns[4]) if len(columns) == 5 else None
    # Three columns of whole numbers and then two of fractions: x and y are more likely the last.
    if fifth is not None and _is_whole(x) and not _is_whole(y) and len(np.unique(fifth % 1)) > 2:
        raise _undecided("it is unclear which columns are x and y")
    if not all(_is_whole(column) for column in (first, second) if column is not None):
        raise _undecided("its first two columns are not both whole numbers")
    if first is None or second is None:
        return ID_FIRST if first is None else FRAME_FIRST

    known = np.isfinite(first + second + x + y)
    first, second, points = first[known], second[known], (x + 1j * y)[known]
    id_first, frame_first = _usual_step(first, second, points), _usual_step(second, first, points)
    if id_first * CLEAR_RATIO < frame_first:
        return ID_FIRST
    if frame_first * CLEAR_RATIO < id_first:
        return FRAME_FIRST
    raise _undecided("its tracks do not show whether id or frame comes first")


def _undecided(reason: str) -> UnknownColumnOrderError:
    return UnknownColumnOrderError(
        f"has no header, and {reason}; give their order, as in --columns id,frame,x,y "
        "or --columns time,id,x,_,y"
    )


def _numbers_unless_names(cells: ColumnCells) -> np.ndarray | None:
    try:
        return to_numbers(cells)
    except LoadTrajectoryError:
        return None


def _is_whole(numbers: np.ndarray) -> bool:
    return not (numbers % 1 > 0).any()


def _usual_step(person: np.ndarray, frame: np.ndarray, points: np.ndarray) -> float:
    order = np.lexsort((frame, person))
    successive = (np.diff(person[order]) == 0) & (np.diff(frame[order]) > 0)
    steps = np.abs(np.diff(points[order]))[successive]
    if len(steps) == 0:
        # No track has two rows. Stand in with the distance between two rows taken at random.
        return float(np.abs(points - points.mean()).mean() * 1.4) if len(points) else 0.0
    return float(np.minimum(steps, np.quantile(steps, 0.9, method="lower")).mean())
