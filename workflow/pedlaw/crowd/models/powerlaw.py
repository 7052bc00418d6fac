"""The anticipatory force of Karamouzas, Skinner and Guy (2014), their equation S2.

Each neighbour and wall on a collision course pushes with −∇E, where E = k·exp(−τ/τ₀) / τ^m.
A straight wall is one segment. Each segment pushes, so a corner that two share pushes twice.
"""

import math

import numpy as np
from numba import uint32

from pedlaw.crowd.engine.geometry import (
    disc_contact,
    locate,
    to_axes,
    wall_contact,
    without_overlap,
)
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.neighbours import (
    Cells,
    Origin,
    body,
    column,
    gather_partners,
    is_mutual,
    most_neighbours,
    most_pairs,
    population,
    relative,
    set_column,
    wall_entries,
)
from pedlaw.crowd.engine.sight import Screen, blocks_sight, find_screens, new_screens, screen_at
from pedlaw.crowd.engine.simd_math import (
    ONE,
    REORDER,
    ZERO,
    aligned_table,
    exp32,
    f32,
    log32,
    padded,
)
from pedlaw.crowd.models.parameters.powerlaw import Parameters as Parameters
from pedlaw.crowd.models.parts.collision_filter import find_flags, flag_courses
from pedlaw.support.kernels import kernel

SHORTEST_TAU = f32(1e-4)  # s; far beyond the cap on acceleration, and safe from overflow

Law = tuple[float, float, float]  # k, 1/τ₀, m


@kernel(inline="always")
def energy_slope(tau: float, law: Law) -> float:
    """Return −dE/dτ."""
    k, decay, exponent = law
    rate = ONE / max(tau, SHORTEST_TAU)
    if exponent == 2:  # the usual case needs no logarithm
        falling = exp32(-tau * decay) * rate * rate
    else:
        falling = exp32(exponent * log32(rate) - tau * decay)
    return k * falling * (exponent * rate + decay)


@kernel(fastmath=REORDER, forceinline=True)
def pair_forces(
    pairs: np.ndarray, count: int, law: Law, sensing_range: float, forces: np.ndarray
) -> None:
    """Turn columns of relative x, y, vx, vy and summed radii into columns of force."""
    for n in range(count):
        x, y, vx, vy, reach = column(pairs, n)
        distance = math.sqrt(x * x + y * y)
        tau, slope_x, slope_y = disc_contact(x, y, vx, vy, without_overlap(reach, distance))
        push = energy_slope(tau, law) if distance < sensing_range else ZERO
        forces[0, n], forces[1, n] = push * slope_x, push * slope_y


@kernel(fastmath=REORDER, forceinline=True)
def _drop_hidden(
    screen: Screen, places: np.ndarray, pairs: np.ndarray, count: int, forces: np.ndarray
) -> None:
    for n in range(count):
        seen = ONE - f32(
            blocks_sight(screen, places[0, n], places[1, n], -pairs[0, n], -pairs[1, n])
        )
        forces[0, n] *= seen
        forces[1, n] *= seen


@kernel(fastmath=REORDER, forceinline=True)
def add_wall_forces(
    own: np.ndarray,
    count: int,
    origin: Origin,
    wall: Record,
    law: Law,
    sensing_range: float,
    totals: np.ndarray,
) -> None:
    """Add one wall's force on each column of `own` to that column of `totals`."""
    along_x, along_y, length = f32(wall.along_x), f32(wall.along_y), f32(wall.length)
    origin_along, origin_left = locate(wall, origin[0], origin[1])
    for m in range(count):
        x, y, vx, vy, radius = column(own, m)
        along, left = to_axes(along_x, along_y, x, y)
        along, left = along + f32(origin_along), left + f32(origin_left)
        v_along, v_left = to_axes(along_x, along_y, vx, vy)
        beyond = along - min(max(along, ZERO), length)
        distance = math.sqrt(beyond * beyond + left * left)
        reach = without_overlap(radius, distance)
        tau, slope_along, slope_left = wall_contact(along, left, v_along, v_left, length, reach)
        push = energy_slope(tau, law) if distance < sensing_range else ZERO
        force_x, force_y = to_axes(along_x, -along_y, push * slope_along, push * slope_left)
        totals[0, m] += force_x
        totals[1, m] += force_y


@kernel()
def accelerate(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    law, sensing_range = (f32(p.k), f32(1 / p.tau0), f32(p.exponent)), f32(p.sensing_range)
    urgency, cap = 1 / p.relaxation_time, p.max_acceleration
    scratch = aligned_table(21, most_neighbours(cells))
    near, own, pairs = scratch[:5], scratch[5:10], scratch[10:15]
    forces, totals, places = scratch[15:17], scratch[17:19], scratch[19:]
    screens, mutual, room = new_screens(cells), is_mutual(cells, first, last), most_pairs(cells)
    # Finding the flags clears them again.
    words, found = np.zeros(room // 64 + 1, np.uint64), np.empty(room + 1, np.uint32)
    flags, batch_size = words.view(np.uint16), pairs.shape[1]
    mine, theirs = np.empty(batch_size, np.uint32), np.empty(batch_size, np.uint32)
    for i in range(cells.starts[first, 0], cells.starts[last, 0]):
        people[i].ax = people[i].ay = 0
    for cell in range(first, last):
        count, origin, listed = gather_partners(people, cells, cell, near, mutual)
        screened = find_screens(walls, cells, cell, near, count, origin, screens)
        start, size = cells.starts[cell, 0], population(cells, cell)
        for m in range(size):
            set_column(own, m, body(people[start + m], origin))
            totals[0, m] = totals[1, m] = 0
        for m in range(size):
            if people[start + m].present:
                since = m if mutual else 0
                flag_courses(column(own, m), near, count, sensing_range, flags, m * count, since)

        # Flag number m·count + j stands for member m and neighbour j.
        courses, per_flag = find_flags(words, size * count, found), 1 / count
        for done in range(0, courses, batch_size):
            batch, waiting = min(batch_size, courses - done), found[done:]
            for n in range(batch):
                mine[n] = np.int32((np.int32(waiting[n]) + 0.5) * per_flag)
                theirs[n] = waiting[n] - mine[n] * uint32(count)
            for n in range(batch):
                set_column(pairs, n, relative(column(own, mine[n]), near, theirs[n]))
            pair_forces(pairs, padded(batch), law, sensing_range, forces)
            for n in range(batch if screened else 0):
                places[0, n], places[1, n] = own[0, mine[n]], own[1, mine[n]]
            for n in range(screened):
                _drop_hidden(screen_at(screens, n), places, pairs, padded(batch), forces)
            for n in range(batch):
                force_x, force_y = forces[0, n], forces[1, n]
                totals[0, mine[n]] += force_x
                totals[1, mine[n]] += force_y
                if mutual:
                    other = people[listed[theirs[n]]]
                    other.ax, other.ay = other.ax - force_x, other.ay - force_y

        for entry in wall_entries(cells, cell):
            wall = walls[cells.walls[entry]]
            add_wall_forces(own, padded(size), origin, wall, law, sensing_range, totals)
        for m in range(size):
            me = people[start + m]
            ax = me.ax + totals[0, m] + (me.speed * me.heading_x - me.vx) * urgency
            ay = me.ay + totals[1, m] + (me.speed * me.heading_y - me.vy) * urgency
            if ax * ax + ay * ay > cap * cap:
                scale = cap / math.sqrt(ax * ax + ay * ay)
                ax, ay = ax * scale, ay * scale
            me.ax, me.ay = ax, ay
