"""The count of decided verdicts that err, on trials whose verdicts are plain."""

import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.settings import AnticipationMethod, Method, Scramble, VerdictRule
from pedlaw.measure.verdicts import CONTROLS
from pedlaw.robustness.camera_errors import camera_numbers
from pedlaw.robustness.verdict_errors import (
    CANDIDATES,
    best_rule,
    count_errors,
    error_numbers,
    with_verdicts,
)
from pedlaw.robustness.verdict_trials import evidence_by_trial
from tests.measure.test_verdicts import fitted
from tests.synthetic import independent_walkers

RULE = VerdictRule()


def search_only(monkeypatch, *names):
    """Leave the other thresholds as they are in use, as each candidate takes some time."""
    for name in CANDIDATES.keys() - set(names):
        monkeypatch.setitem(CANDIDATES, name, (getattr(RULE, name),))


def table_of(scene, *cases):
    """Each case is an exponent, half its interval and a ratio. The first is the whole recording."""
    return pd.DataFrame(
        {"scene": scene, "trial": "part" if index else "whole", "steady": True}
        | {f"{name}_exponent": exponent for name in CONTROLS}
        | {f"{name}_status": "measured" for name in CONTROLS}
        | fitted(exponent, half)._asdict()
        | {"anticipation": ratio, "anticipation_low": ratio - 0.1, "anticipation_high": ratio + 0.1}
        for index, (exponent, half, ratio) in enumerate(cases)
    )


FIRM = table_of("a", (2, 0.25, 0.2), (2, 0.35, 0.2), (1, 0.3, 1), (2, 2, 0.7))
OPEN = table_of("b", (1.7, 0.25, 0.65), (1, 0.3, 0.2), (1, 0.3, 0.2), (2, 0.3, 1))
BOTH = pd.concat([FIRM, OPEN], ignore_index=True)


@pytest.mark.parametrize("question", ["law", "anticipates"])
def test_errors_are_counted_against_the_leaning_also_of_an_undecided_recording(question):
    assert count_errors(with_verdicts(BOTH, RULE), question) == {
        "trials": 6,
        "firm": 5,
        "contradicted": 1,
        "unconfirmed": 3,
        "errors": 2,
        "error_rate": 0.4,
    }


def test_the_controls_take_back_a_verdict_that_a_poor_camera_turned():
    trials = table_of("a", (3, 0.3, 1), (3, 0.3, 1), (2, 0.2, 1))
    found = camera_numbers(trials.assign(noise_exponent=[3, 2.9, 1.5]), RULE)
    for side, counts in {"with": (1, 0, 1), "without": (2, 1, 1)}.items():
        names = ("firm", "contradicted", "clean_firm")
        assert tuple(found[f"{side}_controls.{name}"] for name in names) == counts


def test_the_rule_is_the_boldest_that_errs_rarely_enough(monkeypatch):
    search_only(monkeypatch, "widest", "margin")
    cases = table_of("a", (2, 0.25, 1), (2, 0.45, 1), (2, 0.35, 1), (1.55, 0.3, 1))
    careful, bold = (best_rule(cases, RULE, most_errors) for most_errors in (0, 0.34))
    assert (careful.widest, careful.margin, bold.widest, bold.margin) == (0.6, 0.2, 0.5, 0)
    assert best_rule(table_of("a", (2, 0.25, 1), (1, 0.1, 1)), RULE, 0) is None


def test_the_held_out_recordings_have_no_say_in_the_rule(monkeypatch):
    search_only(monkeypatch, "widest", "fewest_samples")
    found = error_numbers(BOTH, RULE, setting=["a"], most_errors=0.5)
    assert found["rule_is_the_chosen_one"]
    strict = RULE.model_copy(update={"widest": 0.3})
    other = error_numbers(BOTH, strict, setting=["a"], most_errors=0.5)
    assert (other["chosen.widest"], other["rule_is_the_chosen_one"]) == (0.4, False)
    assert (found["setting.law.firm"], found["held_out.law.firm"]) == (2, 3)
    assert found["held_out.anticipates.unconfirmed"] == 3


def test_a_trial_is_what_analyze_finds_and_only_lower_rates_are_tried():
    walk = independent_walkers(people=100, seconds=40)
    method = Method(scramble=Scramble(count=2))
    found = evidence_by_trial(
        walk, method, AnticipationMethod(), rates=[2.5, 5, 10], phases=3, parts=[2]
    )
    assert found["trial"].value_counts().to_dict() == {
        "whole": 1,
        "2.5 fps": 3,
        "5 fps": 2,
        "1/2 of the time": 2,
    }
    plain = pedlaw.analyze(walk, scrambles=2)
    assert found.loc[0, "anticipation_high"] == plain.ratio.high
    assert found.loc[0, "close_calls_low"] == plain.evidence.close_calls_low
    assert found.loc[0, "steady"] == plain.steady
    assert found["samples"].nunique() > 6
    assert found["samples"][1:4].sum() == pytest.approx(0.75 * found.loc[0, "samples"], rel=0.1)
