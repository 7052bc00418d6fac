"""Resolving a deadlock of people who face each other on open floor.

People who approach one spot from several sides can block each other in a stable equilibrium, which
a small random velocity does not undo. Queues, and jams between walls, are left to the model.
Somebody who is stuck behind a person who has yet to set out steps aside too, wherever they are.
"""

import math

import numpy as np

from pedlaw.crowd.engine.geometry import away_from
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.neighbours import Cells, members, wall_entries
from pedlaw.support.kernels import kernel

CHECK_INTERVAL = 1.0  # s, and the length of a sidestep
CHECKS_STALLED = 5  # in a row
STALLED_SHARE = 0.2  # of the preferred speed
FACING_GAP, OPEN_FLOOR = 0.6, 1.5  # m between the bodies at most, and to any wall at least
CONFLICT_COSINE = 0.3  # the largest cosine between two headings that conflict


@kernel()
def sidestep(people: np.ndarray, walls: np.ndarray, cells: Cells, side: int) -> None:
    """Turn one person of each deadlocked pair by a right angle, until the next check.

    `side` is ±1. It picks the way to turn, and whether the higher or the lower id gives way.
    """
    for me in people:
        slow = math.hypot(me.vx, me.vy) < STALLED_SHARE * me.speed and me.gate < me.end_gate
        me.stalled = min(me.stalled + 1, CHECKS_STALLED) if slow and not me.veer else 0
        me.veer = 0
    for cell in range(len(cells.starts) - 1):
        for i in members(cells, cell):
            me = people[i]
            stuck = in_the_open = me.stalled == CHECKS_STALLED
            for entry in wall_entries(cells, cell):
                wall = walls[cells.walls[entry]]
                in_the_open = in_the_open and away_from(wall, me.x, me.y)[0] > OPEN_FLOOR
            for entry in range(cells.starts[cell, 1], cells.starts[cell + 1, 1] if stuck else 0):
                other = people[cells.people[entry]]
                gives_way = in_the_open and (me.id - other.id) * side > 0 and _conflicts(me, other)
                if (gives_way or other.held) and _faces(me, other):
                    me.veer = side


@kernel(forceinline=True)
def _faces(me: Record, other: Record) -> bool:
    x, y = other.x - me.x, other.y - me.y
    return (
        other.present
        and math.hypot(x, y) < me.radius + other.radius + FACING_GAP
        and x * me.heading_x + y * me.heading_y > 0
    )


@kernel(forceinline=True)
def _conflicts(me: Record, other: Record) -> bool:
    cosine = me.heading_x * other.heading_x + me.heading_y * other.heading_y
    return other.stalled == CHECKS_STALLED and cosine < CONFLICT_COSINE
