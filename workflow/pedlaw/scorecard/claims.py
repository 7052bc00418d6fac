"""What the scorecard's rows have in common."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from pedlaw.scorecard.verdicts import Verdict

Paper = Mapping[str, Any]
INDEPENDENT, RECOMPUTED, CONVENTION = "independent", "recomputed", "convention"
KINDS = {
    INDEPENDENT: "Independent reproductions, from the raw recordings or our own simulations",
    RECOMPUTED: "Recomputations from the authors' samples",
    CONVENTION: "By a convention that was inferred, or picked as the nearer of two",
}
MEASURED, SIMULATED = "measured", "simulated"


class Claim(NamedTuple):
    claim: str
    paper: str
    published_samples: str
    as_written: str
    matched_null: str
    verdict: str
    rule: str
    id: str = ""  # stays the same when the words change
    source: str = MEASURED
    kind: str = INDEPENDENT


class Evidence:
    """The study's numbers, in which a result that is absent or was not found reads as NaN."""

    def __init__(self, numbers: Mapping[str, Any]) -> None:
        self.numbers = numbers

    def __getitem__(self, key: str) -> float:
        value = self.numbers.get(key)
        return math.nan if value is None else float(value)

    def text(self, template: str, *keys: str) -> str:
        """Return the keys' values in a template; empty if the study has no such number."""
        if any(key not in self.numbers for key in keys):
            return ""
        if math.isnan(self[keys[0]]):
            return "none found"
        text = re.sub(r"\bnan\b", "none", template.format(*(self[key] for key in keys)))
        return re.sub("^-", "−", text)  # a spreadsheet would take a leading hyphen for a formula

    def measured(
        self, claim: str, paper: object, verdict: Verdict, template: str, *keys: str, **tags: str
    ) -> Claim:
        """Return a row with these keys for the authors' samples and both ways of scrambling.

        `tags` are its `id`, by default the first key, and its `kind`.
        """
        published, written, matched = (
            self.text(template, *(self._as_found(prefix + key) for key in keys))
            for prefix in ("published.", "", "matched.")
        )
        tags = {"id": keys[0]} | tags
        return Claim(claim, str(paper), published, written, matched, *verdict, **tags)

    def _as_found(self, key: str) -> str:
        """Return the key of a fit's own window, where its main fit uses the paper's."""
        own = key.replace(".window_", ".own_window.window_")
        return own if own in self.numbers else key


def ours_only(claim: str, paper: object, ours: str, verdict: Verdict, **tags: str) -> Claim:
    return Claim(claim, str(paper), "", ours, "", *verdict, **tags)
