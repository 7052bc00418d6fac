"""The cell list, and how a kernel reads a person's neighbours from it.

People are sorted by square cell. Each cell lists the people and walls that any of its members
can sense, with a margin that keeps the lists valid for many steps. A kernel copies a cell's
neighbours into short float32 arrays once, and then runs over them in vectors for each member.
"""

import math
from typing import NamedTuple, Self

import numpy as np
from numba import uint64

from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.simd_math import aligned_table, f32, padded
from pedlaw.support.kernels import kernel

MARGIN = 1.0  # m; the lists hold until somebody has moved half of it
FAR_AWAY = 1e4  # m; where the padding stands
FEWEST_PEOPLE_PER_THREAD = 500  # with fewer, waking a thread costs more than it saves

Body = tuple[float, float, float, float, float]  # x, y, vx, vy, radius
Origin = tuple[float, float]


class Cells(NamedTuple):
    """A cell list. Row c of `starts` has cell c's first member, neighbour entry and wall entry."""

    starts: np.ndarray
    people: np.ndarray
    walls: np.ndarray

    @classmethod
    def empty(cls) -> Self:
        return cls(np.zeros((1, 3), np.int64), np.zeros(0, np.uint32), np.zeros(0, np.uint32))


@kernel(forceinline=True)
def count_below(rising: np.ndarray, value: int) -> int:
    """Return what `np.searchsorted` does, which takes a second to compile."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) >> 1
        if rising[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@kernel(inline="always")
def members(cells: Cells, cell: int) -> range:
    return range(uint64(cells.starts[cell, 0]), uint64(cells.starts[cell + 1, 0]))


@kernel(forceinline=True)
def population(cells: Cells, cell: int) -> int:
    return cells.starts[cell + 1, 0] - cells.starts[cell, 0]


@kernel(inline="always")
def wall_entries(cells: Cells, cell: int) -> range:
    """Return the range of `cells.walls` that holds this cell's walls."""
    return range(uint64(cells.starts[cell, 2]), uint64(cells.starts[cell + 1, 2]))


@kernel()
def most_neighbours(cells: Cells) -> int:
    """Return how many columns a table needs to hold any one cell's padded neighbours."""
    most = 0
    for cell in range(len(cells.starts) - 1):
        most = max(most, cells.starts[cell + 1, 1] - cells.starts[cell, 1])
    return padded(most + 1)


@kernel()
def new_neighbourhood(cells: Cells) -> np.ndarray:
    """Return a table for any one cell's neighbours, with rows for x, y, vx, vy and radius."""
    return aligned_table(5, most_neighbours(cells))


@kernel()
def most_pairs(cells: Cells) -> int:
    """Return the largest product of a cell's members and its padded neighbours."""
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
    """Return a person's state in float32, which suffices for positions from a nearby origin."""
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
def is_mutual(cells: Cells, first: int, last: int) -> bool:
    """Return whether a pair's force may be computed once for both: if threads never share it."""
    whole = (first == 0) & (last == len(cells.starts) - 1)
    return whole & (cells.starts[last, 0] < 2 * FEWEST_PEOPLE_PER_THREAD)


@kernel(forceinline=True)
def gather_partners(
    people: np.ndarray, cells: Cells, cell: int, near: np.ndarray, mutual: bool
) -> tuple[int, Origin, np.ndarray]:
    """Do as `gather`, and also return who is in each column. The absent are put far away.

    If pairs are `mutual`, the members come first, and earlier cells' people are left out.
    """
    start = cells.starts[cell, 0]
    listed = cells.people[cells.starts[cell, 1] : cells.starts[cell + 1, 1]]
    listed = listed[count_below(listed, start) if mutual else 0 :]
    origin, count = (people[start].x, people[start].y), padded(len(listed))
    for j in range(len(listed)):
        other = people[listed[j]]
        set_column(near, j, body(other, origin))
        if not other.present:
            near[0, j] = FAR_AWAY
    for j in range(len(listed), count):
        set_column(near, j, (FAR_AWAY, 0.0, 0.0, 0.0, 0.0))
    return count, origin, listed


@kernel(inline="always")
def relative(own: Body, near: np.ndarray, j: int) -> Body:
    """Return a person's position and velocity relative to neighbour j, and the summed radii.

    Everybody is among their own neighbours, at a distance of exactly zero.
    """
    x, y, vx, vy, radius = own
    return x - near[0, j], y - near[1, j], vx - near[2, j], vy - near[3, j], radius + near[4, j]


@kernel()
def deepest_overlap(people: np.ndarray, cells: Cells, first: int, last: int, known: float) -> float:
    """Return the larger of `known` and the deepest overlap of two bodies, in m."""
    near = new_neighbourhood(cells)
    for cell in range(first, last):
        count, origin, listed = gather_partners(people, cells, cell, near, np.bool_(True))
        for i in members(cells, cell):
            own, record, deeper = body(people[i], origin), f32(known), np.int32(0)
            for j in range(count):  # counting vectorises, and records are rare
                x, y, _, _, reach = relative(own, near, j)
                deeper += x * x + y * y < (reach - record) * (reach - record)
            inside = people[i].present and not people[i].out
            for j in range(len(listed) if deeper > 1 and inside else 0):
                x, y, _, _, reach = relative(own, near, j)
                if (x != 0 or y != 0) and not people[listed[j]].out:
                    known = max(known, reach - math.sqrt(x * x + y * y))
    return known
