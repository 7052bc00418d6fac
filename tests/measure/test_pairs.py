"""The compiled kernels against plain NumPy, and the table of pairs."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pedlaw.measure import frames as frames_module
from pedlaw.measure.curves import observed_curves
from pedlaw.measure.frames import Frames
from pedlaw.measure.pair_table import count_overlaps, read_taus, write_pairs
from pedlaw.measure.pairs import tau_samples
from pedlaw.measure.settings import CurveBins, Scramble
from tests.synthetic import frames_of, independent_walkers


def numpy_pairs(data, radius=0.1):
    both = data.merge(data, on="frame", suffixes=("_a", "_b")).query("id_a < id_b")
    x, v_a, v_b = (
        both["x_b"] - both["x_a"] + 1j * (both["y_b"] - both["y_a"]),
        both["vx_a"] + 1j * both["vy_a"],
        both["vx_b"] + 1j * both["vy_b"],
    )
    x, v = x.to_numpy(), (v_b - v_a).to_numpy()
    a, b, c = abs(v) ** 2, -(x * v.conj()).real, abs(x) ** 2 - (2 * radius) ** 2
    with np.errstate(invalid="ignore"):
        tau = (b - np.sqrt(b * b - a * c)) / a
    return both[["frame", "id_a", "id_b"]].assign(
        r=abs(x),
        v=b / abs(x),
        theta_a=abs(np.angle(x / v_a)),
        theta_b=abs(np.angle(-x / v_b)),
        tau=np.where(tau > 0, tau, np.nan),
    )


@pytest.fixture(params=[250_000, 37], ids=["one batch", "batches inside a frame"])
def frames(request, monkeypatch):
    monkeypatch.setattr(frames_module, "PAIRS_PER_BATCH", request.param)
    return frames_of(independent_walkers(people=60, seconds=10))


def test_the_table_of_pairs_matches_numpy(frames, tmp_path):
    path = tmp_path / "pairs.parquet"
    write_pairs(frames, 0.1, path)
    table, expected = pd.read_parquet(path), numpy_pairs(frames.kinematics.data)
    swapped = table.rename(
        columns={"id_a": "id_b", "id_b": "id_a", "theta_a": "theta_b", "theta_b": "theta_a"}
    )
    table = pd.concat([table, swapped]).query("id_a < id_b")
    table, expected = (
        t.set_index(["frame", "id_a", "id_b"]).sort_index() for t in (table, expected)
    )
    pd.testing.assert_frame_equal(table, expected, check_dtype=False, atol=1e-3)
    assert np.sort(read_taus(path)) == pytest.approx(np.sort(expected["tau"].dropna()))
    assert count_overlaps(path, 0.1)[0] == (expected["r"] <= 0.2).sum() > 0


def test_the_fast_search_finds_the_same_collisions_in_a_scramble(frames):
    mixed = frames.scrambled(Scramble(), 0)
    data = frames.kinematics.data.iloc[mixed.order]
    data = data.assign(frame=np.repeat(mixed.numbers, np.diff(mixed.offsets)))
    assert data.duplicated(["id", "frame"]).any()  # so that pairs with oneself must be dropped
    expected = numpy_pairs(data)["tau"].dropna()
    assert np.sort(tau_samples(mixed, 0.1)) == pytest.approx(np.sort(expected))


def test_the_classes_of_pairs_match_numpy(frames):
    pairs = numpy_pairs(frames.kinematics.data)
    counts = observed_curves(frames, 0.1, CurveBins()).groupby(["curve", "class"])["count"]
    angles = pd.concat([pairs.assign(theta=pairs[f"theta_{end}"] * 180 / np.pi) for end in "ab"])
    for key, values in {
        ("r", "all"): pairs["r"],
        ("r_no_tau", "all"): pairs.query("tau != tau")["r"],
        ("r_by_v", "1 < v ≤ 2"): pairs.query("1 < v <= 2")["r"],
        ("r_ahead_by_v", "v > 2"): angles.query("v > 2 and theta <= 10")["r"],
        ("tau_by_v", "0 < v ≤ 1"): pairs.query("0 < v <= 1")["tau"].dropna(),
        ("tau_by_theta", "15–45°"): angles.query("15 <= theta < 45")["tau"].dropna(),
    }.items():
        expected = np.histogram(values, [*np.linspace(0, 8, 201), np.inf])[0]
        assert counts.get_group(key).tolist() == expected.tolist(), key


def test_memory_does_not_grow_with_the_recordings_length(tmp_path):
    peaks = []
    for seconds in (30, 30, 240):  # the first loads the compiled code
        frames = frames_of(independent_walkers(people=10 * seconds, seconds=seconds))
        tracemalloc.start()
        write_pairs(frames, 0.1, tmp_path / "pairs.parquet")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


@pytest.mark.parametrize("block_seconds", [None, 2])
def test_a_scramble_keeps_every_row_inside_its_block_of_time(frames, block_seconds):
    scramble = Scramble(block_seconds=block_seconds)
    mixed = frames.scrambled(scramble, 0)
    assert sorted(mixed.order) == sorted(frames.order)
    frame = frames.kinematics.data["frame"].to_numpy() - frames.numbers[0]
    same_block = frame[mixed.order] // 20 == frame[frames.order] // 20
    assert same_block.all() == (block_seconds is not None)
    assert (frame[mixed.order] != frame[frames.order]).mean() > 0.9


def test_seed_and_index_alone_decide_a_scramble(frames):
    first, again, later, other = (
        frames.scrambled(Scramble(seed=seed), index).order.tolist()
        for seed, index in [(0, 0), (0, 0), (0, 1), (1, 0)]
    )
    assert first == again
    assert later != first != other != later


def test_renaming_people_leaves_the_null_alone(frames):
    data = frames.kinematics.data
    renamed = data.assign(id=1000 - data["id"]).sort_values(["id", "frame"], ignore_index=True)
    other = Frames.of(replace(frames.kinematics, data=renamed))
    ours, theirs = (tau_samples(one.scrambled(Scramble(), 0), 0.1) for one in (frames, other))
    assert np.array_equal(ours, theirs)
