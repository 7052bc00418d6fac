"""Each verdict, beside the nearest case that must come out otherwise."""

from math import inf, nan

import numpy as np
import pytest

from pedlaw.measure.counts import TauCounts
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.estimate import estimate
from pedlaw.measure.settings import Method, TauBins, VerdictRule
from pedlaw.measure.verdicts import (
    LawEvidence,
    anticipates,
    data_needed_for_law,
    data_needed_for_ratio,
    law_evidence,
    law_of,
)

RULE = VerdictRule()


def fitted(exponent, half, samples=50_000):
    return LawEvidence(exponent, exponent - half, exponent + half, samples, 0.1, 0.05, 0.2)


def unfitted(low, samples=50_000):
    return LawEvidence(nan, nan, nan, samples, 1, low, 2)


@pytest.mark.parametrize(
    ("evidence", "law"),
    [
        (fitted(2, 0.59), "consistent"),
        (fitted(2, 0.61), "undecided"),
        (fitted(4.47, 2.75), "undecided"),
        (fitted(2, 0.3, samples=5000), "consistent"),
        (fitted(2, 0.3, samples=4999), "undecided"),
        (fitted(2.02, 0.03), "consistent"),
        (fitted(2.05, 0.03), "undecided"),
        (fitted(1.81, 0.25), "consistent"),
        (fitted(1.79, 0.25), "undecided"),
        (fitted(1.7, 0.51), "consistent"),
        (fitted(1.7, 0.49), "undecided"),
        (fitted(2.3, 0.51), "consistent"),
        (fitted(2.3, 0.49), "undecided"),
        (fitted(1.5, 0.29), "departs"),
        (fitted(1.5, 0.31), "undecided"),
        (fitted(2.5, 0.29), "departs"),
        (fitted(2.5, 0.31), "undecided"),
        (fitted(3.03, 0.5, samples=800), "undecided"),
        (fitted(1, nan), "undecided"),
        (unfitted(0.71), "absent"),
        (unfitted(0.7), "undecided"),
        (unfitted(nan), "undecided"),
    ],
)
def test_the_law(evidence, law):
    assert law_of(evidence, RULE) == law


@pytest.mark.parametrize(
    ("low", "high", "answer"),
    [(0.1, 0.69, True), (0.1, 0.7, None), (0.7, 2, None), (0.71, 2, False), (nan, nan, None)],
)
def test_anticipation(low, high, answer):
    assert anticipates(low, high, RULE) is answer


@pytest.mark.parametrize(
    ("evidence", "times"),
    [
        (fitted(2.1, 1.2), 4),  # to be narrow enough
        (fitted(2.3, 1.8), 9),
        (fitted(1.3, 1.0), 4),  # to miss 2 by the margin
        (fitted(2.5, 0.9), 9),
        (fitted(1.7, 0.3), 9),
        (fitted(2.1, 0.05), inf),
        (fitted(2, 0.3, samples=1000), 5),
        (unfitted(0.1, samples=500), 10),
        (unfitted(0.1), nan),
        (unfitted(nan, samples=0), nan),
    ],
)
def test_the_data_that_the_law_needs_do_settle_it(evidence, times):
    assert data_needed_for_law(evidence, RULE) == pytest.approx(times, nan_ok=True)
    if np.isfinite([times, evidence.exponent]).all():
        half = evidence.high - evidence.exponent
        for share, firm in ((0.99, False), (1.01, True)):
            more = share * times
            later = fitted(evidence.exponent, half / more**0.5, evidence.samples * more)
            assert (law_of(later, RULE) != "undecided") == firm


def test_the_data_that_the_ratio_needs():
    assert data_needed_for_ratio(0.5, 0.4, 0.9, RULE) == pytest.approx(4)
    assert data_needed_for_ratio(0.8, 0.5, 1.5, RULE) == pytest.approx(9)
    assert data_needed_for_ratio(0.7, 0.5, 1.5, RULE) == inf


@pytest.mark.parametrize(("near", "law"), [(1.0, "absent"), (0.25, "undecided")])
def test_close_calls_are_measured_against_the_level_of_distant_ones(near, law):
    tau, sizes = tau_centres(TauBins()), np.ones(30)
    null = np.full((30, len(tau)), 20.0)
    observed = null * np.select([tau <= 0.5, tau < 4], [3 * near, 2], 3.0)
    counts = TauCounts(TauBins(), 10, 0, 0, observed, null, sizes, sizes, sizes)
    nobody = TauCounts(
        TauBins(), 10, 0, 0, observed[:1] * (tau < 1), 0 * null[:1], *[sizes[:1]] * 3
    )
    found = law_evidence(estimate([counts, nobody], Method()), Method().bootstrap)
    assert found.close_calls == pytest.approx(near)
    assert found.close_calls_low < near < found.close_calls_high
    assert found.samples == observed.sum() + nobody.observed.sum()
    assert law_of(found._replace(exponent=nan), RULE) == law
