"""Every claim of the paper and its supplement, beside our numbers and a computed verdict."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pedlaw.measure.settings import VerdictRule
from pedlaw.scorecard.claims import KINDS, Evidence, Paper
from pedlaw.scorecard.descriptor_claims import anticipation_claims
from pedlaw.scorecard.measured_claims import measured_claims
from pedlaw.scorecard.simulated_claims import simulated_claims
from pedlaw.scorecard.verdicts import VERDICTS


def scorecard(
    numbers: Mapping[str, Any],
    paper: Paper,
    *,
    cluster: float,
    r_width: float,
    threshold: float = VerdictRule().threshold,
) -> pd.DataFrame:
    """Return one row for each claim, whatever numbers there are.

    `cluster` (s) and `r_width` (m) are the steps in which windows and distances are found. A crowd
    anticipates if its anticipation ratio is below `threshold`.
    """
    found = Evidence(numbers)
    return pd.DataFrame(
        [
            *anticipation_claims(found, threshold),
            *measured_claims(found, paper, cluster=cluster, r_width=r_width),
            *simulated_claims(found, paper),
        ]
    )


def tally(card: pd.DataFrame) -> pd.DataFrame:
    """Return how many claims of each kind (rows) have each verdict (columns)."""
    counts = pd.crosstab(card["kind"], card["verdict"])
    return counts.reindex(index=list(KINDS), columns=list(VERDICTS), fill_value=0)
