"""The principle of least effort of Guy, Curtis, Lin and Manocha (2012).

Among the velocities v that ORCA permits, a walker takes the one that minimises the energy
T·(e_s + e_w·|v|²) + 2·|goal − x − T·v|·√(e_s·e_w). With the preferred speed v₀ = √(e_s/e_w) and
g = (goal − x)/T, that is the minimum of |v|² + 2·v₀·|g − v|. It is found exactly.

People who overlap must separate within one step. If no velocity is permitted, the neighbours'
half-planes are eased, but never the walls'.
"""

import math

import numpy as np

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
from pedlaw.crowd.engine.simd_math import f32
from pedlaw.crowd.models.parameters.least_effort import Parameters as Parameters
from pedlaw.crowd.models.parts.orca import person_half_plane, wall_half_plane
from pedlaw.support.kernels import kernel

TOLERANCE = 1e-9  # m/s
SLACK_TOLERANCE = 1e-4  # m/s

Wish = tuple[float, float, float, float]  # g's x and y, v₀, and the highest speed


@kernel()
def _best_on_line(
    goal_along: float, goal_off: float, speed: float, low: float, high: float
) -> float:
    """Minimise s² + 2·v₀·√((s − goal_along)² + goal_off²) over low ≤ s ≤ high."""
    # The minimum lies between 0 and the goal. Newton's steps are kept inside that bracket.
    below, above = min(goal_along, 0.0), max(goal_along, 0.0)
    s = 0.0
    for _ in range(60):
        distance = max(math.sqrt((s - goal_along) ** 2 + goal_off**2), TOLERANCE)
        slope = s + speed * (s - goal_along) / distance
        if abs(slope) < TOLERANCE:
            break
        below, above = (below, s) if slope > 0 else (s, above)
        s -= slope / (1 + speed * goal_off**2 / distance**3)
        if not below < s < above:
            s = (below + above) / 2
    return min(max(s, low), high)


@kernel()
def _best_permitted(
    planes: np.ndarray, firm: int, count: int, slack: float, wish: Wish
) -> tuple[float, float]:
    """Return the best velocity with the half-planes after `firm` eased by `slack`, or NaN.

    The effort is convex, so when the best so far breaks a half-plane, the new best is on its edge.
    """
    goal_x, goal_y, speed, top_speed = wish
    scale = min(1.0, speed / math.sqrt(goal_x**2 + goal_y**2))
    vx, vy = goal_x * scale, goal_y * scale
    for k in range(count):
        nx, ny, bound = planes[k, 0], planes[k, 1], planes[k, 2] - slack * (k >= firm)
        if vx * nx + vy * ny >= bound - TOLERANCE:
            continue
        if bound > top_speed:
            return math.nan, math.nan
        # The edge is bound·n + s·(−ny, nx); the top speed and earlier half-planes limit s.
        high = math.sqrt(max(top_speed**2 - bound**2, 0.0))
        low = -high
        for m in range(k):
            gain = planes[m, 1] * nx - planes[m, 0] * ny
            need = (
                planes[m, 2] - slack * (m >= firm) - bound * (planes[m, 0] * nx + planes[m, 1] * ny)
            )
            if gain > TOLERANCE:
                low = max(low, need / gain)
            elif gain < -TOLERANCE:
                high = min(high, need / gain)
            elif need > TOLERANCE:
                return math.nan, math.nan
        if low > high + TOLERANCE:
            return math.nan, math.nan
        along, off = goal_y * nx - goal_x * ny, goal_x * nx + goal_y * ny - bound
        s = _best_on_line(along, off, speed, low, high)
        vx, vy = bound * nx - s * ny, bound * ny + s * nx
    return vx, vy


@kernel()
def best_velocity(planes: np.ndarray, firm: int, count: int, wish: Wish) -> tuple[float, float]:
    """Return the permitted velocity of least effort.

    If none is permitted, the people's half-planes are all eased by the least amount that will do.
    """
    too_little = 0.0
    vx, vy = _best_permitted(planes, firm, count, too_little, wish)
    if not math.isnan(vx):
        return vx, vy
    # Walls always permit standing still, and with this much slack the people do too.
    vx = vy = enough = 0.0
    for k in range(firm, count):
        enough = max(enough, planes[k, 2])
    while enough - too_little > SLACK_TOLERANCE:
        slack = (too_little + enough) / 2
        trial_x, trial_y = _best_permitted(planes, firm, count, slack, wish)
        if math.isnan(trial_x):
            too_little = slack
        else:
            vx, vy, enough = trial_x, trial_y, slack
    return vx, vy


@kernel()
def _find_nearest(
    own: Body, near: np.ndarray, count: int, within: float, nearest: np.ndarray, squares: np.ndarray
) -> int:
    """Fill `nearest` with as many neighbours as it holds, nearest first. Return how many."""
    found, limit = 0, within * within
    for j in range(count):
        x, y, _, _, _ = relative(own, near, j)
        square = x * x + y * y
        if 0 < square < limit:
            found = min(found + 1, len(nearest))
            k = found - 1
            while k > 0 and squares[k - 1] > square:
                nearest[k], squares[k] = nearest[k - 1], squares[k - 1]
                k -= 1
            nearest[k], squares[k] = j, square
            if found == len(nearest):
                limit = squares[found - 1]
    return found


@kernel()
def accelerate(
    people: np.ndarray, walls: np.ndarray, cells: Cells, first: int, last: int, p: Record
) -> None:
    near, screens = new_neighbourhood(cells), new_screens(cells)
    nearest, squares = np.empty(int(p.neighbours), np.int64), np.empty(int(p.neighbours))
    planes = np.empty((len(walls) + len(nearest), 3))
    horizon, wall_horizon = max(p.horizon, p.time_step), max(p.wall_horizon, p.time_step)
    for cell in range(first, last):
        count, origin = gather(people, cells, cell, near)
        screened = find_screens(walls, cells, cell, near, count, origin, screens)
        for i in members(cells, cell):
            me, own = people[i], body(people[i], origin)
            hide(own, near, count, screens, screened, f32(p.sensing_range))
            n = np.int64(0)
            for entry in wall_entries(cells, cell):
                wall = walls[cells.walls[entry]]
                planes[n, 0], planes[n, 1], planes[n, 2] = wall_half_plane(me, wall, wall_horizon)
                n += 1
            firm = n
            for k in range(_find_nearest(own, near, count, p.sensing_range, nearest, squares)):
                x, y, vx, vy, reach = relative(own, near, nearest[k])
                # Bodies that overlap must part within one step.
                time = horizon if squares[k] > reach * reach else p.time_step
                planes[n, 0], planes[n, 1], planes[n, 2] = person_half_plane(
                    me,
                    np.float64(x),
                    np.float64(y),
                    np.float64(vx),
                    np.float64(vy),
                    np.float64(reach),
                    time,
                )
                n += 1
            pace, speed = p.goal_distance / p.planning_time, np.float64(me.speed)
            wish = me.heading_x * pace, me.heading_y * pace, speed, max(p.max_speed, speed)
            new_vx, new_vy = best_velocity(planes, firm, n, wish)
            me.ax, me.ay = (new_vx - me.vx) / p.time_step, (new_vy - me.vy) / p.time_step
