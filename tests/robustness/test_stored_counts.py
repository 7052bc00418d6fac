"""The tests of robustness give the same with stored counts, and do not count those again."""

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.counts import PairCounter
from pedlaw.measure.drift import estimates_alone
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import tau_samples
from pedlaw.measure.resolution import scrambles_to_keep
from pedlaw.measure.settings import Method, Scramble
from pedlaw.robustness import matched
from pedlaw.robustness.sensitivity import sensitivity_numbers, specifications
from pedlaw.trajectories.kinematics import kinematics_of
from tests.synthetic import frames_of, independent_walkers, simulated, stored_scene

METHOD = Method(scramble=Scramble(count=3))


def test_the_sensitivity_counts_only_the_variants_that_change_the_pairs(monkeypatch):
    crowd = simulated("bottleneck", "helbing", 0)  # which always has an exponent
    filtering = {"cutoff": 0.5, "difference": "backward"}
    choices = {"scrambles": 2, "cutoffs": [0.5], "cutoffs_hz": [0.5], "bin_widths": [0.02, 0.05]}
    choices |= {"radii": [], "null_blocks": [], "alphas": []}
    stored = [stored_scene(Frames.of(kinematics_of(crowd, **filtering)), METHOD, keep=2)]
    calls, count = [], PairCounter.count
    monkeypatch.setattr(PairCounter, "count", lambda *given: calls.append(1) or count(*given))

    def table(**more):
        calls.clear()
        options = {"paper_window": None, "choices": choices, **more}
        return specifications({"a": crowd}, [filtering], METHOD, **options)

    reused = table(stored=stored)
    # Two scrambles for the next seed; three searches for the cutoff and for each other difference.
    assert len(calls) == 2 + 3 * 3
    pd.testing.assert_frame_equal(reused, table())
    plain = pedlaw.analyze(crowd, cutoff_hz=0.5, scrambles=2, bin_width=0.01)
    assert sensitivity_numbers(reused)["by_cutoff_hz.0.5"] == pytest.approx(plain.exponent)


def test_the_whole_scene_is_matched_if_it_made_the_samples(monkeypatch):
    frames = frames_of(simulated("crossing", "powerlaw", 0))
    theirs = [tau_samples(mixed, 0.1) for mixed in frames.scrambles(Scramble(count=5, seed=99))]

    def distances(lengths, **more):
        options = {"scrambles": 3, "block_seconds": lengths, **more}
        return matched.distances_by_block([frames], np.concatenate(theirs), METHOD, **options)

    found = distances([1, 2])
    local = METHOD.with_scramble(block_seconds=5)
    assert matched.nearest_method(local, found).scramble.block_seconds is None
    assert matched.nearest_method(local, {1: np.nan, 2: 0.1, None: 0.2}).scramble.block_seconds == 2
    monkeypatch.delattr(matched, "tau_samples")
    assert distances([], stored=[stored_scene(frames, METHOD, keep=3)]) == {None: found[None]}


def test_a_small_scene_keeps_all_that_its_wider_bins_need(monkeypatch):
    frames, method = frames_of(independent_walkers(100, 40)), METHOD.with_scramble(count=12)
    stored = stored_scene(frames, method, keep=scrambles_to_keep(frames, method))
    no_local = DriftControl(block_seconds=100)
    fresh, _ = estimates_alone(frames.kinematics, method, no_local)
    assert scrambles_to_keep(frames_of(independent_walkers(600, 60)), method) == 10
    monkeypatch.delattr(PairCounter, "count")
    reused, _ = estimates_alone(frames.kinematics, method, no_local, stored)
    assert reused.counts[0].bins.width > method.bins.width
    pd.testing.assert_frame_equal(reused.energy, fresh.energy)
