import numpy as np
import pandas as pd
import pytest

from pedlaw import PedlawError
from pedlaw.measure.lane_order import local_lane_order
from pedlaw.measure.settings import VerdictRule
from pedlaw.robustness.known_laws import LAWS, crowd_with
from pedlaw.robustness.source_exponent import Run, SourceMethod, measure_source
from pedlaw.robustness.universality import answers, random_effects, source_table
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import independent_walkers

RULE = VerdictRule()
HOW = SourceMethod.of(method={"scramble": {"count": 4}}, drift={}, cutoff_hz=0, folds=2)
ORDER = np.linspace(0, 1, 8)
NOISE = np.array([1, -1, -1, 1, 1, -1, -1, 1])
GAIN = np.arange(1.0, 9)


def answered(**columns):
    usual = {"exponent": 2 + 0.05 * NOISE, "standard_error": 0.05, "largest_shift": 0.05}
    usual |= {"binned_samples": 9000, "flow": "street", "lane_order": ORDER}
    rows = pd.DataFrame(usual | columns).to_dict("index")
    return answers(source_table(rows, RULE), RULE)


def test_equal_errors_give_the_closed_form():
    """Variance 2.5 less 1 within; Student's 2.776 and 3.182; χ² from 0.4844 to 11.143."""
    found = random_effects(pd.Series([1.0, 2, 3, 4, 5]), pd.Series([1.0] * 5))
    assert found["spread"] == pytest.approx(1.5**0.5, rel=1e-3)
    assert found["mean_high"] == pytest.approx(3 + 2.776 * 0.5**0.5, rel=1e-3)
    assert found["new_low"] == pytest.approx(3 - 3.182 * 2**0.5, rel=1e-3)
    assert found["spread_high"] == pytest.approx((10 / 0.4844 - 1) ** 0.5, rel=1e-3)
    assert found["spread_low"] == 0


@pytest.mark.parametrize(
    ("columns", "one", "two"),
    [
        ({}, "yes", "yes"),
        ({"exponent": 1.5 + 0.05 * NOISE}, "yes", "no"),
        ({"exponent": 2 + 0.5 * NOISE}, "no", "no"),
        ({"exponent": 2 + 0.5 * NOISE, "largest_shift": 0.6}, "open", "open"),
        ({"exponent": 2 + 0.5 * NOISE, "standard_error": 0.6}, "open", "open"),
        ({"largest_shift": np.nan}, "open", "open"),
        ({"exponent": [2] * 7 + [4], "largest_shift": [0.05] * 7 + [np.nan]}, "open", "open"),
        ({"binned_samples": [9000] * 3 + [4000] * 5}, "open", "open"),
    ],
)
def test_one_exponent(columns, one, two):
    found = answered(**columns)
    assert (found["one_exponent"], found["inverse_square"]) == (one, two)


@pytest.mark.parametrize(
    ("power", "cut_off", "form", "answer"),
    [
        (GAIN, GAIN + 0.1 * NOISE, "power", "yes"),
        (GAIN, 2 * GAIN, "cut_off", "yes"),
        (-GAIN, 0.1 * NOISE, "exponential", "no"),
        (GAIN * NOISE, NOISE, "open", "open"),
        (np.nan, np.nan, "open", "open"),
    ],
)
def test_the_form(power, cut_off, form, answer):
    found = answered(power_gain=power, cut_off_gain=cut_off)
    assert (found["form"], found["power_law"]) == (form, answer)


@pytest.mark.parametrize(
    ("columns", "answer"),
    [
        ({"exponent": 2 - ORDER + 0.05 * NOISE}, "yes"),
        ({"exponent": 2 + 0.05 * NOISE}, "no"),
        ({"exponent": 3 - ORDER + 0.05 * NOISE}, "no"),
        ({"exponent": 2 - ORDER + NOISE}, "open"),
        ({"exponent": 2 - ORDER + 0.05 * NOISE, "flow": "one_way"}, "open"),
    ],
)
def test_the_prediction_for_lanes(columns, answer):
    assert answered(**columns)["lanes_set_it"] == answer


def test_lanes_have_order_and_independent_walkers_none():
    person, frame = np.divmod(np.arange(400), 10)
    side = 1 - 2 * (person % 2)
    data = {"id": person, "frame": frame, "x": person / 2 + side * frame / 5, "y": 0.3 * side}
    lanes = kinematics_of(Trajectories(data=pd.DataFrame(data), fps=5), cutoff=0)
    assert local_lane_order([lanes]) == pytest.approx(1)
    assert abs(local_lane_order([kinematics_of(independent_walkers(), cutoff=0)])) < 0.1


def run_of(entries, seed=0, experiment=None, law=LAWS["one_law"][0]):
    random = np.random.default_rng(seed)
    crowd = crowd_with(law, np.asarray(entries), fps=4, radius=0.1, random=random)
    return Run(crowd, kinematics_of(crowd, cutoff=0), experiment)


@pytest.mark.parametrize(("exponent", "law"), [(1, 0), (3, -1)])
def test_a_source_gives_the_exponent_that_it_was_built_with(exponent, law):
    row, _ = measure_source([run_of(np.arange(4000), law=LAWS["different_laws"][law])], HOW)
    assert row["exponent"] == pytest.approx(exponent, rel=0.2)


def test_the_baseline_follows_from_the_runs():
    steady, rising = np.arange(400), np.r_[0:400:4, 400:800]
    sources = {
        "time_scrambled": [run_of(steady)],
        "scrambled_in_blocks": [run_of(steady), run_of(rising)],
        "repeats": [run_of(rising, seed, "a") for seed in (0, 1)],
    }
    for baseline, runs in sources.items():
        row, _ = measure_source(runs, HOW)
        assert row["baseline"] == baseline
        assert ("control_drift" in row) == (baseline != "repeats")
    short, _ = measure_source([run_of(np.r_[0:60:4, 60:100])], HOW)
    assert short["baseline"] == "time_scrambled"
    assert np.isnan([short["control_drift"], short["largest_shift"]]).all()


def test_runs_that_are_no_repeats_are_refused():
    run = run_of(np.arange(100), experiment="a")
    with pytest.raises(PedlawError, match="is a copy"):
        measure_source([run, run], HOW)
