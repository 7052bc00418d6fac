"""The paper's claims that τ, and not distance, describes how recorded people interact."""

from collections.abc import Iterator

from pedlaw.scorecard import verdicts as rule
from pedlaw.scorecard.claims import MEASURED, SIMULATED, Claim, Evidence, Paper, ours_only
from pedlaw.study.cases import COMPARED_SCENARIOS
from pedlaw.study.paper import PAPER_GROUPS

HALF_A_DIGIT = 0.05  # m; the paper gives distances to a tenth
ANOVA_CAVEAT = (
    "It takes bins as independent, and so can be significant for walkers who ignore each other"
)


def reaction_claim(found: Evidence) -> Claim:
    medians = [f"example.{name}.median_acceleration" for name in ("head_on", "side_by_side")]
    p = found["example.p"]
    return found.measured(
        "A distant pair reacts where a close parallel pair does not",
        "yes",
        rule.holds(
            p < rule.SIGNIFICANCE,
            "over all such pairs of Figure 1's scene, those on a collision course have the larger "
            "relative acceleration (Mann–Whitney, at the paper's 5% level)",
            given=[p],
        ),
        "medians {:.2f} against {:.2f} m/s², P = {:.1g}",
        *medians,
        "example.p",
        id="reactions",
    )


def collapse_claims(found: Evidence, paper: Paper) -> Iterator[Claim]:
    by_r, by_tau = (f"F = {paper[name]}" for name in ("r_by_v_f", "tau_by_v_f"))
    for curve, claim, stated, significant in (
        ("r_by_v", "g(r) depends on the rate of approach", by_r, True),
        ("r_ahead_by_v", "g(r, θ = 0) depends on the rate of approach", "significant", True),
        ("tau_by_v", "g(τ) does not depend on the rate of approach", by_tau, False),
        ("tau_by_theta", "g(τ) does not depend on the bearing", "not significant", False),
    ):
        key = f"outdoor.{curve}"
        verdict = rule.same_conclusion(found[f"{key}.p"], significant=significant)
        verdict = verdict._replace(rule=f"{verdict.rule}. {ANOVA_CAVEAT}")
        yield found.measured(
            claim, stated, verdict, "F = {:.1f}, P = {:.1g}", f"{key}.f", f"{key}.p", id=key
        )
    keys = ["outdoor.tau_by_v.spread", "outdoor.r_by_v.spread"]
    tau_spread, r_spread = spreads = [found[key] for key in keys]
    # Merely smaller would be the toss of a coin where both spreads are noise.
    verdict = rule.holds(
        tau_spread < r_spread / 2,
        "inside the interaction range, the curves spread less than half as much against τ",
        given=spreads,
    )
    yield found.measured(
        "The curves collapse by τ better than by r",
        "yes",
        verdict,
        "spread {:.2f} against {:.2f}",
        *keys,
        id="collapse",
    )


def off_course_claims(found: Evidence, paper: Paper, r_width: float) -> Iterator[Claim]:
    features = [
        (group, "reaches_1_at", "repulsion ends at", paper["exclusion_distance"])
        for group in PAPER_GROUPS
    ]
    features.append(("outdoor", "peak_at", "g(r) peaks at", paper["outdoor_peak_distance"]))
    for group, feature, words, stated in features:
        key = f"{group}.r_no_tau.{feature}"
        verdict = rule.within(
            found[key],
            stated,
            HALF_A_DIGIT,
            HALF_A_DIGIT + r_width,
            "equal to the digit that the paper prints; close within one more bin",
        )
        claim = f"{group.capitalize()}, off a collision course: {words} (m)"
        yield found.measured(claim, stated, verdict, "{:.2f}", key)


def anticipation_claims(found: Evidence, threshold: float) -> Iterator[Claim]:
    """Yield the claim that each crowd anticipates, judged by a ratio that is not the paper's."""
    crowds = [(group, f"{group.capitalize()}: people", MEASURED) for group in PAPER_GROUPS]
    crowds += [
        (f"sim.powerlaw.{name}", f"{name.capitalize()}: the power law's agents", SIMULATED)
        for name in COMPARED_SCENARIOS
    ]
    for crowd, who, source in crowds:
        ratio, low, high = (f"{crowd}.anticipation{end}" for end in ("", "_low", "_high"))
        yield ours_only(
            f"{who} respond to τ, and not only to distance",
            "yes",
            found.text("ratio {:.2f} ({:.2f} to {:.2f})", ratio, low, high),
            rule.interval_below(
                found[low], found[high], threshold, "the anticipation ratio's 95% interval"
            ),
            id=ratio,
            source=source,
        )
