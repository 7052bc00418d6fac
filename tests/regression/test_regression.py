import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pedlaw.study.paper import PAPER_GROUPS, paper_values
from pedlaw.support.locations import STUDY
from tests.regression.compare import check_released_keys, compare, lost_keys
from tests.regression.values import (
    as_table,
    measured_series,
    measured_verdicts,
    not_in_this_run,
    with_other_crowds,
)

EXPECTED = pd.read_csv(Path(__file__).with_name("expected.csv"), index_col="key")


def failing(expected, found):
    return compare(as_table(expected), as_table(found)).query("fails").index.tolist()


@pytest.mark.parametrize(
    ("old", "new", "passes"),
    [
        ((1.908, None, None), (1.909, None, None), True),
        ((1.908, None, None), (1.92, None, None), False),
        ((1.908, None, None), (None, None, None), False),
        ((None, None, None), (None, None, None), True),
        ((1146, None, None), (1145, None, None), False),
        ((0, None, None), (1, None, None), False),
        ((0.22, 0.05, None), (0.26, 0.05, None), True),
        ((0.22, 0.05, None), (0.29, 0.9, None), False),
        ((7.8, 0.4, 10), (8.4, 0.4, 10), True),
        ((7.8, 0.4, 10), (6.2, 0.4, 10), False),
    ],
)
def test_tolerances(old, new, passes):
    assert failing([("key", *old)], [("key", *new)]) == ([] if passes else ["key"])


def test_keys_that_come_or_go_fail_but_the_ends_of_a_simulated_curve_do_not():
    assert failing([("a", None, None, None)], [("b", 1, None, None)]) == ["a", "b"]
    curve = [(f"fig4/main/hallway[{x}]", 1, 0.1, 10) for x in range(9)]
    assert failing(curve[:-1], curve[1:]) == []
    assert len(failing(curve, curve[:3])) == 6


def test_one_wrong_point_of_a_measured_curve_fails():
    points = pd.DataFrame({"x": np.arange(200) / 25, "y": np.linspace(0.1, 1.1, 200)})
    wrong = points.assign(y=points["y"] + 0.1 * (points.index == 55))
    rows = (list(measured_series("fig", table)) for table in (points, wrong))
    assert failing(*rows) == ["fig: y 6"]


def test_a_changed_verdict_fails_if_the_claim_is_a_measured_one():
    card = pd.DataFrame({"id": ["a", "b"], "source": ["measured", "simulated"], "verdict": "close"})
    old, new = (list(measured_verdicts(one)) for one in (card, card.assign(verdict="not tested")))
    assert failing(old, old) == []
    assert failing(old, new) == ["verdict.a: close", "verdict.a: not tested"]


def test_other_crowds_are_guarded_where_they_are_built():
    verdict = [("verdict.unseen_recordings: differs", 1, None, None)]
    said = [{}, {"other_crowds.form": "open"}, {"other_crowds.form": "power"}]
    runs = [with_other_crowds(verdict, numbers) for numbers in said]
    stored = as_table(runs[0] + runs[1])
    fails = [
        compare(stored[~not_in_this_run(stored, numbers)], as_table(rows))["fails"].sum()
        for numbers, rows in zip(said, runs, strict=True)
    ]
    assert fails == [0, 0, 2]


def test_a_released_key_may_be_null_but_not_absent(tmp_path):
    (tmp_path / "first").mkdir()
    (tmp_path / "first/numbers.txt").write_text("a\nb\n")
    assert lost_keys({"a": None, "c": 1}, tmp_path) == ["b"]
    with pytest.raises(SystemExit, match="lacks 1 released keys: b"):
        check_released_keys({"a": None}, tmp_path)


def test_released_keys_are_skipped_aloud_if_none_is_listed(tmp_path, capsys):
    def said():
        check_released_keys({"a": 1}, tmp_path)
        return capsys.readouterr().out

    assert said() == f"Skipped the released keys: no */numbers.txt in {tmp_path} lists any.\n"
    (tmp_path / "first").mkdir()
    (tmp_path / "first/numbers.txt").write_text("\n")
    assert said().startswith("Skipped")
    (tmp_path / "first/numbers.txt").write_text("a\n")
    assert said() == ""


@pytest.mark.parametrize("page", ["README.md", "docs/results.md"])
def test_the_headline_table_equals_the_regression_values(page):
    text = (STUDY / page).read_text(encoding="utf-8")
    values = EXPECTED["value"]

    def assert_row(label, cell):
        line = re.search(rf"(?m)^\| {label}[^|]*\|(.*)\|$", text.replace("*", ""))[1]
        assert [part.strip() for part in line.split("|")] == [cell(g) for g in PAPER_GROUPS]

    def plus_minus(key):
        return f"{values[f'{key}.exponent']:.2f} ± {values[f'{key}.exponent_plus_minus']:.2f}"

    def interval(key):
        names = ("exponent", "bootstrap.low", "bootstrap.high")
        return "{:.2f} ({:.2f} to {:.2f})".format(*(values[f"{key}.{name}"] for name in names))

    assert_row(
        "The paper", lambda g: "{exponent} ± {exponent_plus_minus}".format(**paper_values()[g])
    )
    assert_row("The authors' samples", lambda group: plus_minus(f"published.{group}"))
    assert_row("Raw recordings, method as written", interval)
    assert_row("Raw recordings, scrambled", lambda group: plus_minus(f"matched.{group}"))


@pytest.mark.parametrize("group", PAPER_GROUPS)
def test_the_committed_values_reproduce_what_the_data_fix(group):
    values, paper = EXPECTED["value"], paper_values()[group]
    assert values[f"published.{group}.exponent"] == pytest.approx(paper["exponent"], abs=0.03)
    assert values[f"published.{group}.lower_t"] == pytest.approx(paper["lower_t"], abs=0.005)
    assert values[f"{group}.pedestrians"] == paper["pedestrians"]
    assert values[f"{group}.ks_observed"] < 0.01


@pytest.mark.parametrize("page", ["README.md", "docs/other-crowds.md"])
def test_the_pooled_exponent_in_the_text_is_the_regressions(page):
    values = (EXPECTED["value"][f"other_crowds.pooled.mean{end}"] for end in ("", "_low", "_high"))
    assert "{:.2f} ({:.2f} to {:.2f})".format(*values) in (STUDY / page).read_text("utf-8")


def test_sources_with_one_law_show_no_spread_and_those_with_different_laws_do():
    def found(key):
        return EXPECTED["value"][f"other_crowds.known_laws.{key}"]

    assert found("one_law.mean") == pytest.approx(2, abs=0.15)
    assert (found("one_law.spread_found"), found("one_law.one_exponent.no")) == (0, 0)
    assert found("different_laws.one_exponent.no") == 1
    assert (found("one_law.power_law.no"), found("exponential.power_law.no")) == (0, 1)


def test_nobody_crosses_a_wall_in_the_study():
    assert set(EXPECTED["value"].filter(like="wall_crossings_max")) == {0}
