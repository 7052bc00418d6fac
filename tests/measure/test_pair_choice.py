"""Pairs by label: the same and the different ones add up to all, and friends can be left out."""

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.trajectories.labels import read_parties
from tests.synthetic import independent_walkers

PEOPLE = 400


@pytest.fixture(scope="module")
def couples():
    """Couples who ignore all others. One of each sways beside the other."""
    first = independent_walkers(people=PEOPLE, seconds=60, fps=5).data
    second = first.assign(
        id=first["id"] + PEOPLE, x=first["x"] + 0.6 + 0.1 * np.sin(first["frame"])
    )
    return pd.concat([first, second]).eval(f"party = id % {PEOPLE}")


def analyzed(table, **options):
    return pedlaw.analyze(
        table, fps=5, scrambles=2, approach_classes="1,2", bin_width=0.1, **options
    )


def test_friends_are_left_out_of_both_sides_and_of_every_measure(couples):
    everybody = analyzed(couples)
    same, different = (analyzed(couples, labels="party", pairs=p) for p in ("same", "different"))
    for name, columns in (("energy", ["observed", "null"]), ("curves", ["observed"])):
        parts = [getattr(found, name)[columns].to_numpy() for found in (same, different, everybody)]
        assert parts[0] + parts[1] == pytest.approx(parts[2])
    close = [found.energy.query("tau < 2").sum() for found in (different, everybody)]
    assert close[0]["observed"] / close[0]["null"] == pytest.approx(1, abs=0.1)
    assert close[1]["observed"] / close[1]["null"] > 1.15
    assert same.ratio.observed + different.ratio.observed == everybody.ratio.observed > 0
    assert (different.pairs, everybody.pairs) == ("different", "all")


def test_a_file_of_parties_is_a_column_and_the_unlabelled_are_alone(couples, tmp_path):
    table = couples.assign(id="p" + couples["id"].astype(str))
    table["party"] = table["party"].astype(str).where(table["party"] < 100)
    (tmp_path / "groups.txt").write_text("".join(f"p{n} p{n + PEOPLE}\n" for n in range(100)))
    by_file, by_column = (
        analyzed(table, labels=labels, pairs="same")
        for labels in (tmp_path / "groups.txt", "party")
    )
    labelled = analyzed(couples.query("party < 100"), labels="party", pairs="same")
    assert by_file.tau_samples == by_column.tau_samples == labelled.tau_samples > 0
    assert tmp_path / "groups.txt" in by_file.inputs


def test_an_id_on_two_lines_joins_their_parties(tmp_path):
    (tmp_path / "groups.txt").write_text("3\n 1 2\n\n4 5\n02 6.0\n")
    party = read_parties(tmp_path / "groups.txt")
    assert party["1"] == party["2"] == party["6"] != party["4"] == party["5"] != party["3"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"labels": "other.txt", "pairs": "same"}, "only 1 of the 4 ids"),
        ({"labels": "missing.txt", "pairs": "same"}, "names no file: there is no column"),
        ({"labels": "frame", "pairs": "same"}, "changes within the track"),
        ({"labels": "party"}, "go together"),
        ({"pairs": "same"}, "go together"),
        ({"labels": "party", "pairs": "strangers"}, "different"),
    ],
)
def test_labels_that_cannot_be_meant_are_refused(couples, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.txt").write_text("1 9001\n9002 9003\n")
    with pytest.raises(pedlaw.PedlawError, match=cause):
        analyzed(couples, **options)
