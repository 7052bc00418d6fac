"""The answers say what the numbers say, and what to do when they are open."""

from math import nan
from pathlib import Path

import pandas as pd
import pytest

from pedlaw.api.analysis_words import MODEL_EXPONENTS, anticipation_words, law_words
from pedlaw.measure.anticipation import Anticipation
from pedlaw.measure.settings import VerdictRule
from tests.measure.test_verdicts import fitted, unfitted

NUMBERS = {"window_low": 0.4, "window_high": 2, "r_squared": 0.9, "tau_samples": 1234}


@pytest.mark.parametrize(
    ("ratio", "phrases"),
    [
        ((0.2, 0.1, 0.3), ["? Yes, unless lanes", "0.20 times", "0.10 to 0.30"]),
        ((1, 0.9, 1.1), ["? No", "only keep a distance"]),
        ((1.7, 1.5, 1.9), ["? No", "more often than distance and speed"]),
        ((0.5, 0.3, 0.85), ["? Undecided.", "About 4 times as much"]),
        ((0.69, 0.5, 0.9), ["? Undecided.", "may not settle"]),
        ((0.2, nan, nan), ["? Undecided.", "too little time"]),
        ((nan, nan, nan), ["? Undecided.", "Check the unit"]),
    ],
)
def test_words_on_anticipation(ratio, phrases):
    words = anticipation_words(Anticipation(*ratio, 1, 1), VerdictRule())
    assert [phrase for phrase in phrases if phrase not in words] == []
    assert "nan" not in words


@pytest.mark.parametrize(
    ("evidence", "phrases"),
    [
        (fitted(2, 0.3), ["is consistent with", "1.70 to 2.30, includes 2."]),
        (fitted(1, 0.3), ["departs from", "excludes 2."]),
        (fitted(4.47, 2.75), ["? Undecided.", "too wide", "About 2 times"]),
        (fitted(3, 0.4, samples=400), ["? Undecided.", "too few samples", "About 20 times"]),
        (fitted(1.7, 0.25), ["? Undecided.", "excludes 2, but only narrowly", "About 7 times"]),
        (fitted(2, nan), ["? Undecided.", "too short or too noisy", "Try pooling"]),
        (unfitted(0.1, samples=700), ["? Undecided.", "none ruled out: why", "at least 8 times"]),
        (unfitted(0.9), ["does not fall", "not for lack of data"]),
    ],
)
def test_words_on_the_law(evidence, phrases):
    words = law_words(evidence, NUMBERS | {"no_power_law": "why"}, VerdictRule())
    assert [phrase for phrase in phrases if phrase not in words] == []
    assert "nan" not in words


def test_the_range_of_the_papers_model_is_the_one_that_the_study_measures():
    expected = pd.read_csv(Path(__file__).parents[1] / "regression" / "expected.csv")
    cases = r"sim\.powerlaw\.(?:hallway|bottleneck|evacuation)(?:_body_\d+cm)?\.exponent\["
    exponents = expected.loc[expected["key"].str.match(cases), "value"]
    assert len(exponents) > 6
    assert (exponents.min(), exponents.max()) == pytest.approx(MODEL_EXPONENTS, abs=0.2)
