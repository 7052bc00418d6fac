"""Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha, 2011).

A half-plane (nx, ny, bound) permits the velocities v with n·v ≥ bound, for a unit vector n.
"""

import math

from pedlaw.crowd.engine.geometry import away_from
from pedlaw.crowd.engine.model_interface import Record
from pedlaw.support.kernels import kernel

HalfPlane = tuple[float, float, float]


@kernel()
def escape(
    x: float, y: float, vx: float, vy: float, reach: float, horizon: float
) -> tuple[float, float, float]:
    """Return the shortest change of relative velocity to the edge of the velocity obstacle.

    The obstacle holds the velocities that collide within `horizon`: a cone towards the other,
    cut off by a disc. Returns the edge's outward normal and the signed change along it.
    """
    squared = x * x + y * y
    from_disc_x, from_disc_y = vx + x / horizon, vy + y / horizon
    from_disc = math.sqrt(from_disc_x**2 + from_disc_y**2)
    if squared <= reach * reach or from_disc_x * x + from_disc_y * y > reach * from_disc:
        if from_disc == 0:
            return x / math.sqrt(squared), y / math.sqrt(squared), reach / horizon
        return from_disc_x / from_disc, from_disc_y / from_disc, reach / horizon - from_disc
    # The nearer leg of the cone; from dead ahead, both people go to their right.
    leg = math.sqrt(squared - reach * reach) * (1 if x * vy - y * vx >= 0 else -1)
    normal_x, normal_y = (x * reach - y * leg) / squared, (y * reach + x * leg) / squared
    return normal_x, normal_y, -(vx * normal_x + vy * normal_y)


@kernel()
def person_half_plane(
    me: Record, x: float, y: float, vx: float, vy: float, reach: float, horizon: float
) -> HalfPlane:
    """Return the velocities permitted by a neighbour, who makes half of the change needed."""
    normal_x, normal_y, change = escape(x, y, vx, vy, reach, horizon)
    return normal_x, normal_y, me.vx * normal_x + me.vy * normal_y + change / 2


@kernel()
def wall_half_plane(me: Record, wall: Record, horizon: float) -> HalfPlane:
    """Return the tangent to the wall's velocity obstacle at its point nearest to zero velocity."""
    distance, normal_x, normal_y = away_from(wall, me.x, me.y)
    return normal_x, normal_y, min(me.radius - distance, 0.0) / horizon
