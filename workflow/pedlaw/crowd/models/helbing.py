"""The social force of Helbing, Farkas and Vicsek (2000), which depends on distance.

With overlap δ, the normal force is A·exp(δ/B) + k·max(δ, 0), and sliding friction is
κ·max(δ, 0) times the tangential relative speed. A wall pushes from each point at which its distance
has a local minimum: once at a convex corner, and twice at a concave one.
"""

import math

import numpy as np
from numba import uint64

from pedlaw.crowd.engine.geometry import away_from, faces, locate
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.neighbours import (
    Body,
    Cells,
    body,
    gather_partners,
    is_mutual,
    members,
    new_neighbourhood,
    population,
    relative,
    wall_entries,
)
from pedlaw.crowd.engine.sight import find_screens, hide, new_screens
from pedlaw.crowd.engine.simd_math import LANES, ONE, REORDER, ZERO, aligned_table, exp32, f32
from pedlaw.crowd.models.parameters.helbing import Parameters as Parameters
from pedlaw.support.kernels import kernel

Law = tuple[float, float, float, float]  # A, 1/B, k, κ


@kernel(inline="always")
def force(
    overlap: float, normal_x: float, normal_y: float, vx: float, vy: float, law: Law
) -> tuple[float, float]:
    """Return the force in N from a body or wall, relative to which one moves at (vx, vy)."""
    strength, decay, stiffness, friction = law
    squeeze = max(overlap, ZERO)
    push = strength * exp32(overlap * decay) + stiffness * squeeze
    drag = friction * squeeze * (vx * normal_y - vy * normal_x)
    return push * normal_x - drag * normal_y, push * normal_y + drag * normal_x


@kernel(fastmath=REORDER, forceinline=True)
def crowd_force(
    own: Body,
    near: np.ndarray,
    count: int,
    law: Law,
    sensing_range: float,
    after: int = -1,
    reactions: np.ndarray | None = None,
) -> tuple[float, float]:
    """Return the force from the neighbours in the columns `after` a person's own.

    The opposite forces on those neighbours are added to `reactions`.
    """
    total_x = total_y = ZERO
    for j in range(uint64((after + 1) // LANES * LANES), uint64(count)):
        x, y, vx, vy, reach = relative(own, near, j)
        distance = math.sqrt(x * x + y * y)
        # Oneself and those out of range get no normal, and so exert nothing.
        counts = (distance > ZERO) & (distance < sensing_range) & (np.int32(j) > np.int32(after))
        inverse = ONE / distance if counts else ZERO
        force_x, force_y = force(reach - distance, x * inverse, y * inverse, vx, vy, law)
        total_x, total_y = total_x + force_x, total_y + force_y
        if reactions is not None:
            reactions[0, j] -= force_x
            reactions[1, j] -= force_y
    return total_x, total_y


@kernel(forceinline=True)
def wall_force(me: Record, wall: Record, law: Law, sensing_range: float) -> tuple[float, float]:
    if abs(locate(wall, me.x, me.y)[1]) >= sensing_range or not faces(wall, me.x, me.y):
        return 0.0, 0.0
    distance, normal_x, normal_y = away_from(wall, me.x, me.y)
    if distance >= sensing_range:
        return 0.0, 0.0
    return force(me.radius - distance, normal_x, normal_y, me.vx, me.vy, law)


@kernel()
def accelerate(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    law = f32(p.strength), f32(1 / p.decay_length), f32(p.stiffness), f32(p.friction)
    near, screens = new_neighbourhood(cells), new_screens(cells)
    reactions = aligned_table(2, near.shape[1])
    mutual, within = is_mutual(cells, first, last), f32(p.sensing_range)
    for i in range(cells.starts[first, 0], cells.starts[last, 0]):
        people[i].ax = people[i].ay = 0  # they hold the force until it is complete
    for cell in range(first, last):
        count, origin, listed = gather_partners(people, cells, cell, near, mutual)
        screened = find_screens(walls, cells, cell, near, count, origin, screens)
        reactions[:] = 0
        for m in range(population(cells, cell)):
            me = people[cells.starts[cell, 0] + m]
            if not me.present:
                continue
            own, after = body(me, origin), m if mutual else -1
            hide(own, near, count, screens, screened, within)
            total_x, total_y = crowd_force(own, near, count, law, within, after, reactions)
            for entry in wall_entries(cells, cell):
                force_x, force_y = wall_force(me, walls[cells.walls[entry]], law, p.sensing_range)
                total_x, total_y = total_x + force_x, total_y + force_y
            me.ax, me.ay = me.ax + total_x, me.ay + total_y
        for j in range(len(listed) if mutual else 0):
            people[listed[j]].ax += reactions[0, j]
            people[listed[j]].ay += reactions[1, j]
        for i in members(cells, cell):
            me = people[i]
            me.ax = (me.speed * me.heading_x - me.vx) / p.relaxation_time + me.ax / me.mass
            me.ay = (me.speed * me.heading_y - me.vy) / p.relaxation_time + me.ay / me.mass
