"""The anticipatory force of Karamouzas, Skinner and Guy (2014), their equation S2.

Each neighbour and wall on a collision course pushes with −∇E, where E = k·exp(−τ/τ₀) / τ^m.
"""

import math

import numpy as np
from numba import uint32, uint64
from pydantic import Field

from pedlaw.compiled import kernel
from pedlaw.crowd.courses import find_flags, flag_courses
from pedlaw.crowd.geometry import (
    away_from,
    disc_contact,
    from_segment_axes,
    locate,
    to_segment_axes,
    wall_contact,
    without_overlap,
)
from pedlaw.crowd.interface import EqualBodies, Range, Record, Seconds, TimeStep
from pedlaw.crowd.neighbours import (
    Cells,
    body,
    column,
    gather,
    members,
    most_pairs,
    new_neighbourhood,
    padded,
    relative,
    set_column,
    wall_entries,
)
from pedlaw.crowd.simd import ONE, REORDER, ZERO, exp32, f32, log32

SHORTEST_TAU = f32(1e-4)  # s; far beyond the cap on acceleration, and safe from overflow
BATCH = 256  # pairs whose forces are worked out together

Law = tuple[float, float, float]  # k, 1/τ₀, m


class Parameters(EqualBodies):
    time_step: TimeStep = 0.005
    sensing_range: Range = 10.0
    k: float = Field(1.5, ge=0, le=1000)
    tau0: Seconds = 3.0
    exponent: float = Field(2.0, gt=0, le=5)
    relaxation_time: Seconds = 0.54
    max_acceleration: float = Field(20.0, gt=0, le=10_000)


@kernel(inline="always")
def energy_slope(tau: float, law: Law) -> float:
    """−dE/dτ."""
    k, decay, exponent = law
    rate = ONE / max(tau, SHORTEST_TAU)
    return k * exp32(exponent * log32(rate) - tau * decay) * (exponent * rate + decay)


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


@kernel()
def wall_force(me: Record, wall: Record, law: Law, sensing_range: float) -> tuple[float, float]:
    distance, normal_x, normal_y = away_from(wall, me.x, me.y)
    if distance >= sensing_range or me.vx * normal_x + me.vy * normal_y >= 0:
        return 0.0, 0.0
    along, left = locate(wall, me.x, me.y)
    v_along, v_left = to_segment_axes(wall, me.vx, me.vy)
    reach = without_overlap(me.radius, distance)
    tau, slope_along, slope_left = wall_contact(along, left, v_along, v_left, wall.length, reach)
    if tau * law[1] > 40:
        return 0.0, 0.0
    push = energy_slope(f32(tau), law)
    return from_segment_axes(wall, push * slope_along, push * slope_left)


@kernel()
def accelerate(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    law = f32(p.k), f32(1 / p.tau0), f32(p.exponent)
    near, own = new_neighbourhood(cells), new_neighbourhood(cells)
    words = np.empty(most_pairs(cells) // 8, np.uint64)
    flags, found = words.view(np.uint8), np.empty(8 * len(words) + 1, np.uint32)
    pairs, forces = np.zeros((5, BATCH), np.float32), np.empty((2, BATCH), np.float32)
    owners = np.empty(BATCH, np.uint32)
    for cell in range(first, last):
        count, origin = gather(people, cells, cell, near)
        start, size = cells.starts[cell, 0], len(members(cells, cell))
        for m in range(size):
            me = people[start + m]
            me.ax = (me.speed * me.heading_x - me.vx) / p.relaxation_time
            me.ay = (me.speed * me.heading_y - me.vy) / p.relaxation_time
            set_column(own, m, body(me, origin))
            flag_courses(body(me, origin), near, count, flags, m * count)

        courses = find_flags(words, size * count, found)
        for done in range(0, courses, BATCH):
            batch = min(BATCH, courses - done)
            for n in range(batch):
                flag = found[uint64(done + n)]
                m, j = uint32(flag // uint32(count)), uint32(flag % uint32(count))
                set_column(pairs, n, relative(column(own, m), near, j))
                owners[n] = start + m
            pair_forces(pairs, padded(batch), law, f32(p.sensing_range), forces)
            for n in range(batch):
                people[owners[n]].ax += forces[0, n]
                people[owners[n]].ay += forces[1, n]

        for i in members(cells, cell):
            me = people[i]
            ax, ay = me.ax, me.ay
            for entry in wall_entries(cells, cell):
                force_x, force_y = wall_force(me, walls[cells.walls[entry]], law, p.sensing_range)
                ax, ay = ax + force_x, ay + force_y
            scale = p.max_acceleration / max(math.sqrt(ax * ax + ay * ay), p.max_acceleration)
            me.ax, me.ay = ax * scale, ay * scale
