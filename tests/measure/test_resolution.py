import numpy as np
import pandas as pd
import pytest

from pedlaw.measure import resolution
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import Method, Scramble, TauBins, WindowRule
from pedlaw.trajectories.table import Trajectories


def with_samples(samples):
    """Two people in each frame, who are a second from colliding."""
    frame, side = np.divmod(np.arange(2 * samples), 2)
    columns = {
        "id": side,
        "frame": frame,
        "x": 2.2 * side,
        "y": 0.0,
        "vx": 1.0 - 2 * side,
        "vy": 0.0,
    }
    return Frames.of(Trajectories(data=pd.DataFrame(columns), fps=10))


@pytest.mark.parametrize(
    ("samples", "width"),
    [(8000, 0.01), (7999, 0.02), (4000, 0.02), (3999, 0.05), (1600, 0.05), (1599, 0.1), (2, 0.1)],
)
def test_the_average_bin_keeps_ten_samples(samples, width):
    scenes = [with_samples(samples // 2), with_samples(samples - samples // 2)]
    assert resolution.width_for_samples(scenes, radius=0.1, limit=8) == width


@pytest.mark.parametrize(
    ("samples", "asked", "width", "cluster", "kept"),
    [
        (8000, 0.005, 0.005, 0.2, 10),
        (4000, 0.005, 0.02, 0.2, 30),
        (4000, 0.05, 0.05, 0.2, 10),
        (10, 0.01, 0.1, 0.4, 30),
    ],
)
def test_bins_are_only_ever_widened_and_four_make_a_cluster(samples, asked, width, cluster, kept):
    scene = with_samples(samples)
    method = Method(
        bins=TauBins(width=asked), scramble=Scramble(count=30), window=WindowRule(alpha=0.1)
    )
    found = resolution.widened_for([scene], method)
    assert (found.bins.width, found.window) == (
        width,
        WindowRule(alpha=0.1, cluster_seconds=cluster),
    )
    assert resolution.scrambles_to_keep(scene, method) == kept


@pytest.mark.parametrize(("budget", "scrambles"), [(2e9, 100), (7500, 7), (1010, 2)])
def test_scrambles_are_as_many_as_the_budget_pays_for(monkeypatch, budget, scrambles):
    monkeypatch.setattr(resolution, "PAIR_BUDGET", budget)
    # 10 pairs, and 20 rows at 50 each
    assert resolution.affordable_scrambles([with_samples(10)]) == scrambles
