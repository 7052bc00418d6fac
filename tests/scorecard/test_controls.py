"""Every row of the scorecard can hold, can fail, and is not tested without its evidence."""

import math

import pytest

from pedlaw.scorecard.claims import Evidence
from pedlaw.scorecard.table import tally
from tests.scorecard.evidence import (
    AGREEING,
    DIAGRAMS,
    LAW,
    ORDERS,
    PAPER,
    PAPER_GROUPS,
    card_of,
    verdicts_of,
)

LOCAL = "robust.unseen.local"


def controls():
    """For each row, the numbers on which it must say "differs"."""
    # A row that is named after the number it judges fails if that is off by half.
    rows = {key: {key: 1.5 * value} for key, value in AGREEING.items() if key in WHEN_AGREEING}
    rows |= {key: {key: AGREEING[f"{key}_shuffled"]} for key in ORDERS}
    for case in DIAGRAMS:
        rows[f"{case}.weidmann_rms"] = {f"{case}.constant_speed_rms": 0.1}
    for place in (*PAPER_GROUPS, *(f"scene.{scene}" for scene in PAPER["scenes"])):
        rows[f"{place}.density"] = {f"{place}.density_50cm": 4}
    for crowd in (*PAPER_GROUPS, f"{LAW}.hallway", f"{LAW}.bottleneck"):
        ends = {f"{crowd}.anticipation_low": 0.9, f"{crowd}.anticipation_high": 1.1}
        rows[f"{crowd}.anticipation"] = ends
    for group in PAPER_GROUPS:
        rows[f"{group}.p_against_2"] = {f"{group}.p_against_2": 0.01}
        rows[f"{group}.window_low"] = {f"{group}.window_low": 0.8}
        rows[f"{group}.saturation"] = {f"{group}.close_calls": 1}
        rows[f"{group}.disc_radii"] = {f"{group}.sensitivity.radius_highest": 3}
    for curve, p in (("r_by_v", 1), ("r_ahead_by_v", 1), ("tau_by_v", 0), ("tau_by_theta", 0)):
        rows[f"outdoor.{curve}"] = {f"outdoor.{curve}.p": p}
    for name, value in (
        ("crossing.stripe_angle", 90),
        ("crossing.delay_slowing", 0.1),
        ("bottleneck_100cm.speed_slope", 0),
        ("hallway.slow_peak_prominence", 1),
        ("hallway.r_by_v_spread", 0.5),
    ):
        rows[f"{LAW}.{name}"] = {f"{LAW}.{name}": value}
    return rows | {
        "one_exponent": {"outdoor.exponent": 3},
        "unseen_recordings": {f"{LOCAL}.above_2": 5, f"{LOCAL}.beyond_drift": 5},
        "shorter_range": {"bottleneck.window_high": 2.4},
        "tau0": {"bottleneck.window_high": 3.2},
        "ratio.screening_time": {"ratio.screening_time_50cm": 1},
        "screening": {"robust.screening.rank_correlation": -0.8},
        "reactions": {"example.p": 0.5},
        "collapse": {"outdoor.tau_by_v.spread": 0.69},
        "overlaps": {"outdoor.overlapping_pairs": 30},
        "steady": {"robust.paper_scenes_drifting": 1},
        "sim.helbing.level": {"sim.helbing.bottleneck.energy_fall": 1},
        "sim.moussaid.no_law": {"sim.moussaid.hallway.exponent": 2},
        "sim.least_effort.no_law": {"sim.least_effort.hallway.exponent": 2},
    }


WHEN_AGREEING = verdicts_of(AGREEING)
CONTROLS = controls()


def test_every_row_can_be_reproduced_and_has_a_control():
    assert verdicts_of(AGREEING) == dict.fromkeys(CONTROLS, "reproduced")
    assert len(card_of(AGREEING)) == len(CONTROLS)


def test_every_row_differs_on_its_control():
    found = {row: verdicts_of(AGREEING | changes)[row] for row, changes in CONTROLS.items()}
    assert found == dict.fromkeys(CONTROLS, "differs")


def test_every_row_is_not_tested_without_the_number_that_it_turns_on():
    found = {
        row: verdicts_of(AGREEING | dict.fromkeys(keys))[row] for row, keys in CONTROLS.items()
    }
    assert found == dict.fromkeys(CONTROLS, "not tested")


def test_no_number_can_go_missing_unnoticed_or_decide_by_its_absence():
    found = {key: set(verdicts_of(AGREEING | {key: math.nan}).values()) for key in AGREEING}
    assert found == {key: {"reproduced", "not tested"} for key in AGREEING}


@pytest.mark.parametrize("numbers", [{}, dict.fromkeys(AGREEING)])
def test_without_any_numbers_the_same_rows_are_not_tested(numbers):
    card = card_of(numbers)
    assert card["verdict"].to_dict() == dict.fromkeys(WHEN_AGREEING, "not tested")
    assert not card["as_written"].str.contains("nan").any()


def test_the_simulations_alone_decide_just_the_simulated_rows():
    card = card_of(
        {key: value for key, value in AGREEING.items() if key.startswith(("sim.", "corridor."))}
    )
    found = card.groupby("source")["verdict"].agg(set).to_dict()
    assert found == {"measured": {"not tested"}, "simulated": {"reproduced"}}


def judged(row, key, values, **others):
    return " ".join(verdicts_of(AGREEING | others | {key: value})[row] for value in values)


RADII, ERROR = "outdoor.sensitivity.radius", "outdoor.bootstrap.standard_error"
NECK, HALLWAY, FALL = DIAGRAMS[1], f"{LAW}.hallway", "sim.helbing.hallway.energy_fall"
YES_CLOSE_NO = "reproduced close close differs"
YES_NO = "reproduced differs"


@pytest.mark.parametrize(
    ("row", "key", "values", "expected"),
    [
        # ± 0.123, and hypot(0.123, 0.2) = 0.2348
        ("outdoor.exponent", None, [2.172, 2.174, 2.284, 2.286], YES_CLOSE_NO),
        ("outdoor.exponent", ERROR, [0.49, 0.5], "reproduced not tested"),
        ("outdoor.p_against_2", "outdoor.exponent_plus_minus", [0.9, 1], "reproduced not tested"),
        ("published.outdoor.exponent", None, [2.172, 2.174], YES_NO),
        # With one expected, 4 or more have a chance of 0.019, and 3 or more of 0.080.
        ("outdoor.saturation", "outdoor.close_calls", [4, 3], YES_NO),
        ("outdoor.disc_radii", f"{RADII}_lowest", [1.8, 1.79, 1.6, 1.59], YES_CLOSE_NO),
        ("outdoor.disc_radii", f"{RADII}_not_found", [0, 1], YES_NO),
        ("outdoor.disc_radii", "outdoor.bootstrap.high", [3.7, 3.9], "reproduced not tested"),
        # 2 · hypot(0.1, 0.1) = 0.283 from 2.017
        ("one_exponent", "outdoor.exponent", [2.299, 2.301], YES_NO),
        ("one_exponent", ERROR, [0.48, 0.5], "reproduced not tested"),
        # Of 20, chance allows 1 + 2 · 0.975; of 21, 3.05.
        ("unseen_recordings", f"{LOCAL}.above_2", [1, 2], "reproduced not tested"),
        ("unseen_recordings", f"{LOCAL}.intervals", [0], "not tested"),
        ("shorter_range", "bottleneck.window_high", [2.2, 2.6], YES_NO),
        ("tau0", "outdoor.window_high", [3, 3.2], YES_NO),
        ("screening", "robust.screening.p", [0.049, 0.05], YES_NO),
        ("screening", "robust.screening.rank_correlation", [0.1, 0], YES_NO),
        ("reactions", "example.p", [0.049, 0.05], YES_NO),
        ("collapse", "outdoor.tau_by_v.spread", [0.34, 0.35], YES_NO),
        ("outdoor.r_no_tau.peak_at", None, [0.65, 0.66, 0.69, 0.7], YES_CLOSE_NO),
        ("overlaps", "outdoor.overlapping_pairs", [7, 8, 11, 12], YES_CLOSE_NO),
        ("outdoor.anticipation", "outdoor.anticipation_high", [0.69, 0.7], "reproduced not tested"),
        # Two errors of 0.01 make 0.0141.
        (f"{HALLWAY}.lane_order", None, [0.229, 0.228, 0.215, 0.214], YES_CLOSE_NO),
        (f"{LAW}.bottleneck.layers", None, [6, 6.01, 6.03, 6.04], YES_CLOSE_NO),
        (f"{LAW}.bottleneck.layers", None, [5, 4.99, 4.97, 4.96], YES_CLOSE_NO),
        (f"{LAW}.bottleneck.layers", f"{LAW}.bottleneck.layer_order", [0.5, 0.2], YES_NO),
        (f"{LAW}.crossing.stripe_angle", None, [67.4, 67.6, 22.6, 22.4], f"{YES_NO} {YES_NO}"),
        (f"{LAW}.crossing.stripe_angle", f"{LAW}.crossing.stripe_order", [0.5, 0.2], YES_NO),
        (f"{NECK}.weidmann_rms", None, [0.3, 0.31, 0.6, 0.61], YES_CLOSE_NO),
        (f"{NECK}.speed_slope", None, [-0.021, -0.019, -0.011, -0.009], YES_CLOSE_NO),
        (f"{HALLWAY}.slow_peak_prominence", None, [2.021, 2.019, 2.011, 2.009], YES_CLOSE_NO),
        # ± 0.192, and hypot(0.192, 0.2) = 0.2772
        (f"{HALLWAY}.exponent", None, [2.19, 2.2, 2.27, 2.28], YES_CLOSE_NO),
        (
            "sim.moussaid.no_law",
            "sim.moussaid.hallway.exponent",
            [2.28, 2.27, 2.2, 2.19],
            YES_CLOSE_NO,
        ),
        ("sim.helbing.level", FALL, [0.079, 0.081], "reproduced not tested"),
        ("sim.helbing.level", FALL, [-0.119, -0.121], "not tested differs"),
    ],
)
def test_each_rule_turns_where_its_words_say(row, key, values, expected):
    assert judged(row, key or row, values) == expected


def test_limits_that_turn_on_two_numbers():
    three_off = {f"{LOCAL}.above_2": 2, f"{LOCAL}.beyond_drift": 3}
    assert judged("unseen_recordings", f"{LOCAL}.intervals", [21, 20], **three_off) == YES_NO
    none_allowed = {"outdoor.close_calls_by_law": 0}
    assert judged("outdoor.saturation", "outdoor.close_calls", [1, 0.9], **none_allowed) == YES_NO
    vague, exponent = {"sim.moussaid.bottleneck.exponent_se": 0.6}, "sim.moussaid.hallway.exponent"
    assert judged("sim.moussaid.no_law", exponent, [1, 2], **vague) == "reproduced not tested"
    all_lost = {f"{RADII}_lowest": None, f"{RADII}_highest": None}
    assert judged("outdoor.disc_radii", f"{RADII}_not_found", [5], **all_lost) == "differs"


def test_the_nearest_size_of_cell_is_judged_and_both_are_shown():
    cells = {
        "outdoor.density_50cm": 0.1,
        "outdoor.density_100cm": 0.272,
        "outdoor.density_2cm": None,
    }
    row = card_of(AGREEING | cells).loc["outdoor.density"]
    assert row["verdict"] == "reproduced"
    assert row["as_written"] == "0.100 (50cm cells) or 0.272 (100cm cells)"


def test_kinds_are_counted_apart():
    card = card_of(AGREEING | {"published.outdoor.exponent": 3, "outdoor.density_50cm": None})
    counts = tally(card)
    assert counts.loc["recomputed"].tolist() == [1, 0, 1, 0]
    assert counts.loc["convention", "not tested"] == counts["not tested"].sum() == 1
    assert counts.to_numpy().sum() == len(card)
    borrowed = card["claim"].str.contains("authors' samples|density \\(|screening times")
    assert "independent" not in set(card.loc[borrowed, "kind"])


def test_rows_show_their_own_numbers():
    more = {
        "published.outdoor.window_high": 2.4,
        "published.outdoor.own_window.window_high": 2.2,
        "matched.outdoor.window_high": None,
        f"{RADII}_not_found": 2,
    }
    card = card_of(AGREEING | more)
    columns = ["paper", "published_samples", "as_written", "matched_null"]
    assert card.loc["outdoor.window_high", columns].tolist() == ["2.4", "2.2", "2.4", "none found"]
    shown = {
        "outdoor.disc_radii": "1.90 to 2.10, and none for 2 of the radii",
        "bottleneck.disc_radii": "1.90 to 2.10",
        f"{NECK}.speed_slope": "−0.30 ± 0.03",
        f"{NECK}.weidmann_rms": "0.10 ± 0.03; a constant speed has 0.80",
        f"{HALLWAY}.lane_order": "0.50 ± 0.03 against 0.20 ± 0.03",
        "sim.moussaid.no_law": "hallway 1.00; bottleneck 2.00",
        "sim.helbing.level": "E falls by: hallway 0.00 ± 0.03; bottleneck 0.00 ± 0.03",
    }
    assert card.loc[list(shown), "as_written"].to_dict() == shown
    assert Evidence({"a": 1, "b": None}).text("{:g} and {:g}", "a", "b") == "1 and none"
