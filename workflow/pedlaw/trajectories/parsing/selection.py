"""Which rows of a table are read, and which scene each is in: one path for every format."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pedlaw.support.errors import EmptySelectionError
from pedlaw.support.notes import ReadingWarning
from pedlaw.trajectories.options import Condition, ReadOptions, as_number, is_same
from pedlaw.trajectories.parsing.batches import Filter, Table
from pedlaw.trajectories.parsing.cells import ColumnCells
from pedlaw.trajectories.parsing.columns import Column, find_column
from pedlaw.trajectories.wording import bare, counted, listed, quoted

# Names of columns, without case and punctuation.
CLASS_COLUMN = re.compile(
    r"(agent|obj(ect)?|actor|track|target|entity|(road)?user|detection)?"
    r"(class(ification)?|cls|label|type|category|kind|mode)(name|id)?"
)
LOST_COLUMN = re.compile(r"(is)?(lost|outside)")
SCENE_COLUMN = re.compile(
    r"(scene|scenario|run|recording|video|clip|sequence|seq|trial|session|experiment|episode"
    r"|dataset|case|repetition|replicat(e|ion)|floor|storey)(id|no|nr|num|number|index|idx|name)?"
)
# Values in a class column, likewise. Only a word for pedestrians shows what the column is about.
PEDESTRIAN = re.compile(
    r"(type|human)?pedestrians?(adult|child|constructionworker|policeofficer)?"
    r"|peds?|persons?|people|humans?|walk(ers?|ing)?|fu(ß|ss)g(ä|ae)nger"
)
ALSO_WALKS = re.compile(
    r"adults?|child(ren)?|elderly|seniors?|(wo)?m[ae]n"
    r"|(stand|wait|queue?)(ing)?|idle|run(ning|ners?)?|jog(ging|gers?)"
)
VEHICLE = re.compile(
    r"(type)?(cars?|veh(icles?)?|trucks?|bus|truckbus|van|trailer|tram|cart|skater|scooter"
    r"|(motor)?bi(cycles?|kes?|kers?)|(bi|motor|tri)?cycl(es?|ists?))"
)
FLAGS = {"true", "false", "yes", "no"}
MOST_VALUES = 50


class RowSelection:
    """The filters on a table, and a count of what each has left out.

    `taken` are the columns that hold ids, times and positions.
    """

    def __init__(self, table: Table, options: ReadOptions, taken: set[int]) -> None:
        asked = [_where_filter(table, condition) for condition in options.where]
        overruled = {rule.index for rule in asked}
        self.table, self.conditions, self.no_walkers = table, options.where, False
        usual = [*table.filters, *_lost(table, taken)]
        if not table.filters:
            usual[:0] = self._pedestrians(_class_columns(table, taken), overruled)
        self.filters = [*asked, *(rule for rule in usual if rule.index not in overruled)]
        self._left_out: list[Counter[str]] = [Counter() for _ in self.filters]
        self._unseen = [set(c.values if c.sign == "=" else ()) for c in options.where]

    def keep(self, cells: dict[int, ColumnCells]) -> dict[int, ColumnCells]:
        """Return the rows of a batch that pass every filter."""
        if not self.filters:
            return cells
        kept = np.ones(len(cells[self.filters[0].index].lines), dtype=bool)
        for number, rule in enumerate(self.filters):
            distinct, codes = cells[rule.index].distinct()
            labels = distinct.to_pylist()
            passes = np.array([rule.keeps(label) for label in labels], dtype=bool)
            counts = np.bincount(codes[kept], minlength=len(labels)) * ~passes
            tally = self._left_out[number]
            for code in np.flatnonzero(counts):
                tally[labels[code] if len(tally) < MOST_VALUES else "…"] += int(counts[code])
            kept &= passes[codes]
            if number < len(self._unseen):
                unseen = self._unseen[number]
                unseen -= {v for v in unseen if any(is_same(label, v) for label in labels)}
        return {
            index: replace(column, values=column.values.filter(kept), lines=column.lines[kept])
            for index, column in cells.items()
        }

    def report(self, rows_kept: int) -> None:
        """Note what was left out, or refuse if that was everything."""
        reasons = [
            f"{counted(tally.total(), 'row')} {rule.why}"
            + f" ({listed((label for label, _ in tally.most_common()), 6)})" * rule.lists
            for rule, tally in zip(self.filters, self._left_out, strict=True)
            if tally
        ]
        if reasons and not rows_kept:
            raise EmptySelectionError(f"has only {' and '.join(reasons)}; choose rows with --where")
        self.table.notes.extend(f"Left out {reason}." for reason in reasons)
        self.table.notes.extend(
            f"No row has {listed(sorted(unseen))} in the column {quoted(condition.column)}."
            for condition, unseen in zip(self.conditions, self._unseen, strict=True)
            if unseen
        )

    def _pedestrians(self, classes: list[int], overruled: set[int]) -> list[Filter]:
        """Return a filter on the first column that calls somebody a pedestrian."""
        seen: dict[int, set[str]] = {index: set() for index in classes}
        for cells in self.table.cells(classes) if classes else ():
            for index, column in cells.items():
                labels = set(column.distinct()[0].to_pylist() if column.is_plain else [])
                if any(PEDESTRIAN.fullmatch(bare(label)) for label in labels):
                    why = f"whose {quoted(column.name)} is not a pedestrian's"
                    return [Filter(index, _is_on_foot, why, lists=True)]
                seen[index] |= set(sorted(labels - {""})[: MOST_VALUES - len(seen[index])])
        for index, labels in seen.items() if overruled.isdisjoint(classes) else ():
            vehicles = [VEHICLE.fullmatch(bare(label)) for label in labels]
            self.no_walkers |= bool(labels) and all(vehicles)
            unknown = len(labels) > 1 and not all(map(_is_on_foot, labels)) and self.table.names
            if any(vehicles) or unknown:
                note = (
                    f"The column {quoted(self.table.name_of(index))} has no word for pedestrians, "
                    f"so all of {listed(sorted(labels), 6)} were read; --where chooses among them."
                )
                self.table.notes.append(ReadingWarning(note) if any(vehicles) else note)
        return []


def scene_columns(table: Table, options: ReadOptions, chosen: dict[str, Column]) -> list[int]:
    """Return the columns that `--scene` names, or else those that seem to separate scenes."""
    if options.scene is not None:
        return [find_column(table.names, table.width, name, "--scene") for name in options.scene]
    if not (likely := _named(table, SCENE_COLUMN, [column.index for column in chosen.values()])):
        return []
    ids = [chosen["id"].index] if "id" in chosen else []
    if (first := next(table.cells([*likely, *ids]), None)) is None:
        return []
    person = first[ids[0]].distinct()[1] if ids else np.zeros(1, int)
    return [index for index in likely if _separates_scenes(first[index], person)]


def _separates_scenes(column: ColumnCells, person: np.ndarray) -> bool:
    """Return whether the column separates scenes.

    A column "run" may instead say who runs, and a column "sequence" may number rows or frames.
    """
    if not column.is_plain:
        return False
    labels, codes = column.distinct()
    tracks = len(np.unique(person.astype(np.int64) * len(labels) + codes))
    counts_rows = tracks > max(0.9 * len(codes), 2 * len(np.unique(person)))
    return not counts_rows and not FLAGS & {label.lower() for label in labels[:3].to_pylist()}


def _named(table: Table, pattern: re.Pattern[str], taken: Iterable[int]) -> list[int]:
    found = [index for index, name in enumerate(table.names) if pattern.fullmatch(bare(name[:50]))]
    return [index for index in found if index not in taken]


def _where_filter(table: Table, condition: Condition) -> Filter:
    index = find_column(table.names, table.width, condition.column, "--where")
    return Filter(index, condition.holds, f"that fail --where {condition}", condition.sign == "=")


def _class_columns(table: Table, taken: set[int]) -> list[int]:
    unnamed = [index for index in table.text_columns if not table.names or table.names_from_format]
    return [
        i for i in dict.fromkeys([*_named(table, CLASS_COLUMN, ()), *unnamed]) if i not in taken
    ]


def _is_on_foot(label: str) -> bool:
    return bool(PEDESTRIAN.fullmatch(bare(label)) or ALSO_WALKS.fullmatch(bare(label)))


def _lost(table: Table, taken: set[int]) -> list[Filter]:
    return [
        Filter(index, _is_unset, f"marked as {bare(table.names[index]).removeprefix('is')}")
        for index in _named(table, LOST_COLUMN, taken)
    ]


def _is_unset(flag: str) -> bool:
    return flag.lower() not in ("true", "yes") and as_number(flag) != 1
