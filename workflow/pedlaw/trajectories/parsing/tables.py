"""Read the chosen columns and rows of any `Table` into a recording."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pedlaw.support.errors import EmptySelectionError, LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.batches import BATCH_ROWS, Batch, Table, numbered, wide_to_long
from pedlaw.trajectories.parsing.boxes import with_box_positions
from pedlaw.trajectories.parsing.cells import (
    ColumnCells,
    IdEncoder,
    clock_to_seconds,
    holds_clock_times,
    numbers_if_any,
    to_numbers,
)
from pedlaw.trajectories.parsing.columns import Column, choose_columns, find_column, guess_order
from pedlaw.trajectories.parsing.headers import people_named, read_heading, roles_named
from pedlaw.trajectories.parsing.selection import RowSelection, scene_columns
from pedlaw.trajectories.recording import RawRecording, SceneColumn
from pedlaw.trajectories.units import FRAMES, PIXELS, UNITS_PER_METRE, unit_named
from pedlaw.trajectories.wording import listed, quoted

# Formats written for the first release import all of these from here.
__all__ = ["BATCH_ROWS", "Batch", "Table", "numbered", "read_table"]

BATCHES_TO_GUESS_FROM = 3
AXIS_FOR_AXIS = re.compile(r"[xy]=[xyz]", re.IGNORECASE)


def read_table(
    table: Table, options: ReadOptions, usual_columns: Sequence[str] = ()
) -> RawRecording:
    """Read the columns that `--columns` names, else `usual_columns`, else the table's own."""
    limits.check_columns(table.width)
    entries = _entries(options.columns, usual_columns)
    _require(table, [entry for entry in entries if entry not in options.columns])
    try:
        table, chosen = _choose(table, options, entries)
    except LoadTrajectoryError:
        if (
            options.several_files
            and RowSelection(table, replace(options, where=()), set()).no_walkers
        ):
            raise EmptySelectionError("has no pedestrians") from None
        raise
    recording = _read_by_either_clock(table, chosen, options)
    recording.fps = table.fps if recording.fps is None else recording.fps
    recording.known_gaps = table.known_gaps
    recording.unit = _length_unit(chosen, options) or recording.unit or table.unit
    return recording


def _require(table: Table, usual_columns: Sequence[str]) -> None:
    """Refuse a table that lacks one of its format's own columns, without blaming `--columns`."""
    for role, _, name in (entry.partition("=") for entry in usual_columns if "=" in entry):
        try:
            find_column(table.names, table.width, name, "")
        except LoadTrajectoryError:
            raise LoadTrajectoryError(
                f"has no column {quoted(name)}, where this format keeps {role}; "
                f"export that too, or choose among {listed(table.names)} with --columns"
            ) from None


def _read_by_either_clock(
    table: Table, chosen: dict[str, Column], options: ReadOptions
) -> RawRecording:
    """Read the rows. Of frames and times, one that cannot be read can be done without."""
    try:
        return _read_rows(table, chosen, options)
    except LoadTrajectoryError as error:
        for clock in ("time", "frame") if {"time", "frame"} <= chosen.keys() else ():
            with suppress(LoadTrajectoryError):
                others = {role: column for role, column in chosen.items() if role != clock}
                recording = _read_rows(table, others, options)
                recording.notes.append(
                    f"The {clock} column could not be read, and was ignored ({error})."
                )
                return recording
        raise


def _choose(
    table: Table, options: ReadOptions, entries: Sequence[str]
) -> tuple[Table, dict[str, Column]]:
    """Return the table with a row for each position, and the column of each role."""
    table, entries = with_box_positions(table, options, entries)
    # In a wide table, "y=z" speaks of everybody's columns.
    given = roles_named([e.partition("=")[0] for e in entries if not AXIS_FOR_AXIS.fullmatch(e)])
    if given <= {"frame", "time"} and (people := people_named(table.names)):
        table = wide_to_long(table, people, has_clock=bool(given))
    if not entries and not table.names:
        entries = guess_order(_sample(table))
        table.notes.append(
            f"There is no header; the columns were taken as {', '.join(entries)}, "
            "which gives continuous tracks."
        )
    in_order = bool(entries) and not any("=" in entry for entry in entries)
    names = [] if in_order and table.names_from_format else table.names
    chosen = choose_columns(names, table.width, entries, table.notes, not options.several_files)
    if "time" in chosen and chosen["time"].unit == FRAMES:
        chosen.setdefault("frame", chosen.pop("time"))
    if in_order and not table.names and not {*entries} <= {*chosen, "_"}:
        # So that "class" or "run" in --columns counts as it would in a header.
        table = replace(table, names=list(entries[: table.width]), names_from_format=True)
    return table, chosen | _third_coordinate(table, chosen)


def _third_coordinate(table: Table, chosen: dict[str, Column]) -> dict[str, Column]:
    """Return the column of z, or of the axis that z has replaced, if it has the unit of x."""
    taken = {column.index for column in chosen.values()}
    headings = dict(enumerate(map(read_heading, table.names)))
    used = {headings[index].role for index in taken & headings.keys()}
    for index, heading in headings.items():
        spare = heading.role in ({"x", "y"} - used if "z" in used else {"z"})
        if spare and index not in taken and heading.unit in (None, chosen["x"].unit):
            return {"z": Column(index)}
    return {}


def _entries(given: Sequence[str], usual: Sequence[str]) -> Sequence[str]:
    """Return the columns to read: names amend the format's usual ones, an order replaces them."""
    if not given or not all("=" in entry for entry in (*given, *usual)):
        return given or usual
    roles = {re.split(r"\W", entry.replace("frame", "time"))[0] for entry in given}
    return [*given, *(entry for entry in usual if re.split(r"\W", entry)[0] not in roles)]


def _sample(table: Table) -> list[ColumnCells]:
    batches = list(islice(table.cells(range(table.width)), BATCHES_TO_GUESS_FROM))
    if not batches:
        raise LoadTrajectoryError("has no rows of data")
    lines = np.concatenate([cells[0].lines for cells in batches])
    return [
        replace(first, values=pa.concat_arrays([cells[i].values for cells in batches]), lines=lines)
        for i, first in batches[0].items()
    ]


def _length_unit(chosen: dict[str, Column], options: ReadOptions) -> str | None:
    units = sorted({unit for axis in "xy" if (unit := chosen[axis].unit)})
    if len(units) > 1 and options.unit is None:
        raise LoadTrajectoryError(
            f"x and y are in different units, {' and '.join(map(quoted, units))}; "
            "if that is a slip, give the true one with --unit"
        )
    return units[0] if units else None


def _read_rows(table: Table, chosen: dict[str, Column], options: ReadOptions) -> RawRecording:
    taken = {column.index for column in chosen.values()}
    selection, scenes = RowSelection(table, options, taken), scene_columns(table, options, chosen)
    if options.by is not None:
        by = find_column(table.names, table.width, options.by, "--by")
        scenes = [*(index for index in scenes if index != by), by]
    if isinstance(options.labels, str):
        option = "--labels names no file"
        chosen = chosen | {
            "label": Column(find_column(table.names, table.width, options.labels, option))
        }
        taken = taken | {chosen["label"].index}
    wanted = [*sorted(taken), *scenes, *(rule.index for rule in selection.filters)]
    store, rows = _RecordingBuilder(chosen, scenes), 0
    for cells in table.cells(wanted):
        limits.check_rows(rows := rows + len(cells[wanted[0]].lines))
        store.add(selection.keep(cells))
    selection.report(store.rows)
    if store.rows == 0:
        raise LoadTrajectoryError("has no rows of data")
    recording = store.recording(table)
    recording.no_walkers = selection.no_walkers
    return recording


class _RecordingBuilder:
    """Takes batches with `add`, and gives them up with `recording`."""

    def __init__(self, chosen: dict[str, Column], scene_columns: list[int]) -> None:
        self.chosen, self.scene_columns, self.rows = chosen, scene_columns, 0
        # A bytearray grows in place, where joining the batches at the end would hold them twice.
        self.columns: dict[str, bytearray] = defaultdict(bytearray)
        self.people = IdEncoder()
        self.scenes: dict[tuple[str, ...], int] = {}
        self.rates: dict[int, set[float]] = defaultdict(set)
        self.units: set[str] = set()
        self.labels: dict[str, int] = {}
        self.time_unit = chosen["time"].unit if "time" in chosen else None

    def add(self, batch: dict[int, ColumnCells]) -> None:
        if len(lines := batch[self.chosen["x"].index].lines) == 0:
            return
        self.rows += len(lines)
        self.columns["line"] += lines.astype(np.uint32).data
        scenes = np.zeros(len(lines), np.int32)
        if self.scene_columns:
            scenes = self._scene_codes([batch[index] for index in self.scene_columns])
            self.columns["scene"] += scenes.data
        for role, column in self.chosen.items():
            cells = replace(batch[column.index], name=role)
            if role == "id":
                self.columns[role] += self.people.encode(cells).data
            elif role == "z":
                self.columns[role] += numbers_if_any(cells).data
            elif role == "label":
                names, rows = cells.distinct()
                codes = [self.labels.setdefault(n, len(self.labels)) for n in names.to_pylist()]
                self.columns[role] += np.array(codes, np.int32)[rows].data
            elif role == "unit":
                self.units |= _stated_units(cells)
            elif role == "fps":
                for pair in pd.unique(scenes + 1j * to_numbers(cells)):
                    if np.isfinite(pair):
                        self.rates[int(pair.real)].add(float(pair.imag))
            elif role == "time" and holds_clock_times(cells):
                self.columns[role] += clock_to_seconds(cells).data
                self.time_unit = "s"
            else:
                self.columns[role] += to_numbers(cells).data

    def _scene_codes(self, columns: list[ColumnCells]) -> np.ndarray:
        distinct = [column.distinct() for column in columns]
        codes, combinations = pd.MultiIndex.from_arrays([rows for _, rows in distinct]).factorize()
        labels = [values.to_pylist() for values, _ in distinct]
        names = (tuple(map(list.__getitem__, labels, indices)) for indices in combinations)
        known = [self.scenes.setdefault(name, len(self.scenes)) for name in names]
        return np.array(known, np.int32)[codes]

    def recording(self, table: Table) -> RawRecording:
        def floats(role: str) -> Any:
            return np.frombuffer(self.columns.pop(role)) if role in self.columns else None

        recording = RawRecording(
            person=np.frombuffer(self.columns.pop("id", bytearray(8 * self.rows)), np.int64),
            line=np.frombuffer(self.columns.pop("line"), np.uint32),
            x=floats("x"),
            y=floats("y"),
            z=floats("z"),
            frame=floats("frame"),
            time=floats("time"),
            line_word=table.line_word,
            unit=_only(self.units, "unit"),
            time_unit=self.time_unit,
            anonymous="id" not in self.chosen,
            id_column=self._option_name(table, "id"),
            z_column=self._option_name(table, "z"),
            notes=table.notes,
        )
        if "label" in self.chosen:
            codes = np.frombuffer(self.columns.pop("label"), np.int32)
            recording.label_cells = pd.Categorical.from_codes(codes, pd.Index(list(self.labels)))
        if self.scene_columns:
            names = [table.name_of(index) for index in self.scene_columns]
            recording.scenes = SceneColumn(
                column=listed(names),
                codes=np.frombuffer(self.columns.pop("scene"), np.int32),
                names=[", ".join(map(" ".join, zip(names, s, strict=True))) for s in self.scenes],
                rates={scene: _only(rates, "frame rate") for scene, rates in self.rates.items()},
                cells=list(self.scenes),
            )
        else:
            recording.fps = _only(set().union(*self.rates.values()), "frame rate")
        if not recording.anonymous:
            _assign_ids(recording, self.people)
        return recording

    def _option_name(self, table: Table, role: str) -> str:
        """Return the heading of a role's column without its unit, or else its number."""
        if role not in self.chosen:
            return ""
        index = self.chosen[role].index
        name = "".join(table.names[index : index + 1]).partition("[")[0].strip()
        return name or str(index + 1)


def _stated_units(cells: ColumnCells) -> set[str]:
    words = pc.unique(cells.values).drop_null()[:100].to_pylist() if cells.is_text else []
    return {unit for unit in map(unit_named, words) if unit and unit in (*UNITS_PER_METRE, PIXELS)}


def _only(values: set, what: str) -> Any:
    if len(values) > 1:
        raise LoadTrajectoryError(
            f"its rows state more than one {what}; put each recording in its own file"
        )
    return min(values, default=None)


def _assign_ids(recording: RawRecording, people: IdEncoder) -> None:
    if (nameless := recording.person < 0).all():
        raise LoadTrajectoryError("its id column is empty; choose another with --columns")
    recording.leave_out(nameless, "with no id")
    numbers, recording.names = people.resolve()
    recording.person = numbers[recording.person]
