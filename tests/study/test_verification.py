"""The standard cases, and how their runs are judged."""

import math
from typing import get_args

import pandas as pd
import pytest

from pedlaw.pipeline.settings.simulations import StandardCase
from pedlaw.study.standard_cases import CASES, FOLDER
from pedlaw.study.verification import judge, run_cases


def test_the_settings_the_cases_and_the_files_agree():
    assert list(CASES) == list(get_args(StandardCase))
    used = {name for case in CASES.values() for name, _ in case.variants}
    assert used == {file.stem for file in FOLDER.iterdir()}


@pytest.mark.parametrize(
    ("seeds", "value", "passed"),
    [
        ([(1, 2, 3), (1, 3, 7.5)], 2, True),
        ([(1, 2, 3), (1, 3, 2.7)], 1.2, False),  # one seed is enough to fail
        ([(1, 2, 2), (1, 2, 2)], 1, False),
        ([(1, 2, 3), (1, 2, math.nan)], math.nan, False),
    ],
)
def test_a_flow_must_rise_at_each_step_in_every_seed(seeds, value, passed):
    runs = (
        pd.DataFrame(seeds)
        .rename_axis(index="seed", columns="variant")
        .melt(value_name="measure", ignore_index=False)
    )
    found = judge(runs.reset_index().assign(case="rimea_12d", model="any")).iloc[0]
    assert (found["value"], found["passed"]) == (pytest.approx(value, nan_ok=True), passed)


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(name, marks=[pytest.mark.trial] if len(case.variants) > 1 else [])
        for name, case in CASES.items()
    ],
)
def test_each_control_fails_by_its_value(case):
    control = judge(run_cases([case], {}, [0])).iloc[0]
    assert math.isfinite(control["value"])
    assert not control["passed"]


def test_people_who_react_to_nobody_start_on_time():
    assert judge(run_cases(["rimea_5"], {"none": {}}, [0]))["passed"].tolist() == [True, False]
