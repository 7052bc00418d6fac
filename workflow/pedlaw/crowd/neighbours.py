"""Who is near whom: a cell list, at a cost that grows linearly with the crowd.

People are sorted by square cell. Each cell lists the people and walls that any of its members
can sense, with a margin that keeps the lists valid for many steps. A kernel copies a cell's
neighbours into short float32 arrays once, and then runs over them in vectors for each member.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import uint64

from pedlaw.compiled import kernel
from pedlaw.crowd.geometry import away_from
from pedlaw.crowd.interface import Record
from pedlaw.crowd.limits import MAX_NEIGHBOUR_ENTRIES, MAX_PAIRS_IN_A_CELL, refuse_past
from pedlaw.crowd.simd import aligned_table, f32, padded

MARGIN = 1.0  # m; the lists hold until somebody has moved half of it
PEOPLE_PER_CELL = 32  # larger cells share the copying among more, and list more strangers
FAR_AWAY = 1e4  # m; where the padding stands

Body = tuple[float, float, float, float, float]  # x, y, vx, vy, radius
Origin = tuple[float, float]


class Cells(NamedTuple):
    """Row c of `starts` gives cell c's first person, first entry of `people` and of `walls`."""

    starts: np.ndarray
    people: np.ndarray
    walls: np.ndarray


class Grid:
    """Sorts people into cells, whose size follows the density."""

    def __init__(self, sensing_range: float, walls: np.ndarray, source: str) -> None:
        self.source = source
        self.reach = sensing_range + MARGIN
        self.walls = walls
        self.side = 4.0

    def sort(self, people: np.ndarray) -> tuple[np.ndarray, Cells]:
        """Return those who are present, in cell order, and their cells."""
        present = np.flatnonzero(people["present"])
        x, y = people["x"][present], people["y"][present]
        across, up = (((z - z.min()) / self.side).astype(np.int64) for z in (x, y))
        span = math.ceil(self.reach / self.side)
        columns = int(across.max()) + 1 + span  # spare columns keep the rows apart
        keys = up * columns + across
        order = np.argsort(keys, kind="stable")
        people, keys = people.take(present[order]), keys[order]
        people["drift_x"] = people["drift_y"] = 0
        firsts = np.concatenate([[0], np.flatnonzero(keys[1:] != keys[:-1]) + 1, [len(keys)]])
        row_keys = keys[firsts[:-1], None] + columns * np.arange(-span, span + 1)
        rows = np.searchsorted(keys, row_keys - span), np.searchsorted(keys, row_keys + span + 1)

        sizes, around = firsts[1:] - firsts[:-1], (rows[1] - rows[0]).sum(axis=1)
        entries = int(around.sum()), len(sizes) * len(self.walls)
        for limit, amount, what in (
            (MAX_NEIGHBOUR_ENTRIES, sum(entries), "neighbours and walls to list"),
            (MAX_PAIRS_IN_A_CELL, (sizes * around).max(), "pairs of neighbours in one place"),
        ):
            refuse_past(limit, amount, what, source=self.source, advice="thin out the crowd")

        starts = np.zeros((len(firsts), 3), np.int64)
        starts[:, 0] = firsts
        cells = Cells(starts, np.empty(entries[0], np.uint32), np.empty(entries[1], np.uint32))
        _list_neighbours(x[order], y[order], self.walls, *rows, self.reach, cells)

        company = float((sizes * sizes).sum()) / len(people)
        self.side = min(max(self.side * math.sqrt(PEOPLE_PER_CELL / company), self.reach / 8), 10)
        return people, cells


@kernel()
def _list_neighbours(
    x: np.ndarray,
    y: np.ndarray,
    walls: np.ndarray,
    row_starts: np.ndarray,
    row_stops: np.ndarray,
    reach: float,
    cells: Cells,
) -> None:
    """Keep, of the surrounding rows of cells, whatever is within reach of the members' box."""
    people_count = wall_count = 0
    for cell in range(len(row_starts)):
        west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
        for i in members(cells, cell):
            west, east = min(west, x[i]), max(east, x[i])
            south, north = min(south, y[i]), max(north, y[i])
        for row in range(row_starts.shape[1]):
            for j in range(row_starts[cell, row], row_stops[cell, row]):
                gap_x, gap_y = max(west - x[j], x[j] - east, 0), max(south - y[j], y[j] - north, 0)
                cells.people[people_count] = j
                people_count += gap_x * gap_x + gap_y * gap_y < reach * reach
        wall_reach = reach + math.hypot(east - west, north - south) / 2
        for w in range(len(walls)):
            cells.walls[wall_count] = w
            wall_count += (
                away_from(walls[w], (west + east) / 2, (south + north) / 2)[0] < wall_reach
            )
        cells.starts[cell + 1, 1], cells.starts[cell + 1, 2] = people_count, wall_count


@kernel(inline="always")
def members(cells: Cells, cell: int) -> range:
    return range(uint64(cells.starts[cell, 0]), uint64(cells.starts[cell + 1, 0]))


@kernel(forceinline=True)
def population(cells: Cells, cell: int) -> int:
    return cells.starts[cell + 1, 0] - cells.starts[cell, 0]


@kernel(inline="always")
def wall_entries(cells: Cells, cell: int) -> range:
    """Where `cells.walls` holds this cell's walls."""
    return range(uint64(cells.starts[cell, 2]), uint64(cells.starts[cell + 1, 2]))


@kernel()
def new_neighbourhood(cells: Cells) -> np.ndarray:
    """Room for any one cell's neighbours: a row for each of x, y, vx, vy and radius."""
    most = 0
    for cell in range(len(cells.starts) - 1):
        most = max(most, cells.starts[cell + 1, 1] - cells.starts[cell, 1])
    return aligned_table(5, padded(most + 1))


@kernel()
def most_pairs(cells: Cells) -> int:
    """The largest product of a cell's members and its padded neighbours."""
    most = 0
    for cell in range(len(cells.starts) - 1):
        listed = cells.starts[cell + 1, 1] - cells.starts[cell, 1]
        most = max(most, population(cells, cell) * padded(listed))
    return most


@kernel(inline="always")
def column(table: np.ndarray, j: int) -> Body:
    return table[0, j], table[1, j], table[2, j], table[3, j], table[4, j]


@kernel(inline="always")
def set_column(table: np.ndarray, j: int, values: Body) -> None:
    table[0, j], table[1, j], table[2, j], table[3, j], table[4, j] = values


@kernel(inline="always")
def body(person: Record, origin: Origin) -> Body:
    """Single precision is enough for positions that are measured from somebody nearby."""
    x, y = f32(person.x - origin[0]), f32(person.y - origin[1])
    return x, y, f32(person.vx), f32(person.vy), f32(person.radius)


@kernel()
def gather(people: np.ndarray, cells: Cells, cell: int, near: np.ndarray) -> tuple[int, Origin]:
    """Fill `near` with a cell's neighbours and members. Return their count and the origin.

    The count is padded to whole vectors, with people who stand out of everybody's range.
    """
    origin = people[cells.starts[cell, 0]].x, people[cells.starts[cell, 0]].y
    n = uint64(0)  # unsigned indices need no test for wrapping round
    for entry in range(uint64(cells.starts[cell, 1]), uint64(cells.starts[cell + 1, 1])):
        other = people[cells.people[entry]]
        set_column(near, n, body(other, origin))
        n += uint64(other.present)
    count = padded(np.int64(n))
    for j in range(np.int64(n), count):
        set_column(near, j, (FAR_AWAY, 0.0, 0.0, 0.0, 0.0))
    return count, origin


@kernel(inline="always")
def relative(own: Body, near: np.ndarray, j: int) -> Body:
    """One's position and velocity relative to neighbour j, and the summed radii.

    Everybody is among their own neighbours, at a distance of exactly zero.
    """
    x, y, vx, vy, radius = own
    return x - near[0, j], y - near[1, j], vx - near[2, j], vy - near[3, j], radius + near[4, j]


@kernel()
def deepest_overlap(people: np.ndarray, cells: Cells, first: int, last: int, known: float) -> float:
    """The larger of `known` and the deepest overlap of two bodies, in m."""
    near = new_neighbourhood(cells)
    for cell in range(first, last):
        count, origin = gather(people, cells, cell, near)
        for i in members(cells, cell):
            own, record, deeper = body(people[i], origin), f32(known), np.int32(0)
            for j in range(count):  # counting vectorises, and records are rare
                x, y, _, _, reach = relative(own, near, j)
                deeper += x * x + y * y < (reach - record) * (reach - record)
            for j in range(count if deeper > 1 and people[i].present else 0):
                x, y, _, _, reach = relative(own, near, j)
                if x != 0 or y != 0:
                    known = max(known, reach - math.sqrt(x * x + y * y))
    return known
