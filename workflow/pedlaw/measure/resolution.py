"""The bins, classes of approach and number of scrambles, for inputs unlike the paper's."""

from collections.abc import Sequence

import numpy as np

from pedlaw.measure.counts import collisions_for_bins
from pedlaw.measure.energy import histogram
from pedlaw.measure.frames import Frames
from pedlaw.measure.nearby import large_frames, pairs_to_visit
from pedlaw.measure.pairs import geometry
from pedlaw.measure.settings import CurveBins, Method, Scramble, TauBins, WindowRule

BIN_WIDTHS = (0.01, 0.02, 0.05, 0.1)
SAMPLES_PER_BIN = 10
BINS_PER_CLUSTER = 4
PAIR_BUDGET = 2e9  # some seconds of scrambling
PAIRS_PER_ROW = 50  # what shuffling a row costs, counted in pairs
FEWEST_SCRAMBLES = 2
KEPT_SCRAMBLES = 10  # as many as the tests of robustness use by default
CLASS_PAIRS = 5 * 10**6  # that are looked at to choose the classes of approach
LEAST_CLASS_SHARE, FEWEST_CLASS_SAMPLES = 0.1, 100


def width_for_samples(
    scenes: Sequence[Frames], radius: float, limit: float, conditions: int = 1
) -> float:
    """Return the narrowest bin width that leaves ten observed samples to the average bin.

    If the scenes belong to several `conditions`, that holds for the average condition.
    """
    bins, samples = TauBins(limit=limit), 0.0
    for found in (one for frames in scenes for one in collisions_for_bins(frames, radius, bins)):
        samples += histogram(found.tau, bins).sum() / conditions
        if samples * BIN_WIDTHS[0] / limit >= SAMPLES_PER_BIN:
            break
    enough = (width for width in BIN_WIDTHS if samples * width / limit >= SAMPLES_PER_BIN)
    return next(enough, BIN_WIDTHS[-1])


def approach_edges_for(scenes: Sequence[Frames], radius: float) -> list[float]:
    """Return the edges in m/s between three classes of the rate of approach.

    They are the paper's, unless one of its classes has under a tenth of the pairs on a collision
    course. Then each class gets a third of them.
    """
    usual, every = CurveBins(), 1 + sum(frames.pairs for frames in scenes) // CLASS_PAIRS
    batches = (batch for frames in scenes for batch in frames.thinned(every).batches())
    found = (geometry(batch, radius) for batch in batches)
    rates = np.concatenate([[], *(p.v[(p.tau < usual.tau_limit) & (p.r > 0)] for p in found)])
    counts = np.histogram(rates, [0, *usual.approach_edges, np.inf])[0]
    if len(rates) < FEWEST_CLASS_SAMPLES or counts.min() >= LEAST_CLASS_SHARE * len(rates):
        return usual.approach_edges
    return sorted({float(f"{edge:.2g}") for edge in np.quantile(rates, [1 / 3, 2 / 3])})


def rule_for_width(rule: WindowRule, width: float) -> WindowRule:
    """Return the rule with longer clusters, if wide bins would leave their tests too few values."""
    seconds = max(rule.cluster_seconds, round(BINS_PER_CLUSTER * width, 9))
    return WindowRule(alpha=rule.alpha, cluster_seconds=seconds)


def affordable_scrambles(scenes: Sequence[Frames]) -> int:
    """Return the usual number of scrambles, or fewer for a large input, which has less noise."""
    work = sum(
        pairs_to_visit(frames.sizes) + PAIRS_PER_ROW * len(frames.order) for frames in scenes
    )
    return int(min(Scramble().count, max(FEWEST_SCRAMBLES, PAIR_BUDGET // max(work, 1))))


def widened_for(scenes: Sequence[Frames], method: Method) -> Method:
    """Return the method with wider bins, if the scenes have too few samples for its own."""
    width = width_for_samples(scenes, method.radius, method.bins.limit)
    if width > max(BIN_WIDTHS[0], method.bins.width):
        return with_bin_width(method, width)
    return method


def scrambles_to_keep(frames: Frames, method: Method) -> int:
    """Return how many scrambles later stages reuse: all, if the scene alone needs wider bins."""
    if len(large_frames(frames)):  # whose pairs beyond the last bin are never all found
        return 0
    count = method.scramble.count
    return min(count, KEPT_SCRAMBLES) if widened_for([frames], method) == method else count


def with_bin_width(method: Method, width: float) -> Method:
    bins = TauBins(width=width, limit=method.bins.limit)
    return method.model_copy(update={"bins": bins, "window": rule_for_width(method.window, width)})
