"""Lines of sight: two people with a wall between them do not interact.

A cell's *screens* are those of its walls that have neighbours on both sides of their line. No other
wall can stand between two of them, so in an open room the test costs next to nothing.
"""

import numpy as np

from pedlaw.crowd.engine.neighbours import FAR_AWAY, Body, Cells, Origin, wall_entries
from pedlaw.crowd.engine.simd_math import REORDER, ZERO, aligned_table, f32, padded
from pedlaw.support.kernels import kernel

TRUE_X = 4  # the row of a table of screens that keeps the neighbours' x while some are hidden

Screen = tuple[float, float, float, float]  # x, y, and the vector to the other end


@kernel()
def new_screens(cells: Cells) -> np.ndarray:
    """Return a table with a column for each screen of any one cell."""
    most = 0
    for cell in range(len(cells.starts) - 1):
        for kind in (1, 2):
            most = max(most, cells.starts[cell + 1, kind] - cells.starts[cell, kind])
    return aligned_table(5, padded(most + 1))


@kernel(fastmath=REORDER, forceinline=True)
def find_screens(
    walls: np.ndarray,
    cells: Cells,
    cell: int,
    near: np.ndarray,
    count: int,
    origin: Origin,
    screens: np.ndarray,
) -> int:
    """Fill `screens` for a cell whose neighbours have been gathered. Return how many it has."""
    found = 0
    for entry in wall_entries(cells, cell):
        wall = walls[cells.walls[entry]]
        x, y = f32(wall.x - origin[0]), f32(wall.y - origin[1])
        dx, dy = f32(wall.along_x * wall.length), f32(wall.along_y * wall.length)
        on_left = on_right = False
        for j in range(count):
            side, real = dx * (near[1, j] - y) - dy * (near[0, j] - x), near[0, j] < f32(FAR_AWAY)
            on_left |= (side > ZERO) & real
            on_right |= (side < ZERO) & real
        screens[0, found], screens[1, found], screens[2, found], screens[3, found] = x, y, dx, dy
        found += on_left & on_right
    for j in range(count if found else 0):
        screens[TRUE_X, j] = near[0, j]
    return found


@kernel(inline="always")
def screen_at(screens: np.ndarray, n: int) -> Screen:
    return screens[0, n], screens[1, n], screens[2, n], screens[3, n]


@kernel(inline="always")
def blocks_sight(screen: Screen, x: float, y: float, to_x: float, to_y: float) -> bool:
    """Return whether the screen cuts the line from (x, y) along the vector (to_x, to_y)."""
    start_x, start_y, dx, dy = screen[0] - x, screen[1] - y, screen[2], screen[3]
    turn = dx * to_y - dy * to_x
    my_side, start_side = dy * start_x - dx * start_y, start_x * to_y - start_y * to_x
    return (my_side * (my_side + turn) < ZERO) & (start_side * (start_side + turn) <= ZERO)


@kernel(fastmath=REORDER, forceinline=True)
def hide(
    own: Body, near: np.ndarray, count: int, screens: np.ndarray, found: int, within: float
) -> None:
    """Move the neighbours whom a screen hides far away, for the screens `within` this distance."""
    x, y = own[0], own[1]
    shown, true_x, true_y = near[0], screens[TRUE_X], near[1]
    for j in range(count if found else 0):
        shown[j] = true_x[j]
    for n in range(found):
        screen = start_x, start_y, dx, dy = screen_at(screens, n)
        share = ((x - start_x) * dx + (y - start_y) * dy) / (dx * dx + dy * dy)
        share = min(max(share, ZERO), f32(1))
        if (start_x + share * dx - x) ** 2 + (start_y + share * dy - y) ** 2 < within * within:
            for j in range(count):
                hidden = blocks_sight(screen, x, y, true_x[j] - x, true_y[j] - y)
                shown[j] += f32(hidden) * f32(FAR_AWAY)  # a sum vectorises, a choice does not
