"""The study's table of ratios holds the plain ratio of each crowd at each setting."""

import pytest

from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.settings import AnticipationMethod, VerdictRule
from pedlaw.study.anticipation_tables import density_of, ratio_numbers, ratio_table, varied_numbers
from tests.synthetic import independent_walkers, open_crowd


def test_each_number_is_the_plain_ratio_with_that_one_change():
    scenes = {name: independent_walkers(200, 40, seed=seed) for seed, name in enumerate("ab")}
    method = AnticipationMethod(most_scrambles=3)
    table = ratio_table(scenes, {"both": ["a", "b"]}, method, horizons=[3], spans=[0.4])

    def plain(names, **change):
        return anticipation_of([scenes[name] for name in names], method.model_copy(update=change))

    numbers = ratio_numbers(table, method.horizon, VerdictRule())
    assert numbers["b.anticipation_high"] == pytest.approx(plain("b").high)
    assert numbers["both.anticipation"] == pytest.approx(plain("ab").ratio)
    assert numbers["both.anticipates"] is False
    assert varied_numbers(table, ["both"]) == pytest.approx(
        {
            "both.anticipation_by_horizon.1.5": plain("ab").ratio,
            "both.anticipation_by_horizon.3": plain("ab", horizon=3).ratio,
            "both.anticipation_by_span.0.4": plain("ab", span=0.4).ratio,
            "both.anticipation_by_span.1.2": plain("ab").ratio,
        }
    )


def test_the_density_of_an_even_crowd():
    crowd = open_crowd(20_000, density=2, frames=6)
    assert density_of(crowd, cell=2, seconds=1) == pytest.approx(2, rel=0.1)
