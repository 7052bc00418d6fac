"""What scrambling within short blocks does to the exponent of a crowd that has no drift.

Within a short block, neighbours stay neighbours. In a steady crowd, any change of the exponent
is that bias. The block length is chosen from it, and the exponent's own value plays no part.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import pandas as pd

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.drift import local_estimate, steadiness
from pedlaw.measure.estimate import count_scenes, estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import Method
from pedlaw.pipeline.numbers import Numbers
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories


def exponents_by_block(
    runs: Iterable[Trajectories],
    method: Method,
    control: DriftControl,
    *,
    block_seconds: Sequence[float],
    warm_up: float,
) -> pd.DataFrame:
    """Return both exponents of each `run` and block length, without the first `warm_up` seconds."""
    method = method.with_scramble(count=min(method.scramble.count, control.most_scrambles))
    rows = []
    for index, run in enumerate(runs):
        filled = run.data[run.data["frame"] >= warm_up * run.fps].reset_index(drop=True)
        scenes = [Frames.of(kinematics_of(replace(run, data=filled)))]
        widened = widened_for(scenes, method)
        whole = estimate(count_scenes(scenes, widened), widened, interval=False).fit.exponent
        steady = bool(steadiness(scenes[0].kinematics, control).steady)
        for seconds in block_seconds:
            blocks = control.model_copy(update={"block_seconds": seconds})
            local = local_estimate(scenes, widened, blocks, interval=False).numbers()
            rows.append((index, steady, seconds, whole, local["exponent_local"]))
    numeric = ["block_seconds", "exponent", "exponent_local"]
    table = pd.DataFrame(rows, columns=["run", "steady", *numeric])
    return table.astype(dict.fromkeys(numeric, float))


def bias_by_crowd(table: pd.DataFrame) -> pd.DataFrame:
    """Return the median change of the exponent in steady runs, by `crowd` (rows) and length."""
    change = (table["exponent_local"] - table["exponent"]).where(table["steady"])
    return table.assign(bias=change).pivot_table(
        "bias", "crowd", "block_seconds", "median", dropna=False
    )


def shortest_block(bias: pd.DataFrame, margin: float) -> float | None:
    """Return the length from which on the crowds' mean absolute bias is within `margin`, if any."""
    chosen = None
    for seconds, mean in bias.abs().mean().sort_index(ascending=False).items():
        if not mean <= margin:  # also where nothing could be measured
            break
        chosen = float(str(seconds))
    return chosen


def bias_numbers(table: pd.DataFrame, *, margin: float, in_use: float) -> Numbers:
    """Return the bias of each length, over all crowds and in each, and the length it chooses."""
    bias = bias_by_crowd(table)
    chosen = shortest_block(bias, margin)
    numbers: Numbers = {"chosen_seconds": chosen, "length_is_the_chosen_one": chosen == in_use}
    for seconds, crowds in bias.items():
        summary = {
            "mean_absolute": crowds.abs().mean(),
            "lowest": crowds.min(),
            "highest": crowds.max(),
        }
        for name, value in (summary | {"crowds": crowds.count()} | crowds.to_dict()).items():
            numbers[f"{seconds:g}.{name}".replace("/", ".")] = value
    return numbers
