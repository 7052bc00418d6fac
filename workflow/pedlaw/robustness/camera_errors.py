"""How often a simulated crowd, seen through a poor camera, gets a verdict against its own."""

from collections.abc import Iterator, Sequence
from itertools import product

import pandas as pd

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.settings import Method, VerdictRule
from pedlaw.measure.verdicts import LawEvidence, law_of
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.robustness.disturbances import at_frame_rate, with_noise
from pedlaw.robustness.verdict_errors import UNDECIDED, count_errors, with_law
from pedlaw.robustness.verdict_trials import WHOLE, evidence_of
from pedlaw.trajectories.table import Trajectories


def evidence_by_camera(
    run: Trajectories,
    method: Method,
    drift: DriftControl,
    *,
    noises: Sequence[float],
    rates: Sequence[float],
) -> Iterator[dict[str, object]]:
    """Yield the evidence of the clean run, and then of each noise (m) at each frame rate."""
    lower = [rate for rate in rates if rate < run.fps]
    for number, (fps, noise) in enumerate(product([run.fps, *lower], [0.0, *noises])):
        seen = with_noise(at_frame_rate(run, fps), noise, seed=[method.scramble.seed, number])
        trial = f"{100 * noise:g} cm at {fps:g} fps" if number else WHOLE
        yield {"trial": trial, "added_noise": noise, "fps": fps} | evidence_of(seen, method, drift)


def camera_numbers(trials: pd.DataFrame, rule: VerdictRule) -> Numbers:
    """Return the `count_errors` of the rule, beside those of the exponent with no controls.

    Each side also counts the `clean` crowds and those of them that get a verdict.
    """
    judged = with_law(trials, rule)
    evidence = map(LawEvidence._make, trials[list(LawEvidence._fields)].to_numpy(dtype=float))
    alone = judged.assign(law=[law_of(found, rule) for found in evidence])
    numbers: Numbers = {}
    for name, table in {"with_controls": judged, "without_controls": alone}.items():
        clean = table.loc[table["trial"] == WHOLE, "law"]
        counts = {"clean": len(clean), "clean_firm": (clean != UNDECIDED).sum()}
        numbers |= prefixed(name, count_errors(table, "law") | counts)
    return numbers
