"""What any fair distance between crowds must do."""

import numpy as np
import pytest

import pedlaw
from tests.comparison.crowds import changed, first_seconds, street

OTHER_MODELS = ("helbing", "moussaid", "least_effort", "none")


def by_name(result):
    return {entry["name"]: entry for entry in result.ranking}


def with_fewer_frames(crowd):
    rows = crowd.data[crowd.data["frame"] % 4 == 0]
    return changed(crowd, rows.assign(frame=rows["frame"] // 4), fps=crowd.fps / 4)


def with_fewer_people(crowd):
    return changed(crowd, crowd.data[crowd.data["id"] % 10 > 0])


def with_noise(crowd):
    noise = np.random.default_rng(0).normal(0, 0.02, (2, len(crowd.data)))
    return changed(crowd, crowd.data.assign(x=crowd.data.x + noise[0], y=crowd.data.y + noise[1]))


@pytest.mark.parametrize("copy", [with_fewer_frames, with_fewer_people, with_noise])
def test_a_thinned_or_noisy_copy_comes_first(copy):
    rivals = {model: street(model) for model in OTHER_MODELS}
    result = pedlaw.compare(street(), rivals | {"copy": copy(street())})
    assert result.ranking[0]["name"] == "copy"


def test_tracks_shifted_in_time_match_on_speed_and_lose_on_interaction():
    people = street()
    shifts = 2 * np.random.default_rng(0).integers(0, 100, people.data["id"].max() + 1)
    shifted = people.data.assign(frame=people.data["frame"] + shifts[people.data["id"]])
    (entry,) = pedlaw.compare(people, changed(people, shifted)).ranking
    assert entry["measures"]["speed"] == pytest.approx(0, abs=1e-6)
    assert entry["measures"]["acceleration"] == pytest.approx(0, abs=1e-6)
    assert min(entry["measures"]["anticipation"], entry["measures"]["g_tau"]) > 3
    assert not entry["within_scatter"]
    assert entry["differs_most"] in ("anticipation", "g_tau", "contact", "swerve")


@pytest.mark.parametrize("model", ["powerlaw", "helbing", "moussaid", "least_effort"])
def test_another_seed_of_the_same_model_beats_the_other_models(model):
    # In 90 s of this sparse street, a like model wins by chance about one time in ten.
    rivals = {name: street(name, seed=1, seconds=300) for name in ("powerlaw", *OTHER_MODELS)}
    assert pedlaw.compare(street(model, seconds=300), rivals).ranking[0]["name"] == model


def test_seeds_of_one_model_are_seldom_told_apart_and_ghosts_always():
    seeds = {f"seed {seed}": street(seed=seed) for seed in range(1, 7)}
    *alike, ghosts = pedlaw.compare(street(), seeds | {"ghosts": street("none", seed=1)}).ranking
    assert sum(len(entry["tied_with"]) for entry in alike) >= 0.8 * 6 * 5  # 0.95 in the long run
    assert (ghosts["name"], ghosts["rank"], ghosts["tied_with"]) == ("ghosts", 7, [])


def test_crowds_that_cannot_be_told_apart_are_said_to_be_so():
    result = pedlaw.compare(
        street(), {"one": street(seed=1), "two": with_fewer_people(street(seed=1))}
    )
    assert [entry["rank"] for entry in result.ranking] == [1, 1]
    assert "cannot be told apart" in result.verdict
    assert (
        "significantly nearer" in pedlaw.compare(street(), street(seed=1), street("none")).verdict
    )


def test_two_that_pass_for_the_reference_are_tied():
    result = pedlaw.compare(street(), {"same": street(), "fewer": with_fewer_people(street())})
    assert [entry["tied_with"] for entry in result.ranking] == [["fewer"], ["same"]]


def test_a_second_recording_is_at_about_one():
    result = pedlaw.compare(street(), [street(seed=seed) for seed in range(1, 7)])
    assert 0.6 < np.mean([entry["distance"] for entry in result.ranking]) < 1.6
    for entry in result.ranking:
        assert entry["distance_ci"][0] <= entry["distance"] < entry["distance_ci"][1]


def test_the_reference_itself_is_at_zero_wherever_it_lies():
    people = street()
    moved = people.data.assign(
        x=5e5 - people.data.y, y=people.data.x, frame=people.data.frame + 600
    )
    (entry,) = pedlaw.compare(people, changed(people, moved)).ranking
    assert entry["distance"] < 0.1  # only the scrambles differ
    assert "cannot be told from the reference" in entry["sentence"]


def test_a_crowd_with_too_little_gets_no_rank_and_the_reason():
    people = street()
    rarely = people.data[people.data["frame"] % 20 == 0]
    crowds = {
        "short": first_seconds(people, 6),
        "lone": changed(people, people.data[people.data["id"].isin([3, 30, 50])]),
        "slow": changed(people, rarely.assign(frame=rarely["frame"] // 20), fps=0.5),
        "whole": people,
    }
    result = pedlaw.compare(people, crowds)
    reasons = {crowd["name"]: crowd["reason"] for crowd in result.unranked}
    assert list(by_name(result)) == ["whole"]
    assert "too short" in reasons["short"]
    assert "too few people" in reasons["lone"]
    assert "0.5 samples a second" in reasons["slow"]
    with pytest.raises(pedlaw.PedlawError, match="street: is too short"):
        pedlaw.compare(crowds["short"], people)
