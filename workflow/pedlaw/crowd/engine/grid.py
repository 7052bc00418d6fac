"""Building the cell list, at a cost that grows linearly with the crowd.

All but the sort is compiled: for a few hundred people, NumPy's calls would cost a sixth of a run.
"""

import math

import numpy as np

from pedlaw.crowd.engine.geometry import away_from
from pedlaw.crowd.engine.neighbours import MARGIN, Cells, count_below
from pedlaw.crowd.scenario.limits import MAX_NEIGHBOUR_ENTRIES, MAX_PAIRS_IN_A_CELL, refuse_past
from pedlaw.support.errors import SimulationError
from pedlaw.support.kernels import kernel

PEOPLE_PER_CELL = 32  # larger cells share the copying among more, and list more strangers


class Grid:
    """Sorts people into cells, whose size follows the density."""

    def __init__(self, sensing_range: float, walls: np.ndarray, source: str) -> None:
        self.source = source
        self.reach = sensing_range + MARGIN
        self.walls = walls
        self.side = 4.0

    def sort(self, people: np.ndarray) -> tuple[np.ndarray, Cells]:
        """Return those who are present, in cell order, and their cells."""
        span = math.ceil(self.reach / self.side)
        present, keys, columns = _cell_numbers(people, self.side, span)
        people, keys = _in_order(people, present, keys, keys.argsort(kind="stable"))
        starts, rows, listed, most_pairs, company = _surroundings(keys, columns, span)
        wall_entries = len(rows) * len(self.walls)
        for limit, amount, what in (
            (MAX_NEIGHBOUR_ENTRIES, listed + wall_entries, "neighbours and walls to list"),
            (MAX_PAIRS_IN_A_CELL, most_pairs, "pairs of neighbours in one place"),
        ):
            refuse_past(
                limit,
                amount,
                what,
                source=self.source,
                advice="thin out the crowd",
                error=SimulationError,
            )
        cells = Cells(starts, np.empty(listed, np.uint32), np.empty(wall_entries, np.uint32))
        _list_neighbours(people, self.walls, rows, self.reach, *cells)
        self.side = min(max(self.side * math.sqrt(PEOPLE_PER_CELL / company), self.reach / 8), 10)
        return people, cells


@kernel()
def _cell_numbers(people: np.ndarray, side: float, span: int) -> tuple[np.ndarray, np.ndarray, int]:
    """Return the rows of those present, their cells' numbers, and the number of cells in a row."""
    present, count = np.empty(len(people), np.int64), 0
    west, east, south = math.inf, -math.inf, math.inf
    for i in range(len(people)):
        if people[i].present:
            present[count], count = i, count + 1
            west, east = min(west, people[i].x), max(east, people[i].x)
            south = min(south, people[i].y)
    columns = int((east - west) / side) + 1 + span  # spare columns keep the rows apart
    keys = np.empty(count, np.int64)
    for n in range(count):
        me = people[present[n]]
        keys[n] = int((me.y - south) / side) * columns + int((me.x - west) / side)
    return present, keys, columns


@kernel()
def _in_order(
    people: np.ndarray, present: np.ndarray, keys: np.ndarray, order: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    count = len(order)
    ordered, ordered_keys = np.empty(count, people.dtype), np.empty(count, np.int64)
    for n in range(count):
        ordered[n], ordered_keys[n] = people[present[order[n]]], keys[order[n]]
        ordered[n].drift_x = ordered[n].drift_y = 0
    return ordered, ordered_keys


@kernel()
def _surroundings(
    keys: np.ndarray, columns: int, span: int
) -> tuple[np.ndarray, np.ndarray, int, int, float]:
    """Return each cell's first person, and the range of people in each row of cells around it.

    Also the sum of those ranges, the most pairs of one cell, and a person's mean company.
    """
    starts, cells = np.zeros((len(keys) + 1, 3), np.int64), 0
    for n in range(1, len(keys) + 1):
        if n == len(keys) or keys[n] != keys[n - 1]:
            cells += 1
            starts[cells, 0] = n
    rows = np.empty((cells, 2 * span + 1, 2), np.int64)
    listed = most_pairs = company = 0
    for cell in range(cells):
        size, around = starts[cell + 1, 0] - starts[cell, 0], 0
        for row in range(2 * span + 1):
            middle = keys[starts[cell, 0]] + (row - span) * columns
            rows[cell, row, 0] = count_below(keys, middle - span)
            rows[cell, row, 1] = count_below(keys, middle + span + 1)
            around += rows[cell, row, 1] - rows[cell, row, 0]
        listed, most_pairs = listed + around, max(most_pairs, size * around)
        company += size * size
    return starts[: cells + 1], rows, listed, most_pairs, company / len(keys)


@kernel()
def _list_neighbours(
    people: np.ndarray,
    walls: np.ndarray,
    rows: np.ndarray,
    reach: float,
    starts: np.ndarray,
    listed_people: np.ndarray,
    listed_walls: np.ndarray,
) -> None:
    """List for each cell the people and walls within reach of its members' bounding box."""
    people_count = wall_count = 0
    for cell in range(len(rows)):
        west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
        for i in range(starts[cell, 0], starts[cell + 1, 0]):
            west, east = min(west, people[i].x), max(east, people[i].x)
            south, north = min(south, people[i].y), max(north, people[i].y)
        for row in range(rows.shape[1]):
            for j in range(rows[cell, row, 0], rows[cell, row, 1]):
                x, y = people[j].x, people[j].y
                gap_x, gap_y = max(west - x, x - east, 0), max(south - y, y - north, 0)
                listed_people[people_count] = j
                people_count += gap_x * gap_x + gap_y * gap_y < reach * reach
        wall_reach = reach + math.hypot(east - west, north - south) / 2
        for w in range(len(walls)):
            listed_walls[wall_count] = w
            wall_count += (
                away_from(walls[w], (west + east) / 2, (south + north) / 2)[0] < wall_reach
            )
        starts[cell + 1, 1], starts[cell + 1, 2] = people_count, wall_count
        for i in range(starts[cell, 0], starts[cell + 1, 0]):
            me, nearest = people[i], math.inf
            for entry in range(starts[cell, 2], wall_count):
                nearest = min(nearest, away_from(walls[listed_walls[entry]], me.x, me.y)[0])
            me.wall_free = nearest > MARGIN / 2
