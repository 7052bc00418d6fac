"""The paper's claims about the law in recorded people.

A verdict judges the raw recordings under the study's settings, unless the claim names the
authors' samples.
"""

import math
from collections.abc import Iterator

from scipy import special

from pedlaw.scorecard import verdicts as rule
from pedlaw.scorecard.claims import CONVENTION, Claim, Evidence, Paper, ours_only
from pedlaw.scorecard.dataset_claims import authors_samples, datasets, for_either_cell
from pedlaw.scorecard.descriptor_claims import collapse_claims, off_course_claims, reaction_claim
from pedlaw.study.paper import PAPER_GROUPS


def measured_claims(
    found: Evidence, paper: Paper, *, cluster: float, r_width: float
) -> Iterator[Claim]:
    for group in PAPER_GROUPS:
        yield from _law(found, paper[group], group, cluster)
        yield _saturation(found, group)
        yield _disc_radii(found, group)
    yield from _universality(found)
    yield from _ranges(found, paper)
    yield reaction_claim(found)
    yield from collapse_claims(found, paper)
    yield from off_course_claims(found, paper, r_width)
    for group in PAPER_GROUPS:
        yield from authors_samples(found, paper[group], group)
    yield from datasets(found, paper)


def _law(found: Evidence, stated: Paper, group: str, cluster: float) -> Iterator[Claim]:
    name, key = group.capitalize(), f"{group}.exponent"
    exponent, plus_minus = stated["exponent"], stated["exponent_plus_minus"]
    error = found[f"{group}.bootstrap.standard_error"]
    verdict = rule.to_error_bars(found[key], exponent, plus_minus, error)
    if not math.isnan(strangers := found[f"{group}.strangers.exponent"]):
        words = f"all pairs count, as in the paper, and strangers alone give {strangers:.2f}"
        verdict = verdict._replace(rule=f"{verdict.rule}; {words}")
    yield found.measured(
        f"{name}: the exponent of E(τ)", f"{exponent} ± {plus_minus}", verdict, "{:.3f}", key
    )
    key = f"{group}.p_against_2"
    verdict = rule.require_precision(
        rule.same_conclusion(found[key], significant=False), found[f"{group}.exponent_plus_minus"]
    )
    yield found.measured(
        f"{name}: the fit's t-test does not reject 2", "P > 0.05", verdict, "P = {:.2g}", key
    )
    for end, words in (("window_low", "lower end"), ("window_high", "upper end t₀")):
        key = f"{group}.{end}"
        verdict = rule.to_resolution(found[key], stated[end], cluster, "s")
        yield found.measured(f"{name}: the window's {words} (s)", stated[end], verdict, "{:g}", key)
    # The paper does not say how a robust fit's R² is formed, and its samples do not give its value.
    key = f"{group}.r_squared"
    verdict = rule.to_printed_digits(found[key], stated["r_squared"])
    yield found.measured(
        f"{name}: R² of the fit", stated["r_squared"], verdict, "{:.3f}", key, kind=CONVENTION
    )


def _saturation(found: Evidence, group: str) -> Claim:
    keys = f"{group}.close_calls", f"{group}.close_calls_by_law"
    seen, allowed = (found[key] for key in keys)
    # Less than a whole encounter is no evidence, however few the law allows.
    chance = special.gammainc(seen, allowed) if seen >= 1 else 1.0
    verdict = rule.holds(
        chance < rule.SIGNIFICANCE,
        "below half the window's lower end, there are more encounters than the fitted law allows "
        "(Poisson, at the paper's 5% level)",
        given=(seen, allowed),
    )
    return found.measured(
        f"{group.capitalize()}: the energy saturates at small τ",
        "yes",
        verdict,
        "{:.1f} encounters against {:.1f}",
        *keys,
        id=f"{group}.saturation",
    )


def _disc_radii(found: Evidence, group: str) -> Claim:
    keys = [f"{group}.sensitivity.radius_{name}" for name in ("lowest", "highest", "not_found")]
    lowest, highest, lost = (found[key] for key in keys)
    low, high = (found[f"{group}.bootstrap.{end}"] for end in ("low", "high"))
    middle, margin = (low + high) / 2, (high - low) / 2
    words = "each radius gives an exponent in the bootstrap interval; close in one twice as wide"
    verdict = rule.holds(False, words, given=(lost, margin))
    if lost == 0:
        ends = (rule.within(end, middle, margin, 2 * margin, "") for end in (lowest, highest))
        verdict = rule.require_precision(rule.weakest(words, *ends), margin)
    return ours_only(
        f"{group.capitalize()}: a similar law for a wide range of disc radii",
        "yes",
        found.text(
            "{:.2f} to {:.2f}" + (", and none for {:.0f} of the radii" if lost else ""), *keys
        ),
        verdict,
        id=f"{group}.disc_radii",
    )


def _universality(found: Evidence) -> Iterator[Claim]:
    keys = [f"{group}.exponent" for group in PAPER_GROUPS]
    margin = 2 * math.hypot(*(found[f"{group}.bootstrap.standard_error"] for group in PAPER_GROUPS))
    sparse, dense = (found[key] for key in keys)
    verdict = rule.within(
        sparse, dense, margin, margin, "equal within two bootstrap standard errors"
    )
    yield found.measured(
        "Sparse and dense crowds share one exponent",
        "yes",
        rule.require_precision(verdict, margin),
        "{:.2f} and {:.2f}",
        *keys,
        id="one_exponent",
    )
    yield _across_sources(found, _unseen_recordings(found))


def _across_sources(found: Evidence, row: Claim) -> Claim:
    """Return the row on universality as the target `other_crowds` answers it, if it has."""
    if (answer := found.numbers.get("other_crowds.inverse_square")) is None:
        return row
    names = [f"{name}{end}" for name in ("mean", "spread") for end in ("", "_low", "_high")]
    plain, wide = (
        found.text(
            "mean {:.2f} ({:.2f} to {:.2f}), spread {:.2f} ({:.2f} to {:.2f})",
            *(f"other_crowds.{fit}.{name}" for name in names),
        )
        for fit in ("pooled", "with_controls")
    )
    sources = found["other_crowds.pooled.sources"]
    return row._replace(
        claim="The inverse square holds across situations (all sources)",
        as_written=f"{sources:.0f} sources: {plain}; with controls: {wide}",
        verdict={"yes": rule.REPRODUCED, "no": rule.DIFFERS, "open": rule.NOT_TESTED}[answer],
        rule="with and without the controls, the spread between sources is clearly small and "
        "the mean's interval holds 2; differs if in both there is a spread, or the mean misses 2",
    )


def _unseen_recordings(found: Evidence) -> Claim:
    """Return the row on universality. Drift lowers the exponent as written, so it is not judged."""
    keys = [f"robust.unseen.local.{name}" for name in ("intervals", "below_2", "above_2")]
    keys.append("robust.unseen.local.beyond_drift")
    scenes, below, above, beyond_drift = counts = [found[key] for key in keys]
    chance = scenes * rule.SIGNIFICANCE
    limit = chance + 2 * math.sqrt(chance * (1 - rule.SIGNIFICANCE))
    verdict = rule.holds(
        below + above <= limit,
        "no more 95% intervals of the local exponent exclude 2 than chance allows, give or take "
        "two binomial sd; not tested if drift can explain the excess",
        given=(scenes or math.nan, *counts),
    )
    if beyond_drift <= limit < below + above:
        verdict = verdict._replace(verdict=rule.NOT_TESTED)
    written = found.text(
        "of {:.0f} exponents, {:.0f} are clearly below 2 and {:.0f} above",
        *(f"robust.unseen.{name}" for name in ("fitted", "below_2", "above_2")),
    )
    local = found.text(
        "of {:.0f} local exponents, {:.0f} are clearly below 2 and {:.0f} above, "
        "{:.0f} of them by more than drift can explain",
        *keys,
    )
    return ours_only(
        "The inverse square holds across situations (unseen recordings)",
        "yes",
        "; ".join(filter(None, [written, local])),
        verdict,
        id="unseen_recordings",
    )


def _ranges(found: Evidence, paper: Paper) -> Iterator[Claim]:
    keys = [f"{group}.window_high" for group in PAPER_GROUPS]
    sparse, dense = ranges = [found[key] for key in keys]
    yield found.measured(
        "The denser crowd has the shorter range t₀",
        "yes",
        rule.holds(dense < sparse, "t₀ is smaller for Bottleneck", given=ranges),
        "{1:g} s against {0:g} s",
        *keys,
        id="shorter_range",
    )
    yield found.measured(
        "τ₀ bounds the measured ranges (s)",
        paper["tau0"],
        rule.holds(
            max(ranges) <= paper["tau0"], "no measured t₀ exceeds the stated τ₀", given=ranges
        ),
        "{:g} and {:g}",
        *keys,
        id="tau0",
    )
    key = "ratio.window_high"
    verdict = rule.to_printed_digits(found[key], paper["t0_ratio"])
    yield found.measured(
        "Ratio of t₀, Bottleneck to Outdoor", paper["t0_ratio"], verdict, "{:.2f}", key
    )
    yield for_either_cell(
        found, "Ratio of the screening times", paper["screening_ratio"], "ratio.screening_time"
    )
    keys = ["robust.screening.rank_correlation", "robust.screening.p"]
    correlation, p = (found[key] for key in keys)
    yield ours_only(
        "t₀ grows with the screening time (all single recordings)",
        "yes, from two points",
        found.text("rank correlation {:.2f}, P = {:.2g}", *keys),
        rule.holds(
            correlation > 0 and p < rule.SIGNIFICANCE,
            "a positive rank correlation at the paper's 5% level",
            given=(correlation, p),
        ),
        id="screening",
    )
