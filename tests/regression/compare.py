"""How far a value may move.

- A measured number, or a figure's mean over a stretch: 0.2% + 0.002, for rounding between
  processors. A whole number: 0.01%. Curves by bearing: ten times as much.
- A mean over seeds, or a simulated curve's point: a two-sample t-test on the two runs' spreads.
  Its level is about 3 standard deviations with ten seeds, and one false alarm in a thousand runs.
  An exponent is compared only if both runs chose the same window, or on the fixed one.
- A simulated anticipation ratio: the width of its interval. A replay's distance: half that width.
- A speed in the corridor: 0.1 m/s. Measured verdicts and wall crossings: not at all.

Figure 3 shows a single seed, so it is guarded by its order parameters.
"""

import sys

import numpy as np
import pandas as pd
from scipy import stats

RELATIVE, ABSOLUTE, RELATIVE_FOR_COUNTS = 2e-3, 2e-3, 1e-4
BORDERLINE_PAIRS = 5  # whether two people of equal velocity have a τ is down to rounding
BY_BEARING = r"theta|ahead|figS2|figS3/A"  # and so is the heading of somebody who stands still
FALSE_ALARM = 1e-6  # for each of about a thousand simulated values
HALVED = ["hallway.lane_order", "bottleneck.flow"]
HALVED += ["hallway.fixed_window.exponent", "bottleneck.fixed_window.exponent"]


def compare(expected, found):
    """Both values of each key, the `tolerance`, and whether it `fails`."""
    both = pd.concat([expected.add_suffix("_expected"), found.add_suffix("_found")], axis=1)
    old, new, seeds = both["value_expected"], both["value_found"], both["seeds_expected"]
    rounding = (RELATIVE * old.abs() + ABSOLUTE).mask(old % 1 == 0, RELATIVE_FOR_COUNTS * old.abs())
    rounding *= np.where(both.index.str.contains(BY_BEARING), 10, 1)
    rounding += BORDERLINE_PAIRS * both.index.str.endswith("_samples")
    error = np.hypot(both["spread_expected"], both["spread_found"]) / np.sqrt(seeds)
    chance = stats.t.isf(FALSE_ALARM / 2, 2 * seeds - 2) * error
    stated = both["spread_expected"].where(seeds.isna())
    tolerance = (
        np.maximum(rounding, 1e-6) + chance.fillna(stated).fillna(0) + ABSOLUTE * seeds.notna()
    )
    agrees = ((new - old).abs() <= tolerance) | (old.isna() & new.isna())

    in_expected, in_found = both.index.isin(expected.index), both.index.isin(found.index)
    shared, optional = in_expected & in_found, both.index.str.endswith("]")
    # A simulated curve's ends come and go, but most of it has to be there.
    curve = both.index.str.replace(r"\[.*", "", regex=True)
    share_found = (
        pd.Series(in_found, both.index).where(in_expected).groupby(curve).transform("mean")
    )
    vanished = in_expected & both.index.str.contains("/") & (share_found < 0.5)
    fails = np.where(shared, ~agrees, ~optional | vanished)
    table = pd.DataFrame({"expected": old, "found": new, "tolerance": tolerance, "fails": fails})
    return table[shared | fails]


def time_step_check(found):
    """The power law at half its time step, against the usual step."""
    usual = [f"sim.powerlaw.{key}" for key in HALVED]
    halved = [f"sim.powerlaw.{key.replace('.', '_half_step.', 1)}" for key in HALVED]
    names = [f"{key}, against the usual step" for key in halved]
    return compare(*(found.loc[keys].set_axis(names) for keys in (usual, halved)))


def lost_keys(numbers, released):
    """The keys that an earlier release wrote and `numbers` lacks; None if `released` lists none."""
    listed = (path.read_text(encoding="utf-8") for path in released.glob("*/numbers.txt"))
    promised = {key for keys in listed for key in keys.splitlines() if key}
    return sorted(promised - numbers.keys()) if promised else None


def check_released_keys(numbers, released):
    """Stop if a released key is lost. With no list to go by, say that nothing was checked."""
    lost = lost_keys(numbers, released)
    if lost is None:
        print(f"Skipped the released keys: no */numbers.txt in {released} lists any.")
    elif lost:
        sys.exit(f"numbers.json lacks {len(lost)} released keys: {', '.join(lost[:20])}")
