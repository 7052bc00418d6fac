"""Counts that are stored, or put into other bins, equal counts that are made afresh."""

from unittest.mock import patch

import numpy as np
import pytest

from pedlaw.measure.counts import PairCounter, count_scenes
from pedlaw.measure.pair_table import write_pairs
from pedlaw.measure.resolution import with_bin_width
from pedlaw.measure.settings import Bootstrap, Method, Scramble
from pedlaw.measure.storage import load_group_counts, save_baseline, save_group_counts
from pedlaw.measure.stored_scene import load_scene, save_scrambles
from tests.synthetic import frames_of, independent_walkers, stored_scene

METHOD = Method(scramble=Scramble(count=4, seed=3))


@pytest.fixture(scope="module")
def scenes():
    return [frames_of(independent_walkers(people=60, seconds=20))]


def through_files(frames, folder):
    made, paths = stored_scene(frames, METHOD, keep=2), [folder / name for name in "abc"]
    save_baseline(made.baseline, paths[0])
    save_scrambles(METHOD, made.scrambles, paths[1])
    write_pairs(frames, METHOD.radius, paths[2])
    return load_scene(*paths)


def assert_equal(found, expected):
    for name, value in vars(expected).items():
        assert np.array_equal(getattr(found, name), value), name


@pytest.fixture(scope="module")
def stored(scenes, tmp_path_factory):
    return [through_files(scenes[0], tmp_path_factory.mktemp("counts"))]


@pytest.mark.parametrize(
    ("method", "searches"),
    [
        (METHOD, 0),
        (METHOD.with_scramble(count=1), 0),
        (with_bin_width(METHOD, 0.02).with_scramble(count=2), 0),
        (METHOD.with_scramble(count=3), 1),
        (with_bin_width(METHOD, 0.02), 2),
        (METHOD.model_copy(update={"bootstrap": Bootstrap(block_seconds=5)}), 2),
        (METHOD.with_scramble(count=2, seed=4), 2),
        (METHOD.with_scramble(count=2, block_seconds=5), 2),
        (METHOD.with_scramble(count=2).model_copy(update={"radius": 0.2}), 3),
    ],
)
def test_stored_counts_serve_exactly_the_methods_that_they_hold(scenes, stored, method, searches):
    with patch.object(PairCounter, "count", autospec=True, side_effect=PairCounter.count) as count:
        (found,) = count_scenes(scenes, method, stored=stored)
    assert count.call_count == searches
    assert_equal(found, count_scenes(scenes, method)[0])


def test_a_scene_with_no_velocity_is_stored_too(scenes, tmp_path):
    nobody = frames_of(independent_walkers(people=0))
    (found,) = count_scenes([nobody], METHOD, stored=[through_files(nobody, tmp_path)])
    assert (found.samples, found.observed.shape, found.null.shape) == (0, (0, 801), (0, 801))
    group = [
        *count_scenes(scenes, METHOD),
        found,
        *count_scenes(scenes, METHOD.with_scramble(seed=1)),
    ]
    save_group_counts(group, tmp_path / "group")
    for loaded, saved in zip(load_group_counts(tmp_path / "group"), group, strict=True):
        assert_equal(loaded, saved)
