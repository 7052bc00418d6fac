from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.api import analysis_steps
from pedlaw.measure import resolution
from pedlaw.measure.anticipation import anticipation_of
from pedlaw.robustness.disturbances import at_frame_rate
from pedlaw.support.notes import ReadingWarning, WarningNote
from tests.measure.test_verdicts import fitted
from tests.synthetic import independent_walkers, open_crowd


@pytest.fixture(scope="module")
def crowd():
    return pedlaw.simulate("bottleneck", model="helbing")  # its window is clear in every run


@pytest.fixture(scope="module")
def result(crowd):
    return pedlaw.analyze(crowd, scrambles=3)


def test_a_crowd_that_avoids_collisions_gets_an_exponent_and_an_interval(result):
    low, high = result.exponent_ci
    assert 0 < low < result.exponent < high
    assert f"1/τ^{result.exponent:.2f}" in result.verdict
    assert ("includes 2" in result.verdict) == (low <= 2 <= high)
    assert result.anticipates is False
    assert result.law in ("departs", "undecided")  # by the draw, which differs among processors
    assert "not of a force" in result.verdict


def test_tracks_on_their_own_clocks_get_no_verdict(result):
    decided = replace(result, evidence=fitted(2, 0.1), controls={})
    assert (decided.anticipates, decided.law) == (False, "consistent")
    found = replace(decided, notes=(ReadingWarning("Eigene Uhren.", "own_clocks"),))
    assert (found.anticipates, found.law) == (None, "undecided")
    assert found.verdict.startswith("No verdict")
    assert "1/τ" not in found.verdict


def test_many_gaps_are_named_only_where_an_answer_is_undecided(result):
    gaps = (WarningNote("Viele Lücken.", "many_gaps"),)
    decided = replace(result, evidence=fitted(2, 0.1), controls={}, notes=gaps)
    undecided = replace(decided, ratio=replace(result.ratio, ratio=0.8, low=0.1, high=2))
    assert "gaps" in undecided.verdict
    assert "data" not in undecided.verdict
    assert "gaps" not in decided.verdict + replace(undecided, notes=()).verdict


@pytest.mark.parametrize(("exponent", "law"), [(1, "departs"), (2, "consistent")])
def test_the_verdict_on_the_law_follows_the_evidence_into_the_summary(result, exponent, law):
    evidence = fitted(exponent, 0.1)
    found = replace(result, evidence=evidence, controls={})
    assert found.law == found.summary()["law"] == law


def test_the_summary_has_the_ratio_of_the_unfiltered_positions(crowd, result):
    ratio, summary = anticipation_of([crowd]), result.summary()
    assert (summary["anticipation"], summary["anticipation_ci"]) == (
        ratio.ratio,
        [ratio.low, ratio.high],
    )
    assert (summary["law"], summary["anticipates"]) == (result.law, False)
    assert summary["tau_samples_estimated"] is False


def test_it_shows_itself_with_the_users_text_escaped(result):
    shown = replace(result, notes=("<b>.csv: odd",))._repr_html_()
    assert "Do these walkers anticipate? No" in shown
    assert "&lt;b&gt;.csv" in shown
    (interval,) = (line for line in result.plot().axes[4].lines if line.get_linewidth() == 1.5)
    assert tuple(interval.get_xdata()) == result.anticipation_ci


def test_a_large_crowds_samples_are_said_to_be_estimated():
    found = pedlaw.analyze(open_crowd(2600, density=0.3, frames=3), scrambles=1)
    assert found.tau_samples_estimated
    assert "is an estimate" in " ".join(found.notes)


def test_every_kind_of_source_gives_the_same_result(crowd, result, tmp_path):
    pedlaw.write_trajectories(crowd, tmp_path / "crowd.csv")
    shuffled = crowd.data.sample(frac=1, random_state=0).assign(id=lambda data: -7 * data["id"])
    for source in (tmp_path / "crowd.csv", shuffled, crowd.to_pedpy()):
        again = pedlaw.analyze(source, fps=10, scrambles=3)
        assert (again.exponent, again.exponent_ci) == (result.exponent, result.exponent_ci)


def test_files_are_pooled_as_scenes_whose_people_never_meet(crowd, result):
    pooled = pedlaw.analyze([crowd, crowd], scrambles=3)
    assert pooled.tau_samples == 2 * result.tau_samples
    assert pooled.exponent == pytest.approx(result.exponent)


def test_each_scene_of_a_table_is_scrambled_alone_and_can_be_cut(crowd, result):
    both = pd.concat([crowd.data.assign(run=run) for run in ("monday", "friday")])
    found = pedlaw.analyze(both, fps=10, scrambles=3)
    assert (len(found.scenes), found.tau_samples) == (2, 2 * result.tau_samples)
    assert found.anticipation == pytest.approx(result.anticipation)
    assert len(set(found.notes)) == len(found.notes)
    cut = pedlaw.analyze(both, fps=10, scrambles=3, where="run=monday", end=10)
    assert [scene.data["frame"].max() for scene in cut.scenes] == [100]


@pytest.mark.parametrize("scene", ["zara01", "zara02", "students03"])
def test_street_scenes_at_a_low_rate_anticipate_and_leave_the_law_open(recordings, scene):
    folder = recordings / "ucy" / scene
    walk = pedlaw.read_trajectories(folder / "annotation.vsp", homography=folder / "H.txt", fps=25)
    found = pedlaw.analyze(at_frame_rate(walk, 2.5), scrambles=20)
    assert (found.anticipates, found.law) == (True, "undecided")
    assert "times as much data" in found.verdict
    assert found.anticipation == pytest.approx(anticipation_of([walk]).ratio, abs=0.1)


def walking(*starts, frames=50):
    rows = [(i, f, x + f / 10, y) for i, (x, y) in enumerate(starts) for f in range(frames)]
    return pd.DataFrame(rows, columns=["id", "frame", "x", "y"])


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (walking((0, 0)), "nobody is on a collision course"),
        (walking((0, 0), (0, 1)), "nobody is on a collision course"),
        (walking((0, 0), (0, 1), frames=1), "nobody is on a collision course"),
        (independent_walkers(people=25, seconds=20).data, "too few samples"),
        (independent_walkers().data, ""),
    ],
    ids=["alone", "abreast", "one frame", "few", "independent"],
)
def test_no_power_law_gives_a_reason_a_page_and_no_number(table, reason, tmp_path):
    found = pedlaw.analyze(table, fps=10, scrambles=3)
    assert (found.exponent, found.exponent_ci, found.window) == (None, None, None)
    assert found.law == ("undecided" if reason else "absent")
    assert found.anticipates is (None if reason else False)
    assert (f"none ruled out: {reason}" if reason else "not for lack of data") in found.verdict
    assert found.verdict in found.save(tmp_path).read_text(encoding="utf-8")


def test_few_samples_widen_the_bins_unless_a_width_is_given():
    walkers = independent_walkers(people=200)
    widened, fixed = (pedlaw.analyze(walkers, scrambles=1, bin_width=w) for w in (None, 0.01))
    assert np.diff(widened.energy["tau"])[0] > np.diff(fixed.energy["tau"])[0]
    assert ["widened" in " ".join(found.notes) for found in (widened, fixed)] == [True, False]


def test_large_inputs_get_fewer_scrambles_and_huge_ones_are_refused(crowd, monkeypatch):
    monkeypatch.setattr(resolution, "PAIR_BUDGET", 1)
    assert "only 2 scrambles" in " ".join(pedlaw.analyze(crowd).notes)
    monkeypatch.setattr(analysis_steps, "MOST_PAIRS", 1000)
    with pytest.raises(pedlaw.PedlawError, match="the limit is 1,000"):
        pedlaw.analyze(crowd)


def test_a_failure_while_saving_leaves_no_file(result, tmp_path, monkeypatch):
    def full_disk(*_, **__):
        assert list(tmp_path.iterdir())  # the tables are written by now
        raise OSError(28, "")

    monkeypatch.setattr("pedlaw.plots.style.save_figure", full_disk)
    with pytest.raises(pedlaw.PedlawError, match="No space left"):
        result.save(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_jupedsims_own_output_is_analysed(jupedsim, tmp_path):
    import shapely

    writer = jupedsim.SqliteTrajectoryWriter(output_file=tmp_path / "run.db", every_nth_frame=10)
    peer = jupedsim.Simulation(
        model=jupedsim.CollisionFreeSpeedModel(),
        geometry=shapely.box(0, 0, 20, 6),
        trajectory_writer=writer,
    )
    for start, end in ((1, 19), (13, 0)):
        stage = peer.add_exit_stage(shapely.box(end, 0, end + 1, 6))
        journey = peer.add_journey(jupedsim.JourneyDescription([stage]))
        places = np.mgrid[0.5:6, 0.6:6].reshape(2, -1).T + np.array([start, 0])
        for place in places + np.random.default_rng(start).uniform(-0.2, 0.2, places.shape):
            peer.add_agent(
                jupedsim.CollisionFreeSpeedModelAgentParameters(
                    position=tuple(place), journey_id=journey, stage_id=stage
                )
            )
    peer.iterate(1500)
    writer.close()
    found = pedlaw.analyze(tmp_path / "run.db", scrambles=5)
    assert (found.scenes[0].pedestrians, found.scenes[0].fps) == (72, 10)
    closest = found.curves.query("curve == 'r' and centre < 0.2")
    assert closest["observed"].sum() == 0 < closest["null"].sum()  # its bodies never overlap
    assert found.tau_samples > 1000
