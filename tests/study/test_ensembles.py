"""The study and `simulate_seeds` take one and the same mean over seeds."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from pedlaw.api.ensemble import Ensemble
from pedlaw.study.ensembles import mean_and_spread, observable_numbers


def by_the_study(name, values):
    found = mean_and_spread(pd.DataFrame({name: values}))
    return found[name], found[f"{name}_sd"]


def by_the_ensemble(name, values):
    runs = [{"seed": n, "timed_out": False, name: value} for n, value in enumerate(values)]
    found = Ensemble(runs=runs, curves=None, first=None, shown=None, notes=()).summary()
    return tuple(np.array([found[name], found["spread"][name]], dtype=float))


@pytest.mark.parametrize("mean", [by_the_study, by_the_ensemble])
@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("flow", [178, 2], (90, 88 * 2**0.5)),
        ("stripe_angle", [178, 2], (0, 2 * 2**0.5)),
        ("stripe_angle", [170, 175, 0], (175, 5)),
        ("stripe_angle", [35, 45, 55], (45, 10)),
        ("stripe_angle", [10, 60, 110], (60, 50)),
        ("stripe_angle", [45, None], (np.nan, np.nan)),
        ("flow", [1, 2, None], (np.nan, np.nan)),
        ("flow", [3], (3, np.nan)),
    ],
)
def test_the_mean_and_spread_in_any_order_of_the_seeds(mean, name, values, expected):
    for order in permutations(values):
        assert mean(name, list(order)) == pytest.approx(expected, nan_ok=True)


def test_the_worst_seed_is_unknown_if_one_has_no_value():
    runs = {"seed": [0, 1], "remaining": [3, 1], "deepest_overlap": [0.1, None]}
    found = observable_numbers(pd.DataFrame(runs).assign(wall_crossings=0))
    assert found["remaining_max"] == 3
    assert np.isnan(found["deepest_overlap_max"])
