"""The behavioural heuristics of Moussaïd, Helbing and Theraulaz (2011).

A walker looks along a fan of directions α, finds how far f(α) they could go before a collision,
and takes the direction that ends nearest to the goal. Bodies that touch push each other.

People whose centres are outside the field of view are not seen. Of equally good directions the
smaller turn wins, and then the right one. A body in contact blocks the directions that it covers,
and a wall in contact those that lead nearer to it. Walls push from the same points as in `helbing`.
"""

import math

import numpy as np

from pedlaw.crowd.engine.geometry import (
    away_from,
    faces,
    locate,
    to_axes,
    wall_contact,
    without_overlap,
)
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.neighbours import (
    Body,
    Cells,
    body,
    gather,
    members,
    new_neighbourhood,
    relative,
    wall_entries,
)
from pedlaw.crowd.engine.sight import find_screens, hide, new_screens
from pedlaw.crowd.engine.simd_math import ONE, REORDER, ZERO, aligned_table, f32, padded
from pedlaw.crowd.models.parameters.moussaid import MASS_PER_RADIUS
from pedlaw.crowd.models.parameters.moussaid import Parameters as Parameters
from pedlaw.measure.collision import collision_terms
from pedlaw.support.kernels import kernel

SLOWEST = 1e-6  # m/s; spares those who stand a division by zero
COS, SIN, VX, VY, TAU, URGENCY = range(6)  # the rows of a fan, with a column for each direction


@kernel()
def new_fan(half_angle: float, angle_step: float) -> np.ndarray:
    """Return the directions to try: from straight ahead outwards, so that ties go to the right."""
    turns = int(half_angle / angle_step + 1e-9)
    fan = aligned_table(6, padded(2 * turns + 1))
    for a in range(fan.shape[1]):
        angle = math.radians(angle_step * min((a + 1) // 2, turns)) * (-1 if a % 2 else 1)
        fan[COS, a], fan[SIN, a] = math.cos(angle), math.sin(angle)
    return fan


@kernel(fastmath=REORDER, forceinline=True)
def _block_covered(x: float, y: float, radius: float, speed: float, fan: np.ndarray) -> None:
    """Block the directions that a body in contact covers, ±asin(radius / distance)."""
    edge = speed * math.sqrt(max(x * x + y * y - radius * radius, ZERO))
    for a in range(fan.shape[1]):
        fan[TAU, a] *= f32(-(x * fan[VX, a] + y * fan[VY, a]) <= edge)


@kernel(fastmath=REORDER)
def look_at_people(
    me: Record, own: Body, near: np.ndarray, count: int, fan: np.ndarray, p: Record
) -> None:
    """Shorten each direction's τ to the first collision with somebody in view."""
    edge_of_view, horizon = f32(math.cos(math.radians(p.half_angle))), f32(p.sensing_range)
    heading_x, heading_y = f32(me.heading_x), f32(me.heading_y)
    fan_vx, fan_vy, urgency = fan[VX], fan[VY], fan[URGENCY]
    urgency[:] = 0
    for j in range(count):
        x, y, _, _, reach = relative(own, near, j)
        distance = math.sqrt(x * x + y * y)
        ahead = -(x * heading_x + y * heading_y)
        if not (distance > 0) & (distance < horizon) & (ahead >= edge_of_view * distance):
            continue
        gap = collision_terms(x, y, ZERO, ZERO, reach)[2]
        if gap <= 0:
            _block_covered(x, y, near[4, j], me.speed, fan)
            continue
        other_vx, other_vy, per_gap = near[2, j], near[3, j], ONE / gap
        for a in range(len(urgency)):
            _, b, _, d = collision_terms(x, y, fan_vx[a] - other_vx, fan_vy[a] - other_vy, reach)
            # 1/τ needs no division. For a miss it is negative or NaN, and so never the greatest.
            urgency[a] = max(urgency[a], (b + math.sqrt(d)) * per_gap)
    for a in range(len(urgency)):
        fan[TAU, a] = min(fan[TAU, a], ONE / urgency[a])


@kernel(fastmath=REORDER)
def look_at_wall(me: Record, wall: Record, fan: np.ndarray) -> None:
    along, left = locate(wall, me.x, me.y)
    reach = f32(without_overlap(me.radius, away_from(wall, me.x, me.y)[0]))
    along_x, along_y, length = f32(wall.along_x), f32(wall.along_y), f32(wall.length)
    for a in range(fan.shape[1]):
        v_along, v_left = to_axes(along_x, along_y, fan[VX, a], fan[VY, a])
        tau, _, _ = wall_contact(f32(along), f32(left), v_along, v_left, length, reach)
        fan[TAU, a] = min(fan[TAU, a], tau)


@kernel()
def decide(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    horizon = p.sensing_range
    near, screens = new_neighbourhood(cells), new_screens(cells)
    fan = new_fan(p.half_angle, p.angle_step)
    for cell in range(first, last):
        count, origin = gather(people, cells, cell, near)
        screened = find_screens(walls, cells, cell, near, count, origin, screens)
        for i in members(cells, cell):
            me = people[i]
            wish_x, wish_y = f32(me.speed * me.heading_x), f32(me.speed * me.heading_y)
            longest = f32(horizon / max(me.speed, SLOWEST))
            for a in range(fan.shape[1]):
                fan[VX, a] = wish_x * fan[COS, a] - wish_y * fan[SIN, a]
                fan[VY, a] = wish_x * fan[SIN, a] + wish_y * fan[COS, a]
                fan[TAU, a] = longest
            own = body(me, origin)
            hide(own, near, count, screens, screened, f32(horizon))
            look_at_people(me, own, near, count, fan, p)
            for entry in wall_entries(cells, cell):
                look_at_wall(me, walls[cells.walls[entry]], fan)
            best, least = 0, math.inf
            for a in range(fan.shape[1]):
                free = me.speed * fan[TAU, a]
                squared_miss = horizon**2 + free * (free - 2 * horizon * fan[COS, a])
                if squared_miss < least:
                    best, least = a, squared_miss
            slowing = min(1.0, fan[TAU, best] / p.relaxation_time)
            me.chosen_vx, me.chosen_vy = slowing * fan[VX, best], slowing * fan[VY, best]


@kernel(fastmath=REORDER)
def crowd_squeeze(own: Body, near: np.ndarray, count: int) -> tuple[float, float]:
    """Return the sum of the overlaps with others, each along its normal."""
    total_x = total_y = ZERO
    for j in range(count):
        x, y, _, _, reach = relative(own, near, j)
        distance = math.sqrt(x * x + y * y)
        share = (reach - distance) / distance if (distance > ZERO) & (distance < reach) else ZERO
        total_x, total_y = total_x + share * x, total_y + share * y
    return total_x, total_y


@kernel()
def accelerate(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    near, screens = new_neighbourhood(cells), new_screens(cells)
    for cell in range(first, last):
        count, origin = gather(people, cells, cell, near)
        screened = find_screens(walls, cells, cell, near, count, origin, screens)
        for i in members(cells, cell):
            me, own = people[i], body(people[i], origin)
            hide(own, near, count, screens, screened, f32(me.radius + p.max_mass / MASS_PER_RADIUS))
            squeeze_x, squeeze_y = crowd_squeeze(own, near, count)
            for entry in wall_entries(cells, cell):
                wall = walls[cells.walls[entry]]
                if abs(locate(wall, me.x, me.y)[1]) >= me.radius:
                    continue
                distance, normal_x, normal_y = away_from(wall, me.x, me.y)
                if distance < me.radius and faces(wall, me.x, me.y):
                    squeeze_x += (me.radius - distance) * normal_x
                    squeeze_y += (me.radius - distance) * normal_y
            me.ax = (me.chosen_vx - me.vx) / p.relaxation_time + p.stiffness * squeeze_x / me.mass
            me.ay = (me.chosen_vy - me.vy) / p.relaxation_time + p.stiffness * squeeze_y / me.mass
