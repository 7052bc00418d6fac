"""The search of large crowds finds what the visit of every pair finds."""

from dataclasses import replace

import numpy as np
import pytest

from pedlaw.measure import frames as frames_module
from pedlaw.measure import nearby
from pedlaw.measure.anticipation import count_anticipation
from pedlaw.measure.counts import count_taus
from pedlaw.measure.resolution import scrambles_to_keep
from pedlaw.measure.settings import AnticipationMethod, Method, Scramble, TauBins
from tests.synthetic import frames_of, open_crowd


@pytest.fixture(scope="module")
def crowd():
    """Some frames are large and some are not, and a few tracks jump as trackers make them."""
    walk = open_crowd(900, density=0.25, frames=10)
    data = walk.data
    data.loc[(data["id"] % 100 == 0) & (data["frame"] == 5), "y"] += 4
    return replace(walk, data=data[(data["frame"] <= 7) | (data["id"] < 300)])


def counted(frames):
    return count_taus(
        frames, radius=0.1, bins=TauBins(), scramble=Scramble(count=2), block_seconds=0.4
    )


@pytest.mark.parametrize("batch", [250_000, 3000])
def test_the_bins_are_exact_and_the_total_is_estimated(crowd, monkeypatch, batch):
    monkeypatch.setattr(frames_module, "PAIRS_PER_BATCH", batch)
    frames = frames_of(crowd)
    every = counted(frames)
    monkeypatch.setattr(nearby, "LARGE_CROWD", 500)
    monkeypatch.setattr(nearby, "SAMPLED_PEOPLE", 450)
    near = counted(frames)
    assert (every.estimated, near.estimated) == (False, True)
    assert scrambles_to_keep(frames, Method()) == 0
    assert np.array_equal(near.observed, every.observed)
    assert np.array_equal(near.null, every.null)
    assert every.samples > 1.3 * every.observed.sum()  # so that the estimate matters
    assert near.samples == pytest.approx(every.samples, rel=0.05)
    assert near.null_samples == pytest.approx(every.null_samples, rel=0.05)
    monkeypatch.setattr(nearby, "SAMPLED_PEOPLE", 900)
    assert counted(frames).samples == every.samples


def test_the_anticipation_counts_are_exact(crowd, monkeypatch):
    method = AnticipationMethod(span=0.4, most_scrambles=2, block_seconds=0.4)
    every = count_anticipation(crowd, method)
    monkeypatch.setattr(nearby, "LARGE_CROWD", 500)
    near = count_anticipation(crowd, method)
    assert near.observed.tolist() == every.observed.tolist()
    assert near.expected == pytest.approx(every.expected)
    assert every.observed.sum() > 100


def test_the_pairs_visited_grow_with_the_people_and_not_with_their_square():
    def visited(people):
        sizes = []

        def search(batch):
            sizes.append(batch.pairs)
            return batch.rows[:0], batch.rows[:0]

        frames = frames_of(open_crowd(people, density=1, frames=2))
        list(nearby.search_nearby(frames, lambda at, _: (at - 1, at + 1), search))
        assert nearby.pairs_to_visit(frames.sizes) == people * 2499 // 2
        return sum(sizes)

    assert 9 < visited(30_000) / visited(3000) < 11


def test_thinned_frames_are_counted_batch_by_batch(crowd, monkeypatch):
    frames = frames_of(crowd).thinned(2)
    every = counted(frames)
    monkeypatch.setattr(nearby, "LARGE_CROWD", 500)
    assert (counted(frames).samples, counted(frames).estimated) == (every.samples, False)
