"""How often a decided verdict on less data contradicts the whole recording."""

from collections.abc import Sequence
from itertools import product

import pandas as pd

from pedlaw.measure.fit import INVERSE_SQUARE
from pedlaw.measure.settings import VerdictRule
from pedlaw.measure.verdicts import CONTROLS, Control, LawEvidence, anticipates, judge_law
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.verdict_trials import WHOLE

UNDECIDED = "undecided"
QUESTIONS = ("law", "anticipates")
CANDIDATES = {
    "widest": (0.3, 0.4, 0.5, 0.6, 0.8),
    "margin": (0.0, 0.1, 0.2, 0.3),
    "fewest_samples": (0, 2000, 5000, 10_000, 20_000),
}


def with_law(trials: pd.DataFrame, rule: VerdictRule) -> pd.DataFrame:
    """Return the trials with their verdict on the law, beside the whole's verdict and leaning.

    The leaning asks only whether the exponent's interval includes 2. It is the same for every
    rule, so none can gain by leaving a recording undecided.
    """
    found = [
        judge_law(
            LawEvidence(*(row[name] for name in LawEvidence._fields)),
            {name: Control(row[f"{name}_exponent"], row[f"{name}_status"]) for name in CONTROLS},
            rule,
        )
        for row in trials.to_dict("records")
    ]
    table = trials.assign(
        law=[finding.law for finding in found],
        overturned_by=[" ".join(finding.overturned_by) for finding in found],
    )
    whole = table[table["trial"] == WHOLE].set_index("scene")
    includes_2 = (whole["low"] <= INVERSE_SQUARE) & (whole["high"] >= INVERSE_SQUARE)
    leaning = includes_2.map({True: "consistent", False: "departs"})
    of_whole = {
        "whole_law": whole["law"],
        "leaning_law": leaning.where(whole["high"].notna(), whole["law"]),
    }
    return table.join(pd.DataFrame(of_whole), on="scene")


def with_verdicts(trials: pd.DataFrame, rule: VerdictRule) -> pd.DataFrame:
    """Return `with_law`, and the same for the ratio, which leans to its side of the threshold."""
    intervals = trials[["anticipation_low", "anticipation_high"]].to_numpy()
    words = {True: "yes", False: "no", None: UNDECIDED}
    table = with_law(trials, rule).assign(
        anticipates=[words[anticipates(low, high, rule)] for low, high in intervals]
    )
    whole = table[table["trial"] == WHOLE].set_index("scene")
    of_whole = {
        "whole_anticipates": whole["anticipates"],
        "leaning_anticipates": (whole["anticipation"] < rule.threshold).map(words),
    }
    return table.join(pd.DataFrame(of_whole), on="scene")


def count_errors(table: pd.DataFrame, question: str) -> Numbers:
    """Return how many trials with less data are decided, and how many of those are wrong.

    `firm` counts the decided ones. Of these, the whole recording has another verdict for the
    `contradicted`, and none for the `unconfirmed`. `errors` are all that differ from its leaning.
    """
    reduced = table[table["trial"] != WHOLE]
    decided = reduced[reduced[question] != UNDECIDED]
    whole, wrong = decided[f"whole_{question}"], decided[f"leaning_{question}"] != decided[question]
    return {
        "trials": len(reduced),
        "firm": len(decided),
        "contradicted": ((whole != UNDECIDED) & (whole != decided[question])).sum(),
        "unconfirmed": (whole == UNDECIDED).sum(),
        "errors": wrong.sum(),
        "error_rate": wrong.mean(),
    }


def best_rule(trials: pd.DataFrame, rule: VerdictRule, most_errors: float) -> VerdictRule | None:
    """Return the candidate that decides the law most often with an error rate within the limit.

    Ties go to the fewest errors, then to `rule` itself, and then to the first.
    """
    best, most = None, (0, 0)
    in_use = tuple(getattr(rule, name) for name in CANDIDATES)
    for values in (in_use, *product(*CANDIDATES.values())):
        candidate = rule.model_copy(update=dict(zip(CANDIDATES, values, strict=True)))
        found = count_errors(with_law(trials, candidate), "law")
        merit = (found["firm"], -found["errors"])
        if found["error_rate"] <= most_errors and merit > most:
            best, most = candidate, merit
    return best


def error_numbers(
    trials: pd.DataFrame, rule: VerdictRule, *, setting: Sequence[str], most_errors: float
) -> Numbers:
    """Return the best rule on the `setting` recordings, and the errors of `rule` on both sets."""
    in_setting = trials["scene"].isin(setting)
    chosen = best_rule(trials[in_setting], rule, most_errors)
    numbers: Numbers = {f"chosen.{name}": getattr(chosen, name, None) for name in CANDIDATES}
    numbers["rule_is_the_chosen_one"] = chosen == rule
    table = with_verdicts(trials, rule)
    for (name, rows), question in product(
        {"setting": in_setting, "held_out": ~in_setting}.items(), QUESTIONS
    ):
        whole = table.loc[rows & (table["trial"] == WHOLE), question]
        numbers |= prefixed(f"{name}.{question}", count_errors(table[rows], question))
        numbers |= prefixed(f"{name}.{question}.whole", whole.value_counts().to_dict())
    return numbers
