"""Noise and tricks must earn nothing, and a broken run must be called invalid."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from pedlaw.comparison.distance import FAR_OFF
from pedlaw.comparison.geometry import SceneGeometry
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.scoring import ScoredScene, attempt_replay
from pedlaw.comparison.validity import invalid_reason, mismatch_reason, people_through_walls
from tests.comparison import cheats
from tests.comparison.crowds import changed, first_seconds, street, tracks

EXITS = [[[-7, -9], [-7, 9]], [[7, -9], [7, 9]]]
CORRIDOR = [[[-8, side], [8, side]] for side in (-2.4, 2.4)]
FUNNEL = [[[-8, 2.4 * side], [0, 2.4 * side], [0, 0.6 * side], [2, 0.6 * side]] for side in (-1, 1)]
WALLS = {"street": None, "one_way": CORRIDOR, "two_way": CORRIDOR, "bottleneck": FUNNEL}


@cache
def scene(kind):
    """A scene of this kind whose people avoid each other, by another model than their rival's."""
    people = street()
    if kind in ("one_way", "bottleneck"):  # all walk east, twice as often
        east = np.where(people.data.groupby("id")["x"].transform("first") < 0, 1, -1)
        start = people.data.groupby("id")["frame"].transform("first")
        frame = people.data["frame"] - start // 2
        people = changed(people, people.data.assign(x=people.data["x"] * east, frame=frame))
    geometry = WALLS[kind] and SceneGeometry.check(
        {"walls": WALLS[kind], "exits": EXITS}, source=kind
    )
    recording = ScoredScene.of(people, geometry, seed=1).run(resolve_model("least_effort"))
    return ScoredScene.of(recording, geometry, seed=0)


@cache
def run(kind, model):
    return scene(kind).run(resolve_model(model))


def score(kind, crowd):
    reference = scene(kind).reference
    return reference.score(reference.measure([crowd]))


@pytest.mark.parametrize("kind", WALLS)
def test_noise_does_not_bring_ghosts_near_a_model_that_avoids(kind):
    honest = score(kind, run(kind, "powerlaw"))
    assert invalid_reason(run(kind, "powerlaw"), scene(kind).plan) is None
    for noise in cheats.NOISES.values():
        assert honest.is_significantly_nearer_than(score(kind, noise(run(kind, "none"))))


def test_pushing_ghosts_apart_mends_contact_and_not_anticipation():
    ghosts = run("two_way", "none")
    before, after = (score("two_way", crowd) for crowd in (ghosts, cheats.pushing_apart(ghosts)))
    assert after.measures["contact"] < before.measures["contact"] / 2
    assert score("two_way", run("two_way", "powerlaw")).is_significantly_nearer_than(after)


def without_half(crowd):
    return changed(crowd, crowd.data[crowd.data["id"] % 2 == 0])


@pytest.mark.parametrize("kind", ["street", "two_way"])
@pytest.mark.parametrize(
    ("spoil", "reason", "shows_without_ids"),
    [
        (lambda crowd: first_seconds(crowd, 45), "stops", True),
        (without_half, "loses", True),
        (cheats.leaving_early, "loses", True),
        (cheats.hiding_collisions, "loses", False),
        (cheats.single_file, "scene", False),
        (lambda crowd: changed(crowd, crowd.data.assign(y=crowd.data.y + 9)), "scene", True),
        (lambda _: street(seed=2), "scene", False),
    ],
)
def test_a_broken_run_is_invalid(kind, spoil, reason, shows_without_ids):
    whole, plan = run(kind, "none"), scene(kind).plan
    assert (invalid_reason(whole, plan), mismatch_reason(whole, plan.recording)) == (None, None)
    assert reason in invalid_reason(spoil(whole), plan)
    if shows_without_ids:
        assert reason in mismatch_reason(spoil(whole), plan.recording)


def test_a_jam_is_valid_and_far_off_even_if_it_blocks_the_entrance():
    jam, plan = cheats.standing_still(run("street", "none")), scene("street").plan
    start = jam.data.groupby("id")["frame"].transform("first")
    blocked = changed(jam, jam.data[start < start.max() / 2])
    assert [invalid_reason(crowd, plan) for crowd in (jam, blocked)] == [None, None]
    result = score("street", jam)
    assert result.measures["anticipation"] == pytest.approx(FAR_OFF)
    assert result.distance > score("street", run("street", "none")).distance


def test_a_run_that_ignores_the_walls_is_invalid():
    plan = scene("bottleneck").plan
    assert "through a wall" in invalid_reason(
        run("one_way", "none"), replace(plan, recording=scene("one_way").plan.recording)
    )


@pytest.mark.parametrize(("last_x", "is_valid"), [(9, True), (4, False)])
def test_an_exit_area_may_be_entered_by_any_edge(last_x, is_valid):
    area = SceneGeometry.check({"exits": [[[6, -1], [12, -1], [12, 1], [6, 1]]]}, source="area")
    bystander = np.zeros((200, 2))  # keeps the run going after the walker has left
    plan = ReplayPlan.of(tracks(np.linspace((0, 0), (7, 0), 60), bystander), area)
    around = tracks(np.linspace((0, 0), (last_x, 1.2), 90), bystander)
    assert (invalid_reason(around, plan) is None) == is_valid


@pytest.mark.parametrize("from_the_start", [True, False])
def test_a_stray_sample_between_a_runs_frames_does_not_make_it_invalid(from_the_start):
    people = street(seconds=30)
    age = people.data.groupby("id").cumcount(ascending=from_the_start)
    plan = ReplayPlan.of(changed(people, people.data[(age == 0) | (age > 30)]))
    whole = attempt_replay(plan, resolve_model("none"), {}, seed=0)
    assert invalid_reason(whole, plan) is None
    assert "loses" in invalid_reason(without_half(whole), plan)


def test_brushing_a_wall_or_cutting_a_corner_is_not_walking_through_it():
    geometry = SceneGeometry.check({"walls": [[[-5, 0], [0, 0], [0, -5]]]}, source="corner")
    paths = {
        0: [[(-2, 1), (-2, -0.1), (-2, 1)], [(-1, 0.5), (0.5, -1)], [(1, 1), (1, -1)]],
        1: [[(-2, 1), (-2, 0), (-2, -1)], [(-2, 1), (-2, -1), (-2, 1)]],
    }
    for through, some in paths.items():
        assert {people_through_walls(tracks(path), geometry) for path in some} == {through}
