import numpy as np
import pytest

from pedlaw.crowd.models.headway import Parameters
from pedlaw.crowd.simulation import simulate
from tests.crowd.scenes import (
    crowd,
    evaluate,
    forces,
    random_crowd,
    scenario,
    steady,
    upright_gate,
    vectors,
)

P = Parameters()
FOLLOWING_ALONE = {"k": 0, "space_strength": 0}


def chosen_speeds(people):
    """The speed that following leaves to people at rest."""
    after = evaluate("headway", people, **FOLLOWING_ALONE)
    return np.hypot(*vectors(after, "a").T) * P.relaxation_time


def plain_numpy(people):
    """The manual's equations, for all pairs at once and in float64."""
    e, v0, r = vectors(people, "heading_"), people["speed"].astype(float), P.radius
    u = v0[:, None] * e
    x, v = (values[:, None] - values for values in (vectors(people), vectors(people, "v")))
    d = np.linalg.norm(x, axis=2)
    seen = (d > 0) & (d < P.sensing_range)
    d[~seen] = np.inf

    line = u[:, None] + u
    line /= np.linalg.norm(line, axis=2, keepdims=True)
    ahead, aside = -(x * line).sum(2), x[..., 0] * line[..., 1] - x[..., 1] * line[..., 0]
    shares = 2 * u @ u.T / (v0[:, None] ** 2 + v0**2) > 0.3
    gap = np.where(shares & (ahead > 0) & (np.abs(aside) < 2 * r), d, np.inf).min(1) - r
    total = (
        np.clip(gap / P.time_gap, 0, v0)[:, None] * e - vectors(people, "v")
    ) / P.relaxation_time

    weight = P.rear_weight + (1 - P.rear_weight) * (1 - (x * e[:, None]).sum(2) / d) / 2
    space = P.space_strength * np.exp((2 * r - d) / P.space_range) * weight
    total += ((space / d)[..., None] * x).sum(1)

    a, b, c = (v * v).sum(2), -(x * v).sum(2), (x * x).sum(2) - np.minimum(2 * r, 0.999 * d) ** 2
    i, j = pair = np.nonzero(seen & (b > 0) & (b * b > a * c))
    root = np.sqrt(b[pair] ** 2 - a[pair] * c[pair])
    tau = (b[pair] - root) / a[pair]
    slope = P.k * np.exp(-tau / P.tau0) / tau**2 * (2 / tau + 1 / P.tau0)
    force = (slope / root)[:, None] * (x[i, j] + v[i, j] * tau[:, None])
    capped = np.minimum(1, P.max_avoidance / np.linalg.norm(force, axis=1).clip(1e-30))
    np.add.at(total, i, force * (capped * a[pair] / (a[pair] + P.meeting_speed**2))[:, None])
    return total


@pytest.mark.parametrize("side", [10, 40])
def test_a_crowd_matches_plain_numpy(side):
    people = random_crowd(400, side, seed=1, radius=P.radius, speed=np.linspace(0, 2.2, 400) + 0.01)
    found = vectors(evaluate("headway", people), "a")
    assert found == pytest.approx(plain_numpy(people), rel=2e-3, abs=5e-3)


@pytest.mark.parametrize("speed", [0.5, 0.9])
def test_a_single_file_keeps_the_time_gap_behind_a_slow_leader(speed):
    route = {"route": [upright_gate(500)]}
    leader = {"positions": [(0, 0)], "speed": steady(speed)} | route
    file = {"positions": [(-1.0 * n, 0) for n in range(1, 6)], "speed": steady(1.3)} | route
    run = simulate(scenario(leader, file), model="headway", parameters=FOLLOWING_ALONE, fps=1)
    x = run.data.pivot(index="frame", columns="id", values="x").to_numpy()
    assert x[-1] - x[-2] == pytest.approx(speed, rel=1e-3)
    assert -np.diff(x[-1]) == pytest.approx(P.radius + speed * P.time_gap, rel=1e-3)


@pytest.mark.parametrize(
    ("place", "heading", "speed", "follows"),
    [
        ((0.6, 0), (1, 0), 1.3, True),
        ((0.6, 1.9 * P.radius), (1, 0), 1.3, True),
        ((0.6, 2.1 * P.radius), (1, 0), 1.3, False),
        ((-0.6, 0), (1, 0), 1.3, False),
        ((0.6, 0), (0, 1), 1.3, False),
        ((0.6, 0), (1, 0), 0, False),
    ],
    ids=["ahead", "would brush", "would pass", "behind", "crossing", "standing"],
)
def test_only_somebody_ahead_who_shares_the_way_is_followed(place, heading, speed, follows):
    pair = crowd([(0, 0), place], heading=[(1, 0), heading], speed=[1.3, speed], radius=P.radius)
    expected = (np.hypot(*place) - P.radius) / P.time_gap if follows else 1.3
    assert chosen_speeds(pair)[0] == pytest.approx(expected, rel=1e-4)


def test_of_two_who_merge_only_one_waits():
    headings = [(0.9, 0.19**0.5), (0.9, -(0.19**0.5))]
    pair = crowd([(0, -0.15), (0.05, 0.15)], heading=headings, radius=P.radius)
    behind, ahead = chosen_speeds(pair)
    assert behind < 0.5
    assert ahead == pytest.approx(1.3)


def test_those_who_meet_feel_the_papers_force_weighted_by_their_relative_speed():
    pair = crowd([(0, 0), (4, 0.1)], [(1, 0), (-1, 0)], heading=[(1, 0), (-1, 0)], radius=P.radius)
    law = forces("powerlaw", pair, radius=P.radius)
    assert np.abs(law).min() > 0.01
    weight = 2**2 / (2**2 + P.meeting_speed**2)
    assert forces("headway", pair) == pytest.approx(weight * law, rel=1e-3)


def test_a_wall_repels_exponentially():
    found = forces("headway", crowd([(0, 0.3)], radius=P.radius), [[(-1, 0), (1, 0)]])
    assert found[0] == pytest.approx([0, 4 * np.exp((P.radius - 0.3) / 0.06)], rel=1e-4)


@pytest.mark.slow
def test_two_streams_get_through_a_narrow_corridor(shared_folder):
    for seed in range(10):
        run = simulate(shared_folder("doors") / "counterflow.yaml", model="headway", seed=seed)
        assert (run.remaining, run.wall_crossings) == (0, 0)
