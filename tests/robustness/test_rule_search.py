"""The edges of the search for the rule of firm verdicts."""

import pytest

from pedlaw.robustness.verdict_errors import CANDIDATES, best_rule, with_verdicts
from tests.robustness.test_verdict_errors import RULE, search_only, table_of


def test_the_candidates_are_valid_rise_and_include_the_rule_in_use():
    for name, values in CANDIDATES.items():
        assert list(values) == sorted(set(values))
        assert getattr(RULE, name) in values
        assert min(values) >= 0


@pytest.mark.parametrize("firm", [(2, 0.25, 1), (1, 0.1, 1)])
def test_one_firm_verdict_is_better_than_none(firm, monkeypatch):
    search_only(monkeypatch, "margin")
    assert best_rule(table_of("a", (2, 0.25, 1), firm), RULE, 1) is not None
    assert best_rule(table_of("a", (2, 0.25, 1), (2, 5, 1)), RULE, 1) is None


@pytest.mark.parametrize(
    ("whole", "law", "anticipates"),
    [
        ((1.5, 0.5, 0.69), "consistent", "yes"),
        ((2.5, 0.5, 0.7), "consistent", "no"),
        ((1.5, 0.25, 0.71), "departs", "no"),
        ((2.5, 0.25, 0.1), "departs", "yes"),
    ],
)
def test_a_leaning_turns_at_2_and_at_the_threshold(whole, law, anticipates):
    (row,) = with_verdicts(table_of("a", whole), RULE).itertuples()
    assert (row.leaning_law, row.leaning_anticipates) == (law, anticipates)
