"""Fences: stretches of wall that the models are not shown, but that nobody can cross.

A model would stop short of an exit that has a wall in it or close behind it. Those stretches are
therefore taken from its walls, and here they hold back anybody who strays or is pushed there.
"""

import numpy as np

from pedlaw.crowd.engine.geometry import crosses, locate
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.motion import choices
from pedlaw.crowd.engine.neighbours import Cells
from pedlaw.support.kernels import kernel

STANDOFF, ROUNDING = 0.01, 1e-9  # m that a centre keeps from a fence; m


@kernel()
def hold_back(
    people: np.ndarray,
    fences: np.ndarray,
    gates: np.ndarray,
    cells: Cells,
    first: int,
    last: int,
    time_step: float,
) -> None:
    """Change the acceleration of those about to cross a fence, so that they slide along it."""
    for i in range(cells.starts[first, 0], cells.starts[last, 0]):
        me = people[i]
        ahead = _met_next(me, fences, 0, len(fences), time_step)
        if ahead < 0 or me.out:
            continue
        if me.gate < me.end_gate:
            first_choice, end_choice = choices(me)
            if _met_next(me, gates, first_choice, end_choice, time_step) >= 0:
                continue
        along_x, along_y = fences[ahead].along_x, fences[ahead].along_y
        speed = (me.vx + me.ax * time_step) * along_x + (me.vy + me.ay * time_step) * along_y
        me.ax, me.ay = (speed * along_x - me.vx) / time_step, (speed * along_y - me.vy) / time_step
        if _met_next(me, fences, 0, len(fences), time_step) >= 0:  # in a corner
            me.ax, me.ay = -me.vx / time_step, -me.vy / time_step


@kernel(inline="always")
def _met_next(me: Record, lines: np.ndarray, first: int, end: int, time_step: float) -> int:
    """Return the first line in range(first, end) that the next step takes one too near, or −1."""
    x = me.x + (me.vx + me.ax * time_step) * time_step
    y = me.y + (me.vy + me.ay * time_step) * time_step
    for line in range(first, end):
        left, (along, new_left) = locate(lines[line], me.x, me.y)[1], locate(lines[line], x, y)
        gap = new_left if left > 0 else -new_left
        nearing = gap < min(STANDOFF, abs(left) - ROUNDING) and 0 <= along <= lines[line].length
        if nearing or crosses(lines[line], me.x, me.y, x, y):
            return line
    return -1
