"""Bounding boxes to positions: one idea of a box for MOT, Stanford Drone and plain tables."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.support.notes import ReadingWarning
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.batches import Table, with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells, to_numbers
from pedlaw.trajectories.parsing.columns import ROLES, find_column
from pedlaw.trajectories.parsing.headers import read_heading, roles_named
from pedlaw.trajectories.wording import bare, listed

# The parts of a box as `--columns` calls them, and their headings without case and punctuation.
PARTS = {
    "left": "left|xmin|minx|x1|xtl|tlx",
    "top": "top|ymin|miny|y1|ytl|tly",
    "right": "right|xmax|maxx|x2|xbr|brx",
    "bottom": "bottom|ymax|maxy|y2|ybr|bry",
    "width": "w|width",
    "height": "h|height",
    "cx": "cx|xc|xcent(er|re)|cent(er|re)x",
    "cy": "cy|yc|ycent(er|re)|cent(er|re)y",
    "x": "x",
    "y": "y",
}
CORNERS, SIZED = ("left", "right", "top", "bottom"), ("left", "width", "top", "height")
CENTRED, UNCLEAR = ("cx", "width", "cy", "height"), ("x", "width", "y", "height")
# For each way to give a box, the weights of an axis's two columns in its middle and its far edge.
WEIGHTS = {
    CORNERS: ((0.5, 0.5), (0, 1)),
    SIZED: ((1, 0.5), (1, 1)),
    CENTRED: ((1, 0), (1, 0.5)),
    UNCLEAR: ((1, 0.5), (1, 1)),
}


def with_box_positions(
    table: Table, options: ReadOptions, entries: Sequence[str]
) -> tuple[Table, Sequence[str]]:
    """Return the table with a position for each box, and `--columns` entries that choose it.

    Both are unchanged if the table holds no boxes, or the `entries` say where x and y are.
    """
    if {"x", "y"} & roles_named([entry.partition("=")[0] for entry in entries]):
        return table, entries
    given, others = _given_parts(table, entries)
    parts = {
        part: index for part, index in _headed_parts(table).items() if index not in given.values()
    } | given
    shapes = [shape for shape in WEIGHTS if {*given} <= {*shape} <= {*parts}]
    if given and not shapes:
        raise LoadTrajectoryError(
            "--columns: a box needs left, top, right and bottom; or width and height, with left "
            "and top or with cx and cy"
        )
    if not shapes or not (given or _holds_boxes(table, options, entries, parts, shapes[0])):
        return table, entries

    shape = shapes[0]
    columns = [parts[part] for part in shape]
    names = listed(map(table.name_of, columns[::2] + columns[1::2]))
    if shape in (SIZED, UNCLEAR) and "width" not in given and _are_corners(table, columns):
        shape = CORNERS
        table.notes.append(
            "The boxes' sizes follow their positions, so they were taken as corners."
        )
    if shape == UNCLEAR:
        x, y = (table.name_of(index) for index in columns[::2])
        table.notes.append(
            ReadingWarning(
                f"The columns {names} may give a box's top left corner or its centre, and the "
                f"corner was assumed. Say which, with --columns left={x},top={y} or "
                f"--columns cx={x},cy={y}."
            )
        )
    on_ground = bool(options.unit and not options.mapping and not table.names_from_format)
    from_above = table.from_above or on_ground
    point = "the centre of each box" if from_above else "the middle of each box's foot"
    table.notes.append(f"Took {point}" + f", from {names}" * (not table.names_from_format) + ".")
    middle, edge = WEIGHTS[shape]
    x, y = (f"box {axis}" + " [px]" * (not on_ground) for axis in "xy")
    derived = {
        x: (columns[:2], partial(_weighted, middle)),
        y: (columns[2:], partial(_weighted, middle if from_above else edge)),
    }
    return with_columns(table, derived), [*others, f"x={x}", f"y={y}"]


def _given_parts(table: Table, entries: Sequence[str]) -> tuple[dict[str, int], list[str]]:
    """Return the column of each part that the entries give, and the other entries by name."""
    given, others = {}, []
    for index, entry in enumerate(entries):
        key, by_name, name = entry.partition("=")
        if (part := _part_named(key)) and by_name:
            given[part] = find_column(table.names, table.width, name.strip(), "--columns")
        elif part and index < table.width:
            given[part] = index
        elif by_name or read_heading(key).role in ROLES:
            others.append(entry if by_name else f"{key}={index + 1}")
    return given, others


def _part_named(name: str) -> str | None:
    word = re.sub(r"^(b?box|bb)|(px|pixels?)$", "", bare(name[:50]))
    return next((part for part, pattern in PARTS.items() if re.fullmatch(pattern, word)), None)


def _headed_parts(table: Table) -> dict[str, int]:
    found = [(_part_named(name), index) for index, name in enumerate(table.names)]
    return {part: index for part, index in reversed(found) if part}


def _holds_boxes(
    table: Table,
    options: ReadOptions,
    entries: Sequence[str],
    parts: dict[str, int],
    shape: tuple[str, ...],
) -> bool:
    """Return whether columns that are named like a box are one, and the best position there is."""
    if any("=" not in entry for entry in entries):
        return False
    others = [name for index, name in enumerate(table.names) if index not in map(parts.get, shape)]
    if {"x", "y"} <= roles_named([name for name in others if _part_named(name) not in CENTRED]):
        return False
    # Beside a position on the ground, or one seen from above, a width and a height are the body's.
    if shape == CENTRED:
        return options.homography is not None
    if shape == UNCLEAR:
        return bool(options.mapping) or read_heading(table.names[parts["x"]]).role is None
    # Without ids, x1, y1, x2 and y2 are two people.
    has_id = "id" in roles_named([*others, *(entry.partition("=")[0] for entry in entries)])
    return has_id or "1" not in table.names[parts["left"]]


def _are_corners(table: Table, columns: list[int]) -> bool:
    """Return whether the sizes of the first boxes exceed their positions, and move with them."""
    for cells in table.cells(columns):
        values = np.array([to_numbers(cells[index]) for index in columns])
        values = values[:, np.isfinite(values).all(axis=0) & values.any(axis=0)]
        near, far = values[::2], values[1::2]
        beyond = values.size and (far > near).mean() > 0.99
        return bool(beyond and (far - near).var(axis=1).sum() < far.var(axis=1).sum() / 2)
    return False


def _weighted(weights: tuple[float, float], one: ColumnCells, other: ColumnCells) -> np.ndarray:
    return weights[0] * to_numbers(one) + weights[1] * to_numbers(other)
