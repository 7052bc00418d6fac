"""MOTChallenge: a box in pixels, a confidence, and then a world position or a class.

World positions are read if the file has them, and -1 there means none. Boxes are ignored if their
class is no pedestrian's, or if their confidence is 0 where other rows have one.
"""

from dataclasses import replace

import numpy as np

from pedlaw.trajectories.formats import Format, RawRecording, SourceFile
from pedlaw.trajectories.options import ReadOptions, as_number
from pedlaw.trajectories.parsing.batches import Filter, Table, named, with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells, numbers_if_any, to_numbers
from pedlaw.trajectories.parsing.layout import first_numbers, header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table
from pedlaw.trajectories.wording import bare

TITLE = "MOTChallenge boxes"
BOX = ["frame", "id", "left", "top", "width", "height"]
CONFIDENCE, CLASS, WORLD = 6, 7, (7, 8)
# Ground truth since MOT16 has nine columns, and classes from 1, a pedestrian, to 13.
LAST_NAMES = {9: ["confidence", "class", "visibility"], 10: ["confidence", "wx", "wy", "wz"]}
UNKNOWN, PEDESTRIAN, LAST_CLASS = -1, 1, 13
# Trackers that were trained on COCO count its 80 classes from 0, a person.
COCO_PERSON, COCO_CLASSES = 0, 80


def _resembles(source: SourceFile) -> bool:
    rows = first_numbers(source)
    if not len(BOX) <= rows.shape[1] <= 10:
        return False
    return bool((rows[:, 4:6] > 1).all() and not (rows[:, :2] % 1).any())


def _recognises(source: SourceFile) -> bool:
    if header := header_of(source):
        return list(map(bare, header[2:4])) == ["bbleft", "bbtop"] and len(header) <= 10
    if not _resembles(source) or (rows := first_numbers(source)).shape[1] not in LAST_NAMES:
        return False
    if (rows[:, 7:] == UNKNOWN).all():
        return True
    upright = np.median(rows[:, 5] / rows[:, 4]) > 1 and np.median(rows[:, 5]) >= 10
    if rows.shape[1] == 9:
        flagged = np.isin(rows[:, 6], (0, 1)) & np.isin(rows[:, 7], range(1, LAST_CLASS + 1))
        return bool(flagged.all() and (abs(rows[:, 8]) <= 1).all() and np.median(rows[:, 5]) >= 10)
    return bool(upright and (abs(rows[:, 6]) <= 1).all() and np.isin(rows[:, 9], (0, -1)).all())


def _world(own: ColumnCells, other: ColumnCells) -> np.ndarray:
    values = to_numbers(own)
    return np.where((values == UNKNOWN) & (to_numbers(other) == UNKNOWN), np.nan, values)


def _on_ground(table: Table, options: ReadOptions) -> bool:
    """Return whether to read world positions: all rows have one, or some and no mapping is set."""
    for cells in table.cells(WORLD) if table.names[WORLD[0] :][:1] == ["wx"] else ():
        x, y = (to_numbers(cells[index]) for index in WORLD)
        # Some trackers write zeros, or a class and -1, where they have no position.
        placed = np.isfinite(x + y) & (x != UNKNOWN) & (y != UNKNOWN) & ((x != 0) | (y != 0))
        if options.mapping:
            return bool(placed.mean() > 0.99)
        if placed.any():
            return True
    return False


def _first_rows(table: Table) -> np.ndarray:
    """Return the confidence and the two columns after it, in the first batch of rows."""
    wanted = range(CONFIDENCE, min(table.width, CONFIDENCE + 3))
    for cells in table.cells(wanted) if wanted else ():
        rows = np.full((3, len(cells[CONFIDENCE].lines)), np.nan)
        rows[: len(wanted)] = [numbers_if_any(cells[index]) for index in wanted]
        return rows
    return np.empty((3, 0))


def _last_names(width: int, first_rows: np.ndarray) -> list[str]:
    """Return the names after the box. Eight or ten columns may hold a class, as nine do."""
    _, classes, visibility = first_rows
    labelled = np.isin(classes, range(UNKNOWN, COCO_CLASSES + 1)) & ~(abs(visibility) > 1)
    if labelled.all() and (classes > 0).any():
        return LAST_NAMES[9][: width - len(BOX)]
    return LAST_NAMES.get(min(width, 10), ["confidence"][: max(0, width - len(BOX))])


def _filters(table: Table, options: ReadOptions, first_rows: np.ndarray) -> tuple[Filter, ...]:
    filters = []
    confidence, classes, _ = first_rows
    if "class" in table.names:
        if any(condition.column in ("class", "8") for condition in options.where):
            return ()  # other classes are all marked to be ignored
        person, why = PEDESTRIAN, "of other classes than 1, pedestrians"
        if (classes[(confidence != 0) | ~confidence.any()] == COCO_PERSON).any():
            person = COCO_PERSON
            why = "of other classes than 0, which is COCO's person; --where class=1 chooses another"
        filters.append(Filter(CLASS, lambda cell: as_number(cell) in (person, UNKNOWN), why, True))
    # A tracker that has no confidence may write 0 throughout.
    stated = table.cells([CONFIDENCE]) if table.width > CONFIDENCE else ()
    if (confidence > 0).any() or any(to_numbers(cells[CONFIDENCE]).any() for cells in stated):
        filters.append(Filter(CONFIDENCE, lambda cell: as_number(cell) != 0, "of confidence 0"))
    return tuple(filters)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    table = text_table(source, options)
    first_rows = _first_rows(table)
    table = named(table, BOX + _last_names(table.width, first_rows), TITLE)
    table = replace(table, filters=_filters(table, options, first_rows))
    if on_ground := not options.columns and _on_ground(table, options):
        table = with_columns(table, {"x": (WORLD, _world), "y": (WORLD[::-1], _world)})
        table.notes.append("Took the world positions.")
    recording = read_table(table, options)
    recording.on_ground = recording.usually_metres = on_ground
    return recording


FORMAT = Format(
    title=TITLE,
    recognises=_recognises,
    resembles=_resembles,
    read=_read,
    aliases=("motchallenge", "mot_challenge"),
)
