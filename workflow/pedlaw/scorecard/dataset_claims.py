"""The numbers that the paper gives of its recordings, and of its own samples of τ."""

import math
from collections.abc import Iterator

from pedlaw.scorecard import verdicts as rule
from pedlaw.scorecard.claims import (
    CONVENTION,
    INDEPENDENT,
    RECOMPUTED,
    Claim,
    Evidence,
    Paper,
    ours_only,
)
from pedlaw.study.paper import PAPER_GROUPS

# The side to which a τ on a bin's edge goes was inferred from the authors' tables, and decides the
# last digits of each test statistic. That the ± is two standard errors was inferred from its value.
STATISTICS = {
    "exponent_plus_minus": "its ±",
    "lower_t": "t at the window's lower end",
    "upper_f": "F at its upper end",
    "t_against_2": "t against exponent 2",
}


def authors_samples(found: Evidence, stated: Paper, group: str) -> Iterator[Claim]:
    def row(
        words: str, paper: object, verdict: rule.Verdict, template: str, *names: str, kind: str
    ) -> Claim:
        claim = f"{group.capitalize()}, from the authors' samples: {words}"
        keys = [f"{group}.{name}" for name in names]
        return found.measured(
            claim, paper, verdict, template, *keys, id=f"published.{keys[0]}", kind=kind
        )

    def theirs(name: str) -> float:
        return found[f"published.{group}.{name}"]

    exponent, plus_minus = stated["exponent"], stated["exponent_plus_minus"]
    verdict = rule.within(theirs("exponent"), exponent, plus_minus, 0, "inside the paper's ±")
    yield row("the exponent", exponent, verdict, "{:.3f}", "exponent", kind=RECOMPUTED)
    for name, words in STATISTICS.items():
        verdict = rule.to_printed_digits(theirs(name), stated[name])
        yield row(words, stated[name], verdict, "{:.3f}", name, kind=CONVENTION)
    # That the paper's count includes the scrambled samples is inferred from this sum.
    names, count = ("tau_samples", "scrambled_samples"), stated["tau_samples"]
    verdict = rule.to_printed_digits(sum(map(theirs, names)), count)
    words = "observed + scrambled samples of τ"
    yield row(words, f"{count:,}", verdict, "{:,.0f} + {:,.0f}", *names, kind=CONVENTION)


def datasets(found: Evidence, paper: Paper) -> Iterator[Claim]:
    for group in PAPER_GROUPS:
        name = group.capitalize()
        for number, words, template, kind in (
            ("pedestrians", "people", "{:.0f}", INDEPENDENT),
            ("speed", "mean speed (m/s)", "{:.2f}", CONVENTION),  # scenes are weighted by people
        ):
            key, stated = f"{group}.{number}", paper[group][number]
            verdict = rule.to_printed_digits(found[key], stated)
            yield found.measured(f"{name}: {words}", stated, verdict, template, key, kind=kind)
    places = [(group.capitalize(), group, paper[group]) for group in PAPER_GROUPS]
    places += [(scene, f"scene.{scene}", stated) for scene, stated in paper["scenes"].items()]
    for name, key, stated in places:
        yield for_either_cell(found, f"{name}: density (1/m²)", stated["density"], f"{key}.density")
    yield _overlaps(found, paper["colliding_pairs_below"])
    key = "robust.paper_scenes_drifting"
    yield ours_only(
        "The crowds are steady in time",
        "yes",
        found.text("scenes that drift: {:.0f}", key),
        rule.holds(
            found[key] == 0,
            "in no scene does head count or density change twofold between quarters",
            given=[found[key]],
        ),
        id="steady",
    )


def for_either_cell(found: Evidence, claim: str, stated: float, prefix: str) -> Claim:
    """Return a row judged at the nearer cell size, since the paper does not give Edie's cell."""
    keys = [key for key in found.numbers if key.startswith(f"{prefix}_")]
    values = {key.rpartition("_")[2]: found[key] for key in keys if not math.isnan(found[key])}
    nearest = min(values.values(), key=lambda value: abs(value - stated), default=math.nan)
    verdict, words = rule.to_printed_digits(nearest, stated)
    return ours_only(
        claim,
        stated,
        " or ".join(f"{value:.3f} ({cell} cells)" for cell, value in values.items()),
        rule.Verdict(verdict, f"for the nearest size of cell, {words}"),
        id=prefix,
        kind=CONVENTION,
    )


def _overlaps(found: Evidence, limit: int) -> Claim:
    keys = [f"{group}.overlapping_pairs" for group in PAPER_GROUPS]
    pairs = sum(found[key] for key in keys)
    return ours_only(
        "Pairs of people whose discs ever overlap",
        f"fewer than {limit}",
        found.text("{:.0f} + {:.0f}", *keys),
        rule.holds(
            pairs < limit,
            "fewer than stated; close within the Poisson error of the count",
            nearly=pairs - math.sqrt(pairs) < limit,
            given=[pairs],
        ),
        id="overlaps",
    )
