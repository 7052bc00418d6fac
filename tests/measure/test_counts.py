"""Which block, pool, class and cell a pair is counted in."""

import numpy as np
import pandas as pd
import pytest

from pedlaw.measure import counts, nearby
from pedlaw.measure.anticipation import _pairs_in_cells
from pedlaw.measure.curves import count_curves, null_curves, observed_curves, pair_distribution
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import CurveBins, Scramble, TauBins
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import frames_of, independent_walkers


def at_random(sizes, *, side=4.0, speed=1.0):
    """Frames of so many people each, at 2 frames a second."""
    frame = np.repeat(np.arange(len(sizes)), sizes)
    motion = np.random.default_rng(0).uniform(-1, 1, (len(frame), 4)) * [side, side, speed, speed]
    data = pd.DataFrame(motion, columns=["x", "y", "vx", "vy"])
    return Frames.of(Trajectories(data=data.assign(id=data.index, frame=frame), fps=2))


def counted(frames, **scramble):
    method = {"radius": 0.1, "bins": TauBins(), "scramble": Scramble(count=1, **scramble)}
    return counts.count_taus(frames, block_seconds=1, **method)


def test_each_block_has_its_rows_its_pairs_and_its_pool():
    found = counted(at_random([2, 3, 4, 5, 1, 1, 6, 2]), block_seconds=2)
    assert found.rows.tolist() == [5, 9, 2, 8]
    assert found.pairs.tolist() == [4, 16, 0, 16]
    assert found.pool.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize(("most", "rows"), [(4, [4] * 4), (3, [8, 8]), (2, [8, 8]), (1, [16])])
def test_a_long_recording_gets_longer_blocks(monkeypatch, most, rows):
    monkeypatch.setattr(counts, "MOST_BLOCKS", most)
    assert counted(at_random([2] * 8)).rows.tolist() == rows


@pytest.mark.parametrize(("people", "estimated"), [(30, False), (31, True)])
def test_one_large_frame_makes_the_total_an_estimate(monkeypatch, people, estimated):
    monkeypatch.setattr(nearby, "LARGE_CROWD", 30)
    assert counted(at_random([5, people, 5])).estimated == estimated


def test_curves_have_their_classes_and_the_centres_of_their_bins():
    bins = CurveBins(r_width=0.5, r_limit=1.5, tau_width=0.4, tau_limit=2, angle_edges=[60])
    curves = count_curves([], bins).groupby("curve")
    classes, centres = (curves[name].unique().map(list) for name in ("class", "centre"))
    assert classes["tau_by_v"] == ["0 < v ≤ 1", "1 < v ≤ 2", "v > 2"]
    assert classes["tau_by_theta"] == ["0–60°", "60–180°"]
    assert centres["r_no_tau"] == pytest.approx([0.25, 0.75, 1.25, np.inf])
    assert centres["tau_by_theta"] == pytest.approx([0.2, 0.6, 1, 1.4, 1.8, np.inf])


def test_g_is_a_ratio_of_densities_that_include_the_pairs_beyond_the_bins():
    bins = pd.DataFrame({"curve": "r", "class": "all", "centre": [1, 2, 3, 4, np.inf]})
    observed, null = bins.assign(count=[0, 1, 3, 1, 5]), bins.assign(count=[2, 0, 0.5, 8, 9.5])
    expected = [np.nan, np.nan, 12, 0.25]
    assert pair_distribution([observed], [null])["g"].tolist() == pytest.approx(
        expected, nan_ok=True
    )


def test_the_null_of_the_curves_is_the_mean_of_the_first_scrambles():
    frames, bins = frames_of(independent_walkers(60, seconds=10)), CurveBins(most_scrambles=2)
    first, second = (
        observed_curves(mixed, 0.1, bins)["count"] for mixed in frames.scrambles(Scramble(count=2))
    )
    found = null_curves(frames, 0.1, bins, Scramble(count=5))["count"]
    assert found.tolist() == ((first + second) / 2).tolist()


@pytest.mark.parametrize("horizon", [0.3, 1.5, 5])
def test_no_pair_is_passed_over_whose_cell_allows_a_collision(horizon):
    frames = at_random([400], side=5, speed=3)
    x, y, vx, vy = (one[:, None] - one for one in frames.columns()[1:])
    r, v = np.hypot(x, y), np.hypot(vx, vy)
    ((first, second, cell, _),) = _pairs_in_cells(frames, 0.2, horizon)
    assert cell.tolist() == (r // 0.1 * 30 + v // 0.2)[first, second].tolist()
    found = np.zeros_like(r, dtype=bool)
    found[first, second] = found[second, first] = True
    in_range = (r > 0.2) & (r < 8) & (v < 6)
    assert found[in_range & (r // 0.1 * 0.1 - 0.2 < (v // 0.2 + 1) * 0.2 * horizon)].all()
    assert not found[~in_range].any()


def test_only_pairs_that_approach_have_a_rate_of_approach():
    frames = at_random([40])
    x, y, vx, vy = (one[:, None] - one for one in frames.columns()[1:])
    curves = observed_curves(frames, 0.1, CurveBins())
    assert curves.query("curve == 'r_by_v'")["count"].sum() == (x * vx + y * vy < 0).sum() / 2


def test_a_large_crowd_around_the_origin_is_counted_exactly(monkeypatch):
    frames = at_random([300], side=15, speed=0.5)
    every = counted(frames)
    monkeypatch.setattr(nearby, "LARGE_CROWD", 30)
    near = counted(frames)
    assert near.estimated
    assert np.array_equal(near.observed, every.observed)
    assert near.samples == every.samples > every.observed.sum() > 10
