"""The guarded values of a results folder: one row per `key`, with its `value`.

Simulated values also have their `spread` over so many `seeds`. A spread without seeds is the
tolerance itself. A key that ends in brackets exists only in runs that have that point or window.
"""

import json
import re

import numpy as np
import pandas as pd

COLUMNS = ["key", "value", "spread", "seeds"]
STRETCHES = 20  # a measured series is guarded by its means over this many stretches
EVERY = 5  # of a simulated series, every fifth point is stored
# None is every panel. The other panels draw values of numbers.json, which are guarded there.
MEASURED = dict.fromkeys(["fig1", "fig2", "fig2_published", "figS1", "figS2", "figS3"])
MEASURED |= {"groups": None, "matched": None, "crowds": None}
MEASURED |= {"sensitivity": ["a", "b"], "estimators": ["a"]}
OVER_SEEDS = ("sim.", "robust.calibration.")
CORRIDOR_SPEED = 0.1  # m/s; its three seeds are too few for a t-test
OTHER_CROWDS, UNIVERSAL = "other_crowds.", "verdict.unseen_recordings"
SIMULATED = {"fig4": None, "figS4": ["A"], "figS5": None, "figS6": None}


def guarded_values(results, *, every=EVERY):
    numbers = json.loads((results / "numbers.json").read_bytes())
    rows = [*measured_numbers(numbers), *simulated_numbers(numbers), *pooled_numbers(numbers)]
    rows += measured_verdicts(pd.read_csv(results / "scorecard.csv"))
    rows = with_other_crowds(rows, numbers)
    for name, points in _series(results, MEASURED):
        rows += measured_series(name, points)
    seeds = numbers["sim.powerlaw.hallway.seeds"]
    for name, points in _series(results, SIMULATED):
        kept = points.dropna(subset=["y", "sd"])[::every]
        rows += [(f"{name}[{p.x:g}]", p.y, p.sd, seeds) for p in kept.itertuples()]
    return as_table(rows)


def with_other_crowds(rows, numbers):
    """Add that target's answers and baselines, and give its verdict a key of its own."""
    own = {key: value for key, value in numbers.items() if key.startswith(OTHER_CROWDS)}
    rows = [(OTHER_CROWDS * bool(own and k.startswith(UNIVERSAL)) + k, *rest) for k, *rest in rows]
    return rows + [(f"{k}: {v}", 1, None, None) for k, v in own.items() if isinstance(v, str)]


def not_in_this_run(expected, numbers):
    """The stored values that only a study with `other_crowds` has, or only one without."""
    is_built = any(key.startswith(OTHER_CROWDS) for key in numbers)
    return expected.index.str.startswith(UNIVERSAL if is_built else OTHER_CROWDS)


def as_table(rows):
    return pd.DataFrame(rows, columns=COLUMNS).set_index("key").astype(float)


def measured_numbers(numbers):
    for key, value in numbers.items():
        steady = key.endswith((".wall_crossings_max", ".seeds", ".runs"))
        if ".cut_off_over_" in key:  # where no cut-off is found, rounding decides who wins
            continue
        if not isinstance(value, str) and (steady or not _is_simulated(key)):
            yield key, value, None, None


def measured_verdicts(scorecard):
    """The verdict is part of the key, so a change of verdict shows as one lost and one new."""
    for row in scorecard.query("source == 'measured'").itertuples():
        yield f"verdict.{row.id}: {row.verdict}", 1, None, None


def simulated_numbers(numbers):
    for key, value in numbers.items():
        spread = numbers.get(f"{key}_sd")
        if not key.startswith(OVER_SEEDS) or value is None or spread is None:
            continue
        if ".crossing.fixed_window." in key:  # E is near zero there, and only some seeds have a fit
            continue
        case = ".".join(key.split(".")[: 3 if key.startswith("sim.") else 4])
        seeds = numbers.get(f"{case}.seeds") or numbers[f"{case}.runs"]
        if key == f"{case}.exponent" and key.startswith("sim."):
            # The window jumps from run to run, and takes the exponent with it.
            spread = max(spread, (numbers[f"{key}_se"] or 0) * seeds**0.5)
            key += "[{:g} to {:g} s]".format(
                *(numbers[f"{case}.window_{e}"] for e in ("low", "high"))
            )
        # Five seeds say little about the spread of a count, such as that of the layers.
        if seeds >= 10 or "exponent" in key or key.endswith(".flow"):
            yield key, value, spread, seeds


def pooled_numbers(numbers):
    """Simulated values with no spread over seeds. JuPedSim's are left out, as it is optional."""
    for key, value in numbers.items():
        if value is None:
            continue
        if re.fullmatch(r"sim\.\w+\.\w+\.anticipation", key):
            yield key, value, numbers[f"{key}_high"] - numbers[f"{key}_low"], None
        elif re.fullmatch(r"replay\.\w+\.[\w-]+\.distance", key):
            yield key, value, (numbers[f"{key}_high"] - numbers[f"{key}_low"]) / 2, None
        elif re.fullmatch(r"corridor\.(?!people)\w+\.(densest|sparsest)_speed", key):
            yield key, value, CORRIDOR_SPEED, None
        elif re.fullmatch(r"time_step\.(default|shortest)_flow", key):
            seeds = numbers["time_step.seeds"]
            yield key, value, numbers[f"{key}_se"] * seeds**0.5, seeds


def measured_series(name, points):
    values = points.select_dtypes("number").dropna(axis=1, how="all").dropna(subset="y")
    yield f"{name}: points", len(values), None, None
    for number, rows in enumerate(np.array_split(np.arange(len(values)), STRETCHES)):
        if len(rows):
            yield f"{name}: y {number + 1}", values["y"].iloc[rows].mean(), None, None
    for column, mean in values.drop(columns="y").mean().items():
        yield f"{name}: mean {column}", mean, None, None


def reference_curves(results):
    """What `pedlaw analyze` draws behind a user's energy."""
    curves = (
        pd.read_parquet(results / f"fits/{group}.parquet").assign(group=group)
        for group in ("outdoor", "bottleneck")
    )
    return pd.concat(curves).dropna().query("energy > 0")[["group", "tau", "energy"]]


def _is_simulated(key):
    return (
        key.startswith((*OVER_SEEDS, "corridor.", "time_step.", "replay."))
        and ".people." not in key
    )


def _series(results, figures):
    for figure, panels in figures.items():
        table = pd.read_csv(results / f"figures/{figure}.csv")
        for (panel, series), points in table.groupby(["panel", "series"], sort=False):
            if panels is None or panel in panels:
                yield f"{figure}/{panel}/{series}", points
