"""The part of a step that all models share: moving, passing gates, and aiming at the next."""

import math

import numpy as np

from pedlaw.crowd.engine.geometry import crosses, from_segment_axes, locate, to_axes
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.neighbours import MARGIN, Cells, members, wall_entries
from pedlaw.support.kernels import kernel

GATE_CLEARANCE = 0.1  # m between a body and the ends of the gate that it aims at
RUNAWAY_SPEED = 100.0  # m/s
LONGEST_BEYOND = 10.0  # s past an exit, so that nobody who is stuck there blocks it for good


@kernel()
def move(
    people: np.ndarray,
    moved: np.ndarray,
    walls: np.ndarray,
    gates: np.ndarray,
    cells: Cells,
    first: int,
    last: int,
    time_step: float,
    step: int,
    fates: np.ndarray,
) -> bool:
    """Take a semi-implicit Euler step into `moved`. Return whether the cells need renewing.

    `moved` may be `people` itself, unless other threads are still reading that.
    """
    stale, in_place = False, people.ctypes.data == moved.ctypes.data
    for cell in range(first, last):
        for i in members(cells, cell):
            if not in_place:
                moved[i] = people[i]
            me = moved[i]
            if not me.present:
                continue
            if me.held:
                me.ax = me.ay = 0
            x, y = me.x, me.y
            vx, vy = me.vx + me.ax * time_step, me.vy + me.ay * time_step
            drift_x, drift_y = me.drift_x + vx * time_step, me.drift_y + vy * time_step
            me.x, me.y, me.vx, me.vy = x + vx * time_step, y + vy * time_step, vx, vy
            me.drift_x, me.drift_y = drift_x, drift_y
            crossed = False
            if not drift_x * drift_x + drift_y * drift_y < MARGIN * MARGIN / 4:  # or NaN
                stale = True
                # This step may have been of any length, and have left the listed walls behind.
                for w in range(len(walls)):
                    crossed |= crosses(walls[w], x, y, me.x, me.y)
            elif not me.wall_free:
                for entry in wall_entries(cells, cell):
                    crossed |= crosses(walls[cells.walls[entry]], x, y, me.x, me.y)
            if crossed and not me.out:
                fate = fates[me.id]
                if not fate.wall_crossings:
                    fate.crossing_x, fate.crossing_y = x, y
                fate.wall_crossings += 1
            if me.gate == me.end_gate:
                if me.out:
                    fate = fates[me.id]
                    _walk_on(me, gates[fate.exit_gate], (step - fate.arrival_step) * time_step)
                else:
                    head_along(me, vx, vy)
                continue
            first_choice, end_choice = choices(me)
            passed = -1
            for gate in range(first_choice, end_choice):
                passed = gate if _passes(gates[gate], x, y, me.x, me.y) else passed
            if passed >= 0:
                me.gate, me.detour = end_choice, False
            elif first_choice > me.first_gate and _pushed_back(me, x, y, gates[first_choice - 1]):
                me.gate, me.detour = first_choice - 1, False
            if me.gate == me.end_gate:
                beyond, left = gates[passed].beyond, locate(gates[passed], me.x, me.y)[1]
                me.out = beyond > 0 if left > 0 else beyond < 0
                me.present = me.out
                fate = fates[me.id]
                fate.arrival_step, fate.exit_gate, fate.exit_x, fate.exit_y = (
                    step,
                    passed,
                    me.x,
                    me.y,
                )
            else:
                head_on(me, gates[me.gate])
    return stale


@kernel()
def _walk_on(me: Record, way_out: Record, seconds: float) -> None:
    """Lead somebody who has left straight away from the exit, and remove them when far enough."""
    side = 1.0 if way_out.beyond > 0 else -1.0
    past = side * locate(way_out, me.x, me.y)[1]
    me.present = past < abs(way_out.beyond) and seconds < LONGEST_BEYOND
    if past < 0:  # pushed back in
        head_on(me, way_out)
    else:
        me.heading_x, me.heading_y = from_segment_axes(way_out, 0.0, side)


@kernel(inline="always")
def choices(me: Record) -> tuple[np.int64, np.int64]:
    """Return the range of gates that may be passed next: a single gate, or all the exits."""
    gate, end = np.int64(me.gate), np.int64(me.end_gate)
    first_exit = end - 1 - np.int64(me.other_exits)
    return (gate, gate + 1) if gate < first_exit else (first_exit, end)


@kernel()
def headcount(people: np.ndarray) -> tuple[int, int]:
    """Return how many people are present, and how many have a speed that shows instability."""
    present = runaways = 0
    for me in people:
        present += me.present
        runaways += not me.vx * me.vx + me.vy * me.vy < RUNAWAY_SPEED * RUNAWAY_SPEED  # or NaN
    return present, runaways


@kernel(forceinline=True)
def _passes(gate: Record, x: float, y: float, new_x: float, new_y: float) -> bool:
    """Return whether the step crosses the gate, or slips in behind it through a flank."""
    if gate.start_flank or gate.end_flank:
        along, (new_along, left) = locate(gate, x, y)[0], locate(gate, new_x, new_y)
        flank = gate.start_flank if along < 0 else gate.end_flank
        enters = 0 <= new_along <= gate.length and not 0 <= along <= gate.length
        if enters and 0 < left * flank <= flank * flank:
            return True
    return crosses(gate, x, y, new_x, new_y)


@kernel(forceinline=True)
def _pushed_back(me: Record, x: float, y: float, passed: Record) -> bool:
    """Return whether the step from (x, y) was a push back through the gate last passed."""
    if not crosses(passed, x, y, me.x, me.y):
        return False
    wish_left = to_axes(passed.along_x, passed.along_y, me.heading_x, me.heading_y)[1]
    return (locate(passed, me.x, me.y)[1] > 0) != (wish_left > 0)


@kernel(inline="always")
def towards_gate(gate: Record, x: float, y: float, radius: float) -> tuple[float, float]:
    """Return the vector to the nearest point of the gate at which the body fits through."""
    along, left = locate(gate, x, y)
    inset = min(radius + GATE_CLEARANCE, gate.length / 2)
    target = min(max(along, inset), gate.length - inset)
    # From exactly on the line, which counts as its right side, the way through is to the left.
    return from_segment_axes(gate, target - along, -left if left != 0 else 1e-9)


@kernel(forceinline=True)
def head_on(me: Record, gate: Record) -> None:
    """Point a person's heading at the gate, or at the next corner on the way to it."""
    along, left = locate(gate, me.x, me.y)
    inset = me.radius + GATE_CLEARANCE
    if inset <= along <= gate.length - inset and not (me.detour or me.veer):
        # Straight across needs no square root.
        me.heading_x, me.heading_y = from_segment_axes(gate, 0.0, -1.0 if left > 0 else 1.0)
        return
    x, y = me.way_x - me.x, me.way_y - me.y
    if not me.detour:
        x, y = towards_gate(gate, me.x, me.y, me.radius)
    if me.veer:
        x, y = -y * me.veer, x * me.veer
    head_along(me, x, y)


@kernel(inline="always")
def head_along(me: Record, x: float, y: float) -> None:
    length = math.sqrt(x * x + y * y)
    if length > 0:
        inverse = 1 / length
        me.heading_x, me.heading_y = x * inverse, y * inverse
