import cmath
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from pedlaw.measure.collision import time_to_collision
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import geometry
from pedlaw.trajectories.table import Trajectories

angles = st.floats(0, 2 * math.pi)
vectors = st.complex_numbers(max_magnitude=3, allow_subnormal=False)


def tau(gap, velocity, reach=0.2):
    return time_to_collision(gap.real, gap.imag, velocity.real, velocity.imag, reach)


def pair(positions, velocities):
    """What the measurement finds for two people; positions and velocities are complex."""
    x, v = np.array(positions, complex), np.array(velocities, complex)
    columns = {"id": [0, 1], "frame": 0, "x": x.real, "y": x.imag, "vx": v.real, "vy": v.imag}
    (batch,) = Frames.of(Trajectories(data=pd.DataFrame(columns), fps=1)).batches()
    return geometry(batch, 0.1)


def test_head_on():
    assert tau(5.2 + 0j, -2 + 0j) == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("gap", "velocity"),
    [(3 + 0j, 1 + 0j), (3 + 0j, 0j), (3 + 0.21j, -1 + 0j), (0.19 + 0j, -1 + 0j)],
    ids=["parting", "keeping pace", "passing wide", "overlapping"],
)
def test_undefined(gap, velocity):
    assert math.isnan(tau(gap, velocity))


@given(st.floats(0.3, 6), angles, st.floats(0.5, 3), st.floats(-0.4, 0.4))
def test_tau_agrees_with_stepping_two_discs(distance, bearing, speed, miss):
    assume(abs(abs(miss) - 0.2) > 0.002)
    turn = cmath.rect(1, bearing)
    gap, velocity = complex(distance, miss) * turn, -speed * turn
    times = np.arange(0, 13, 0.001)
    touching = times[np.abs(gap + velocity * times) <= 0.2]
    expected = touching[0] if len(touching) else math.nan
    assert tau(gap, velocity) == pytest.approx(expected, abs=0.0011, nan_ok=True)


@given(st.floats(0.3, 6), st.floats(-0.19, 0.19), angles, vectors, vectors)
def test_tau_ignores_rotation_translation_and_a_shared_velocity(
    distance, miss, angle, shift, drift
):
    x, v = np.array([0, complex(distance, miss)]), np.array([1, -0.5])
    turn = cmath.rect(1, angle)
    moved = pair(x * turn + 100 * shift, v * turn + drift)
    assert moved.tau == pytest.approx(pair(x, v).tau, rel=1e-6)
    assert np.isfinite(moved.tau).all()


def test_distance_approach_and_bearings_of_a_right_triangle():
    found = pair([0, 3 + 4j], [1, -2j])
    assert np.concatenate(found[:4]) == pytest.approx([5, 0.6 + 1.6, 0.6, 0.8])
