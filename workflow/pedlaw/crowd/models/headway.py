"""Our own model: people keep a time gap behind those who share their way, and anticipate the rest.

Three rules act between people: following sets the speed, the force of equation S2 acts on those
who approach quickly, and personal space keeps bodies apart. docs/headway.md has the equations.
"""

import math

import numpy as np

from pedlaw.crowd.engine.geometry import away_from, disc_contact, faces, locate, without_overlap
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.neighbours import (
    FAR_AWAY,
    Body,
    Cells,
    body,
    column,
    gather_partners,
    most_neighbours,
    most_pairs,
    population,
    relative,
    set_column,
    wall_entries,
)
from pedlaw.crowd.engine.sight import Screen, blocks_sight, find_screens, new_screens, screen_at
from pedlaw.crowd.engine.simd_math import (
    LANES,
    REORDER,
    ZERO,
    aligned_table,
    exp32,
    f32,
    padded,
)
from pedlaw.crowd.engine.simd_type import all_negative, load, repeat
from pedlaw.crowd.models.parameters.headway import Parameters as Parameters
from pedlaw.crowd.models.parts.collision_filter import find_flags, flag_courses
from pedlaw.crowd.models.powerlaw import energy_slope
from pedlaw.support.kernels import kernel

SHARED_WAY = f32(0.3)  # the likeness of two preferred velocities above which one follows the other
WALL_STRENGTH, WALL_RANGE = 4.0, 0.06  # m/s², and m
RANGES_FELT = 10  # beyond so many of its ranges, an exponential force is dropped
NO_LEADER, TINY = f32(1e6), f32(1e-9)

# Rows after a body's five: a preferred velocity and, for a pair, the other's and one's own place.
WISH, THEIR_WISH, PLACE = 5, 7, 9


@kernel(fastmath=REORDER, forceinline=True)
def react(pairs: np.ndarray, count: int, p: Record, reactions: np.ndarray) -> None:
    """Turn columns of pairs into columns of force in x and y, and of the distance to a leader."""
    law, sensing_range = (f32(p.k), f32(1 / p.tau0), f32(2)), f32(p.sensing_range)
    cap, meeting_squared = f32(p.max_avoidance), f32(p.meeting_speed * p.meeting_speed) + TINY
    strength, decay = f32(p.space_strength), f32(1 / p.space_range)
    sideways, forwards = f32((1 + p.rear_weight) / 2), f32((1 - p.rear_weight) / 2)
    for n in range(count):
        x, y, vx, vy, reach = column(pairs, n)
        ux, uy = pairs[WISH, n], pairs[WISH + 1, n]
        wx, wy = pairs[THEIR_WISH, n], pairs[THEIR_WISH + 1, n]
        distance, wish_squared = math.sqrt(x * x + y * y), ux * ux + uy * uy + TINY
        seen = (distance > ZERO) & (distance < sensing_range)

        # Both judge by one line, along the sum of their wishes, so they never wait for each other.
        line_x, line_y = ux + wx, uy + wy
        shares = f32(2) * (ux * wx + uy * wy) > SHARED_WAY * (wish_squared + wx * wx + wy * wy)
        aside = x * line_y - y * line_x
        in_lane = aside * aside < reach * reach * (line_x * line_x + line_y * line_y)
        leads = seen & shares & in_lane & (x * line_x + y * line_y < ZERO)

        tau, slope_x, slope_y = disc_contact(x, y, vx, vy, without_overlap(reach, distance))
        most = cap / math.sqrt(slope_x * slope_x + slope_y * slope_y + TINY)
        closing = vx * vx + vy * vy
        avoid = min(energy_slope(tau, law), most) * f32(seen) * closing
        avoid /= closing + meeting_squared

        inverse = f32(seen) / max(distance, TINY)
        cosine = -(x * ux + y * uy) * inverse / math.sqrt(wish_squared)
        space = strength * exp32((reach - distance) * decay) * (sideways + forwards * cosine)

        reactions[0, n] = avoid * slope_x + space * inverse * x
        reactions[1, n] = avoid * slope_y + space * inverse * y
        reactions[2, n] = distance if leads else NO_LEADER


@kernel(forceinline=True)
def flag_nearby(
    own: Body, near: np.ndarray, count: int, within: float, flags: np.ndarray, start: int
) -> None:
    """From bit `start` on, also flag each neighbour `within` this distance."""
    my_x, my_y, limit = repeat(own[0]), repeat(own[1]), repeat(within * within)
    for block in range(count // LANES):
        x, y = my_x - load(near, 0, block * LANES), my_y - load(near, 1, block * LANES)
        beyond = x * x - limit + y * y
        flags[start // LANES + block] |= all_negative(beyond, beyond, beyond)


@kernel(fastmath=REORDER, forceinline=True)
def _part_hidden(screen: Screen, pairs: np.ndarray, count: int) -> None:
    for n in range(count):
        x, y = pairs[PLACE, n], pairs[PLACE + 1, n]
        pairs[0, n] += f32(FAR_AWAY) * f32(blocks_sight(screen, x, y, -pairs[0, n], -pairs[1, n]))


@kernel(inline="always")
def _set_wish(table: np.ndarray, j: int, person: Record) -> None:
    table[WISH, j] = person.speed * person.heading_x
    table[WISH + 1, j] = person.speed * person.heading_y


@kernel(forceinline=True)
def wall_force(me: Record, wall: Record) -> tuple[float, float]:
    felt = me.radius + RANGES_FELT * WALL_RANGE
    if abs(locate(wall, me.x, me.y)[1]) >= felt or not faces(wall, me.x, me.y):
        return 0.0, 0.0
    distance, normal_x, normal_y = away_from(wall, me.x, me.y)
    push = WALL_STRENGTH * exp32(f32((me.radius - distance) / WALL_RANGE))
    return push * normal_x, push * normal_y


@kernel()
def accelerate(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    scratch = aligned_table(31, most_neighbours(cells))
    near, own, pairs = scratch[:7], scratch[7:14], scratch[14:25]
    reactions, totals = scratch[25:28], scratch[28:]
    screens, room, batch_size = new_screens(cells), most_pairs(cells), scratch.shape[1]
    words, found = np.zeros(room // 64 + 1, np.uint64), np.empty(room + 1, np.uint32)
    flags, mine = words.view(np.uint16), np.empty(batch_size, np.uint32)
    space_reach = 2 * p.radius + RANGES_FELT * p.space_range
    for cell in range(first, last):
        count, origin, listed = gather_partners(people, cells, cell, near, np.bool_(False))
        for j in range(len(listed)):
            _set_wish(near, j, people[listed[j]])
        screened = find_screens(walls, cells, cell, near, count, origin, screens)
        start, size = cells.starts[cell, 0], population(cells, cell)
        for m in range(size):
            me = people[start + m]
            set_column(own, m, body(me, origin))
            _set_wish(own, m, me)
            totals[0, m], totals[1, m], totals[2, m] = ZERO, ZERO, NO_LEADER
            within = f32(max(space_reach, me.radius + p.time_gap * me.speed))
            flag_courses(column(own, m), near, count, f32(p.sensing_range), flags, m * count)
            flag_nearby(column(own, m), near, count, within, flags, m * count)

        # Flag number m·count + j stands for member m and neighbour j.
        flagged, per_flag = find_flags(words, size * count, found), 1 / count
        for done in range(0, flagged, batch_size):
            batch, waiting = min(batch_size, flagged - done), found[done:]
            for n in range(batch):
                mine[n] = np.int32((np.int32(waiting[n]) + 0.5) * per_flag)
            for n in range(batch):
                member = mine[n]
                other = np.uint32(waiting[n] - member * np.uint32(count))
                set_column(pairs, n, relative(column(own, member), near, other))
                for axis in range(2):
                    pairs[WISH + axis, n] = own[WISH + axis, member]
                    pairs[THEIR_WISH + axis, n] = near[WISH + axis, other]
                    pairs[PLACE + axis, n] = own[axis, member]
            for n in range(screened):
                _part_hidden(screen_at(screens, n), pairs, padded(batch))
            react(pairs, padded(batch), p, reactions)
            for n in range(batch):
                totals[0, mine[n]] += reactions[0, n]
                totals[1, mine[n]] += reactions[1, n]
                totals[2, mine[n]] = min(totals[2, mine[n]], reactions[2, n])

        for m in range(size):
            me = people[start + m]
            speed = min(me.speed, max(totals[2, m] - me.radius, 0) / p.time_gap)
            ax = totals[0, m] + (speed * me.heading_x - me.vx) / p.relaxation_time
            ay = totals[1, m] + (speed * me.heading_y - me.vy) / p.relaxation_time
            for entry in wall_entries(cells, cell):
                force_x, force_y = wall_force(me, walls[cells.walls[entry]])
                ax, ay = ax + force_x, ay + force_y
            me.ax, me.ay = ax, ay
