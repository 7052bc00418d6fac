"""`analyze` with conditions, a table of runs, a given window, and panels for a journal."""

from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np
import pandas as pd
import pytest

import pedlaw
from benchmarks.conditions import count_differences
from pedlaw.api.analysis_sources import conditions_in
from pedlaw.trajectories.kinematics import at_lower_rate
from tests.measure.test_repeats import rush
from tests.synthetic import independent_walkers, simulated

ODD = "=<b>$x^$ a/b"


def runs_of(model, seeds):
    return [replace(simulated("bottleneck", model, seed), name=f"seed {seed}") for seed in seeds]


@pytest.fixture(scope="module")
def result():
    conditions = {
        "_power law": runs_of("powerlaw", range(3)),
        ODD: runs_of("helbing", range(1)),
        "few": independent_walkers(people=10, seconds=5),
    }
    return pedlaw.analyze(conditions, scrambles=2)


def test_conditions_share_bins_and_window_and_known_differences_are_found(result):
    law, force, _ = result.conditions.values()
    assert (law.window, law.method) == (force.window, force.method)
    found = result.differences[0]
    assert (found["a"], found["b"]) == ("_power law", ODD)
    assert found["exponent"] == pytest.approx(force.exponent - law.exponent)
    assert found["anticipation"] == pytest.approx(force.anticipation - law.anticipation)
    assert found["anticipation_ci"][0] > 0.5
    assert found["anticipation_differs"]
    assert f"Yes: {ODD} is higher than _power law" in result.verdict
    assert "whole runs for _power law." in result.verdict
    assert f"blocks of time for {ODD}." in result.verdict


def test_a_condition_with_too_little_data_is_named_and_decides_nothing(result):
    assert "few has too little data" in result.verdict
    for row in result.differences[1:]:
        assert (row["exponent_differs"], row["anticipation_differs"]) == (None, None)


def test_a_condition_is_what_analyze_gives_on_the_same_window(result):
    within = result.conditions[ODD]
    same = {"bin_width": within.method.bins.width, "approach_classes": within.approach_classes}
    alone = pedlaw.analyze(runs_of("helbing", [0]), scrambles=2, window=result.window, **same)
    assert alone.summary().keys() - within.summary().keys() == {"provenance"}
    for key in ("exponent", "exponent_ci", "anticipation_ci", "controls", "runs"):
        assert alone.summary()[key] == within.summary()[key]
    pd.testing.assert_frame_equal(alone.curves, within.curves)


def test_it_shows_itself_with_names_that_stay_text(result):
    assert "<b>$x" not in result._repr_html_()
    assert "&lt;b&gt;$x" in result._repr_html_()
    assert result.summary()["provenance"]["options"]["window"] == [*result.window]


def test_legends_hold_the_exponent_and_are_clear_of_all_curves(result):
    law = result.conditions["_power law"]
    for figure in (result.plot(), law.plot()):
        labels = [text.get_text().strip() for text in figure.axes[1].get_legend().get_texts()]
        assert f"_power law: p = {law.exponent:.2f}" in labels
        for legend in filter(None, (axes.get_legend() for axes in figure.axes)):
            box = legend.get_window_extent()
            assert not box.count_overlaps([axes.bbox for axes in figure.axes])
            assert box.x1 <= figure.bbox.x1


def test_the_energy_has_ticks_within_a_decade(result):
    assert {1, 2, 5} <= {*result.plot().axes[1].get_yticks()}


def test_a_worse_camera_is_said_first():
    (run,), noise = runs_of("helbing", [0]), np.random.default_rng(0).normal
    noisy = run.data.assign(
        **{axis: run.data[axis] + noise(0, 0.05, len(run.data)) for axis in "xy"}
    )
    conditions = {"clean": run, "same": run, "noisy": replace(run, data=noisy)}
    found = pedlaw.analyze(conditions | {"slow": at_lower_rate(run, 8)}, scrambles=1)
    same, noisy, slow = (row["explained_by"] for row in found.differences[:3])
    assert (same, "noise" in noisy, "frame_rate" in slow) == ([], True, True)
    assert found.verdict.startswith("clean and noisy differ in")
    assert found.differences[0]["anticipation_differs"] is False
    assert "6 of the anticipation ratio" in found.verdict


def test_runs_that_disagree_get_a_warning(result):
    mixed = pedlaw.analyze(runs_of("powerlaw", [0]) + runs_of("helbing", [0]), scrambles=1)
    assert mixed.runs[0]["anticipation"] < mixed.anticipation < mixed.runs[1]["anticipation"]
    assert mixed.runs[1]["anticipation"] == result.conditions[ODD].anticipation
    assert any("disagree" in note and "anticipation ratio" in note for note in mixed.warnings)
    assert not any("disagree" in note and "ratio" in note for note in result.warnings)


def test_a_given_window_finds_no_power_law_where_there_is_none():
    found = pedlaw.analyze(independent_walkers(people=300), scrambles=1, window="0.4,2")
    assert (found.exponent, found.approach_classes) == (None, (1, 2))


def test_classes_of_approach_follow_a_one_way_flow(result):
    curves = result.conditions[ODD].curves.query("curve == 'tau_by_v'")
    assert curves.groupby("class")["observed"].sum().min() > 0.15 * curves["observed"].sum()


def test_an_empty_class_and_too_narrow_a_window_are_named():
    given = {"approach_classes": "50", "window": "1,1.02"}
    found = pedlaw.analyze(rush(0, people=30, frames=40), scrambles=1, **given)
    assert any("too narrow" in note for note in found.warnings)
    assert any(note.endswith("--approach-classes: v > 50.") for note in found.notes)


def table(**runs):
    return pd.concat([run.data.assign(width=name) for name, run in runs.items()])


def test_a_column_of_conditions_works_with_repeats_and_pairs():
    runs = [rush(seed, people=30, frames=40) for seed in range(7)]
    rows = pd.concat(
        table(**{"aaabbbc"[n]: run}).assign(run=n % 3, party=run.data["id"] // 2)
        for n, run in enumerate(runs)
    )
    options = {"fps": 5, "repeats": True, "labels": "party", "pairs": "different"}
    found = pedlaw.analyze(rows, by="width", **options)
    alone = pedlaw.analyze(rows.query("width == 'b'"), **options)
    assert (found.conditions["b"].baseline, found.conditions["b"].pairs) == ("repeats", "different")
    assert found.conditions["b"].tau_samples == alone.tau_samples
    assert sum(run["samples"] for run in alone.runs) == alone.evidence.samples
    assert "single run" in found.left_out["c"]


def test_folders_and_files_are_named_so_that_they_can_be_told_apart(tmp_path):
    files = [tmp_path / name for name in ("mon/runs/a.csv", "tue/runs/a.csv", "wide/b.csv")]
    read = partial(pedlaw.read_scenes, homography=None)
    assert [*conditions_in(files, "folder", read, repeats=False)] == [
        "mon/runs",
        "tue/runs",
        "wide",
    ]
    assert [*conditions_in(files, "file", read, repeats=False)] == ["mon/runs/a", "tue/runs/a", "b"]


WALK = rush(0, people=5, frames=20)


@pytest.mark.parametrize(
    ("sources", "options", "cause"),
    [
        (["runs/a.csv", "runs/b.csv"], {"by": "folder"}, "only one condition, 'runs'"),
        (table(a=WALK), {"by": "width"}, "only one condition, 'a'"),
        (WALK.data.eval("width = frame > 9"), {"by": "width"}, "changes within the track"),
        (WALK.data.eval("width = frame % 2"), {"by": "width"}, "changes within the track"),
        (table(**{"a": WALK, "": WALK}), {"by": "width"}, "'width' is empty at"),
        (WALK.data, {"by": "width"}, "no column 'width'"),
        (dict.fromkeys(range(51), WALK), {}, "51 conditions, and the limit is 50"),
        ([WALK, WALK], {"by": "file"}, "needs paths"),
        (WALK, {"window": "2,1"}, "window: must rise"),
        (WALK, {"window": "0,1"}, "window.0: input should be greater than 0"),
        (WALK, {"approach_classes": "1,fast"}, "approach_classes.1: must be a number"),
    ],
)
def test_what_cannot_be_compared_is_refused_with_the_cause(sources, options, cause):
    with pytest.raises(pedlaw.PedlawError, match=cause):
        pedlaw.analyze(sources, fps=5, **options)


@pytest.mark.trial
def test_the_benchmark_counts_a_known_difference():
    assert count_differences([("powerlaw", "helbing")], 1, 1, count())["anticipation", True] == 1
