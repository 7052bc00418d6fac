"""The numbers of a made-up study in which every claim holds, and the verdicts that they get."""

from pedlaw.scorecard.table import scorecard
from pedlaw.study.paper import PAPER_GROUPS, paper_values

PAPER = paper_values()
LAW = "sim.powerlaw"
ORDERS = [
    f"{LAW}.{name}"
    for name in (
        "evacuation.arch_roundness",
        "hallway.lane_order",
        "collective.rotation_order",
        "bottleneck.layer_order",
        "crossing.stripe_order",
    )
]
DIAGRAMS = [f"{LAW}.{name}" for name in ("hallway", "bottleneck_100cm", "evacuation", "crossing")]
DIAGRAMS.append("corridor.powerlaw")


def card_of(numbers):
    return scorecard(numbers, PAPER, cluster=0.2, r_width=0.04).set_index("id")


def verdicts_of(numbers):
    return card_of(numbers)["verdict"].to_dict()


def _group(group):
    stated = PAPER[group]
    fit = ("exponent", "exponent_plus_minus", "lower_t", "upper_f", "t_against_2")
    same = (*fit[:2], "window_low", "window_high", "r_squared", "pedestrians", "speed")
    own = {name: stated[name] for name in same} | {
        "density_50cm": stated["density"],
        "p_against_2": 0.5,
        "bootstrap.standard_error": 0.1,
        "bootstrap.low": 1.8,
        "bootstrap.high": 2.2,
        "close_calls": 8,
        "close_calls_by_law": 1,
        "sensitivity.radius_lowest": 1.9,
        "sensitivity.radius_highest": 2.1,
        "sensitivity.radius_not_found": 0,
        "r_no_tau.reaches_1_at": 0.4,
        "overlapping_pairs": 2,
    }
    theirs = {name: stated[name] for name in fit}
    theirs |= {"tau_samples": 1000, "scrambled_samples": stated["tau_samples"] - 1000}
    return {f"{group}.{name}": value for name, value in own.items()} | {
        f"published.{group}.{name}": value for name, value in theirs.items()
    }


def _measured():
    numbers = {
        "ratio.window_high": 0.58,
        "ratio.screening_time_50cm": 0.51,
        "robust.unseen.local.intervals": 20,
        "robust.unseen.local.below_2": 1,
        "robust.unseen.local.above_2": 0,
        "robust.unseen.local.beyond_drift": 0,
        "robust.screening.rank_correlation": 0.8,
        "robust.screening.p": 0.01,
        "robust.paper_scenes_drifting": 0,
        "example.p": 0.01,
        "outdoor.r_by_v.p": 0.01,
        "outdoor.r_ahead_by_v.p": 0.01,
        "outdoor.tau_by_v.p": 0.5,
        "outdoor.tau_by_theta.p": 0.5,
        "outdoor.r_by_v.spread": 0.7,
        "outdoor.tau_by_v.spread": 0.1,
        "outdoor.r_no_tau.peak_at": 0.6,
    }
    for scene, stated in PAPER["scenes"].items():
        numbers[f"scene.{scene}.density_50cm"] = stated["density"]
    return numbers | _group("outdoor") | _group("bottleneck")


def _simulated():
    """Each mean has a standard error of 0.01."""
    means = {
        f"{LAW}.bottleneck.layers": 5.5,
        f"{LAW}.crossing.stripe_angle": 45,
        f"{LAW}.crossing.delay_slowing": 0.4,
        f"{LAW}.crossing.delay_detour": 0.1,
        f"{LAW}.bottleneck_100cm.speed_slope": -0.3,
        f"{LAW}.hallway.slow_peak_prominence": 4,
        f"{LAW}.hallway.r_by_v_spread": 0.9,
        "sim.helbing.hallway.r_by_v_spread": 0.5,
        "sim.helbing.hallway.energy_fall": 0,
        "sim.helbing.bottleneck.energy_fall": 0,
    }
    for key in ORDERS:
        means |= {key: 0.5, f"{key}_shuffled": 0.2}
    for case in DIAGRAMS:
        means |= {f"{case}.weidmann_rms": 0.1, f"{case}.constant_speed_rms": 0.8}
    numbers = means | {f"{key}_sd": 0.03 for key in means}
    numbers |= {f"{key.rpartition('.')[0]}.seeds": 9 for key in means}
    del numbers[f"{LAW}.crossing.stripe_angle_sd"]
    exponents = {f"{LAW}.{name}": 2 for name in ("hallway", "bottleneck", "evacuation")}
    for model in ("moussaid", "least_effort"):
        exponents |= {f"sim.{model}.hallway": 1, f"sim.{model}.bottleneck": 2}
    for case, exponent in exponents.items():
        numbers |= {f"{case}.exponent": exponent, f"{case}.exponent_se": 0.1}
    return numbers


AGREEING = _measured() | _simulated()
for _crowd in (*PAPER_GROUPS, f"{LAW}.hallway", f"{LAW}.bottleneck"):
    AGREEING |= {f"{_crowd}.anticipation_low": 0.2, f"{_crowd}.anticipation_high": 0.4}
