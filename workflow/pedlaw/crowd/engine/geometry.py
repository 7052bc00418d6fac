"""Distances and times to collision between a pedestrian and a disc or a line segment."""

import math

from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.simd_math import ONE, ZERO, f32
from pedlaw.measure.collision import collision_terms, first_contact, will_collide
from pedlaw.support.kernels import kernel

NEVER = f32(math.inf)
JUST_UNDER = f32(0.999)
JOINT = 1e-9  # m by which segments overlap, so that rounding opens no gap between them


@kernel(inline="always")
def to_axes(along_x: float, along_y: float, x: float, y: float) -> tuple[float, float]:
    """Return a vector's components along a unit vector and to its left. −along_y inverts this."""
    return x * along_x + y * along_y, y * along_x - x * along_y


@kernel(forceinline=True)
def from_segment_axes(segment: Record, along: float, left: float) -> tuple[float, float]:
    return to_axes(segment.along_x, -segment.along_y, along, left)


# Unless told, a kernel takes on the fastmath of whichever caller is compiled first.
@kernel(forceinline=True, fastmath=False)
def locate(segment: Record, x: float, y: float) -> tuple[float, float]:
    """Return a point's distance along the segment from its start, and to its left."""
    return to_axes(segment.along_x, segment.along_y, x - segment.x, y - segment.y)


@kernel(fastmath=False)
def away_from(segment: Record, x: float, y: float) -> tuple[float, float, float]:
    """Return the distance from the segment's nearest point to (x, y), and the unit vector."""
    along, left = locate(segment, x, y)
    beyond = along - min(max(along, 0.0), segment.length)
    distance = max(math.sqrt(beyond * beyond + left * left), 1e-12)
    normal_x, normal_y = from_segment_axes(segment, beyond / distance, left / distance)
    return distance, normal_x, normal_y


@kernel(forceinline=True)
def faces(segment: Record, x: float, y: float) -> bool:
    """Return whether the segment holds a point of its wall that is locally nearest to (x, y).

    Forces that depend on distance act from these points only. So a corner pushes once, and
    cutting a wall into more segments changes nothing.
    """
    along, _ = locate(segment, x, y)
    if along >= segment.length:
        return not segment.continues
    return along > 0 or (x - segment.x) * segment.before_x + (y - segment.y) * segment.before_y >= 0


@kernel(forceinline=True)
def crosses(segment: Record, x: float, y: float, new_x: float, new_y: float) -> bool:
    along, left = locate(segment, x, y)
    new_along, new_left = locate(segment, new_x, new_y)
    if (left > 0) == (new_left > 0):
        return False
    hit = along + (new_along - along) * left / (left - new_left)
    return -JOINT <= hit <= segment.length + JOINT


@kernel(inline="always")
def without_overlap(reach: float, distance: float) -> float:
    """Return the summed radii, cut to just under the distance: overlapping bodies have no τ."""
    return min(reach, JUST_UNDER * distance)


@kernel(inline="always")
def disc_contact(
    x: float, y: float, vx: float, vy: float, reach: float
) -> tuple[float, float, float]:
    """Return τ against a disc at the origin and its gradient in (x, y); NEVER and 0 for a miss."""
    _, b, c, d = collision_terms(x, y, vx, vy, reach)
    hits, root_d = will_collide(b, c, d), math.sqrt(abs(d))
    tau = first_contact(b, c, root_d) if hits else ZERO
    slope = ONE / root_d if hits else ZERO
    return tau if hits else NEVER, (x + vx * tau) * slope, (y + vy * tau) * slope


@kernel(inline="always")
def wall_contact(
    along: float, left: float, v_along: float, v_left: float, length: float, reach: float
) -> tuple[float, float, float]:
    """Return τ against a segment thickened by `reach`, and its gradient, in the segment's axes."""
    approach = -v_left if left > ZERO else v_left
    side_tau = (abs(left) - reach) / approach
    hit = along + v_along * side_tau
    # A path that misses the near side can only hit the end towards which it misses.
    on_side = (approach > ZERO) & (side_tau > ZERO)
    end = length if (hit if on_side else along) > f32(0.5) * length else ZERO
    tau, slope_along, slope_left = disc_contact(along - end, left, v_along, v_left, reach)
    on_side &= (hit >= ZERO) & (hit <= length)
    return (
        side_tau if on_side else tau,
        ZERO if on_side else slope_along,
        f32(-1) / v_left if on_side else slope_left,
    )
