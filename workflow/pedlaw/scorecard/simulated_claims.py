"""The paper's claims about simulated crowds.

An exponent is the fit to all seeds together, and any other value their mean. Each ± is the
standard deviation of single seeds.
"""

import math
from collections.abc import Iterator

from pedlaw.scorecard import verdicts as rule
from pedlaw.scorecard.claims import SIMULATED, Claim, Evidence, Paper, ours_only
from pedlaw.study.cases import COMPARED_SCENARIOS, DIAGRAM_NECK, LAW_SCENARIOS, neck_label
from pedlaw.study.paper import PAPER_GROUPS

LAW = "sim.powerlaw"
DIAGONAL = 45  # degrees
LEVEL_ENERGY = 0.1  # E₀: a smaller fall changes g by about a tenth at most
LARGE_PEAK = 2  # times the curve's own level


def simulated_claims(found: Evidence, paper: Paper) -> Iterator[Claim]:
    for claims in (_phenomena, _speeds, _energies, _distances):
        yield from (claim._replace(source=SIMULATED) for claim in claims(found, paper))


def _spread(found: Evidence, key: str) -> str:
    if math.isnan(found[f"{key}_sd"]):
        return found.text("{:.2f}", key)
    return found.text("{:.2f} ± {:.2f}", key, f"{key}_sd")


def _error(found: Evidence, key: str) -> float:
    """Return the standard error of a mean over the seeds of its case."""
    return found[f"{key}_sd"] / math.sqrt(found[f"{key.rpartition('.')[0]}.seeds"])


def _row(found: Evidence, claim: str, paper: object, key: str, verdict: rule.Verdict) -> Claim:
    return ours_only(claim, paper, _spread(found, key), verdict, id=key)


def _greater(found: Evidence, claim: str, key: str, other: str, what: str) -> Claim:
    error = math.hypot(_error(found, key), _error(found, other))
    ours = " against ".join(filter(None, (_spread(found, key), _spread(found, other))))
    return ours_only(
        claim, "yes", ours, rule.exceeds(found[key], found[other], error, what), id=key
    )


def _phenomena(found: Evidence, paper: Paper) -> Iterator[Claim]:
    def ordered(claim: str, order: str) -> Claim:
        key, what = f"{LAW}.{order}", "the order parameter exceeds its shuffled control"
        return _greater(found, claim, key, f"{key}_shuffled", what)

    def if_it_forms(pattern: Claim, verdict: rule.Verdict) -> rule.Verdict:
        """Return the verdict, but no better than the pattern's: noise too has peaks and angles."""
        forms = rule.Verdict(pattern.verdict, "")
        return rule.weakest(f"they form, and {verdict.rule}", forms, verdict)

    yield ordered("Evacuation: an arch forms at the door", "evacuation.arch_roundness")
    yield ordered("Hallway: lanes form", "hallway.lane_order")
    yield ordered("Collective motion: a vortex forms", "collective.rotation_order")

    layers = ordered("Bottleneck: people walk in layers", "bottleneck.layer_order")
    yield layers._replace(rule=f"{layers.rule} (files along the walls count too)")
    key, (fewest, most) = f"{LAW}.bottleneck.layers", paper["layers"]
    half = (most - fewest) / 2
    words = "their mean number is in the stated range; close within one standard deviation of it"
    verdict = rule.within(found[key], fewest + half, half, half + found[f"{key}_sd"], words)
    claim = "Bottleneck: the number of layers"
    yield _row(found, claim, f"{fewest}–{most}", key, if_it_forms(layers, verdict))

    stripes = ordered("Crossing: stripes form", "crossing.stripe_order")
    yield stripes
    key, words = (
        f"{LAW}.crossing.stripe_angle",
        "lie nearer the diagonal than either way of walking",
    )
    verdict = if_it_forms(stripes, rule.within(found[key], DIAGONAL, DIAGONAL / 2, 0, words))
    yield _row(found, "Crossing: the stripes' angle (degrees)", "diagonal", key, verdict)
    yield _greater(
        found,
        "Crossing: people slow down rather than detour (s lost)",
        f"{LAW}.crossing.delay_slowing",
        f"{LAW}.crossing.delay_detour",
        "the time lost to slowing exceeds that lost to detours",
    )


def _speeds(found: Evidence, paper: Paper) -> Iterator[Claim]:
    neck, tolerance = neck_label(DIAGRAM_NECK), paper["preferred_speed_sd"]
    for case, name in (
        (f"{LAW}.hallway", "Hallway"),
        (f"{LAW}.{neck}", "Narrow bottleneck"),
        (f"{LAW}.evacuation", "Evacuation"),
        (f"{LAW}.crossing", "Crossing"),
        ("corridor.powerlaw", "One-way corridor, which is not in the paper"),
    ):
        key, constant = f"{case}.weidmann_rms", f"{case}.constant_speed_rms"
        error = math.hypot(_error(found, key), _error(found, constant))
        verdict = rule.weakest(
            "within the paper's spread of preferred speeds, and nearer than the best constant "
            "speed by over two standard errors; close within twice that spread, and by over one",
            rule.within(found[key], 0, tolerance, 2 * tolerance, ""),
            rule.exceeds(found[constant], found[key], error, ""),
        )
        yield ours_only(
            f"{name}: speed follows Weidmann's curve (rms, m/s)",
            "good agreement",
            _spread(found, key) + found.text("; a constant speed has {:.2f}", constant),
            verdict,
            id=key,
        )
    key, words = f"{LAW}.{neck}.speed_slope", "the slope of speed against density is below zero"
    verdict = rule.exceeds(0, found[key], _error(found, key), words)
    yield _row(found, "Bottleneck: the crowd clogs and slows (m/s per 1/m²)", "yes", key, verdict)


def _energies(found: Evidence, paper: Paper) -> Iterator[Claim]:
    plus_minus = max(paper[group]["exponent_plus_minus"] for group in PAPER_GROUPS)

    def obeys(key: str) -> rule.Verdict:
        return rule.to_error_bars(found[key], paper["exponent"], plus_minus, found[f"{key}_se"])

    def in_both(model: str, number: str) -> tuple[list[str], str]:
        keys = {name: f"sim.{model}.{name}.{number}" for name in COMPARED_SCENARIOS}
        shown = (f"{name} {text}" for name, key in keys.items() if (text := _spread(found, key)))
        return list(keys.values()), "; ".join(shown)

    for scenario in LAW_SCENARIOS:
        claim = f"{scenario.capitalize()}: the power-law crowd gives back its exponent"
        key = f"{LAW}.{scenario}.exponent"
        verdict = obeys(key)
        if not math.isnan(mixed_runs := found[f"{LAW}.{scenario}.mixed_runs.exponent"]):
            words = f"time is scrambled, as in the paper, and mixed runs give {mixed_runs:.2f}"
            verdict = verdict._replace(rule=f"{verdict.rule}; {words}")
        yield _row(found, claim, paper["exponent"], key, verdict)

    keys, ours = in_both("helbing", "energy_fall")
    verdict = rule.weakest(
        f"in both scenarios, E below 1 s and at 2–3 s are within {LEVEL_ENERGY:g} E₀ of each "
        "other, with two standard errors to spare",
        *(_is_level(abs(found[key]), 2 * _error(found, key)) for key in keys),
    )
    claim = "Social force (Helbing): E does not depend on τ"
    ours = ours and f"E falls by: {ours}"
    if mixed := in_both("helbing", "mixed_runs.exponent")[1]:
        ours += f". Its exponent with mixed runs: {mixed}"
    yield ours_only(claim, "yes", ours, verdict, id="sim.helbing.level")

    for model, name in (
        ("moussaid", "Heuristic model (Moussaïd)"),
        ("least_effort", "Least effort (Guy)"),
    ):
        keys, ours = in_both(model, "exponent")
        words = (
            "by the power-law crowds' rule, a scenario differs from 2; close if one is only close"
        )
        both_measured = all(math.isfinite(found[key] + found[f"{key}_se"]) for key in keys)
        verdicts = [obeys(key).verdict for key in keys]
        # One clear exception settles it, however wide the other scenario's error bar is.
        verdict = rule.holds(rule.DIFFERS in verdicts, words, nearly=rule.CLOSE in verdicts)
        if not both_measured or (rule.NOT_TESTED in verdicts and rule.DIFFERS not in verdicts):
            verdict = rule.Verdict(rule.NOT_TESTED, words)
        claim = f"{name}: does not consistently give the law"
        yield ours_only(claim, "yes", ours, verdict, id=f"sim.{model}.no_law")


def _is_level(fall: float, margin: float) -> rule.Verdict:
    return rule.interval_below(fall - margin, fall + margin, LEVEL_ENERGY, "")


def _distances(found: Evidence, paper: Paper) -> Iterator[Claim]:
    key = f"{LAW}.hallway.slow_peak_prominence"
    words = "where the other seeds have their peak, g exceeds twice its level farther out"
    verdict = rule.exceeds(found[key], LARGE_PEAK, _error(found, key), words)
    yield _row(found, "Hallway: g(r) peaks for slow approaches, as for people", "yes", key, verdict)
    yield _greater(
        found,
        "Hallway: g(r) depends on v more under the power law than under the social force",
        f"{LAW}.hallway.r_by_v_spread",
        "sim.helbing.hallway.r_by_v_spread",
        "the spread between the curves is larger",
    )
