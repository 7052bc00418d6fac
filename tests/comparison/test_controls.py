"""What any fair distance between crowds must do."""

import numpy as np
import pytest

import pedlaw
from pedlaw.comparison.distance import Reference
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


def test_a_thinned_or_noisy_copy_comes_first():
    copies = {f.__name__: f(street()) for f in (with_fewer_frames, with_fewer_people, with_noise)}
    result = pedlaw.compare(street(), {model: street(model) for model in OTHER_MODELS} | copies)
    assert set(list(by_name(result))[:3]) == set(copies)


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


def test_another_seed_of_the_same_model_beats_the_other_models():
    # In 90 s of this sparse street, a like model wins by chance about one time in ten.
    models = ("powerlaw", *OTHER_MODELS)
    references = {name: Reference([street(name, seconds=300)], rate=5) for name in models[:-1]}
    # The references are equally long, so each would measure a rival alike.
    rivals = {name: references["powerlaw"].measure([street(name, 1, 300)]) for name in models}
    for model, reference in references.items():
        assert min(rivals, key=lambda name: reference.score(rivals[name]).distance) == model


@pytest.fixture(scope="module")
def six_seeds_and_ghosts():
    seeds = {f"seed {seed}": street(seed=seed) for seed in range(1, 7)}
    return pedlaw.compare(street(), seeds | {"ghosts": street("none", seed=1)}).ranking


def test_seeds_of_one_model_are_seldom_told_apart_and_ghosts_always(six_seeds_and_ghosts):
    *alike, ghosts = six_seeds_and_ghosts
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


def test_a_second_recording_is_at_about_one(six_seeds_and_ghosts):
    seeds = [entry for entry in six_seeds_and_ghosts if entry["name"] != "ghosts"]
    assert 0.6 < np.mean([entry["distance"] for entry in seeds]) < 1.6
    for entry in seeds:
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
