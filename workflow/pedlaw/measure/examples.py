"""Figure 1a and 1b: distant pairs on a collision course react, close ones do not."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import scipy  # loads its slow parts on first use

from pedlaw.support.files import PathLike
from pedlaw.trajectories.table import Trajectories

SEGMENT_SECONDS = 4.0
# Annotated tracks bend only at key frames, so acceleration is taken over ± this time.
ACCELERATION_SECONDS = 0.5
WALKING_SPEED = 0.8
HEAD_ON = [
    ("tau", ">", 1.0),
    ("tau", "<", 3.0),
    ("theta_a", "<", np.radians(20)),
    ("theta_b", "<", np.radians(20)),
]
FAR_APART = 1.5
SIDE_BY_SIDE_DISTANCE = 1.0
PARALLEL_DEGREES = 20
FEWEST_PAIRS = 5


def example_pairs(kinematics: Trajectories, pair_table: PathLike) -> pd.DataFrame:
    """Return the 4 s paths of two clear pairs: `example`, `id`, `time`, `x`, `y`, `ax`, `ay`.

    head_on: of the pairs that face each other with 1 s < τ < 3 s, the one that swerves hardest
    while more than 1.5 m apart. side_by_side: of the pairs that stay within 1 m, the one with
    the least relative acceleration. Both people must keep walking.
    """
    walkers = walking_tracks(kinematics)
    place, acceleration = _vectors(walkers, "{}"), _vectors(walkers, "a{}")
    head_on = pd.read_parquet(pair_table, filters=HEAD_ON)
    close = pd.read_parquet(pair_table, filters=[("r", "<", SIDE_BY_SIDE_DISTANCE)])
    found = []
    for name, candidates, lead, score in (
        ("head_on", head_on, 0.5, _early_swerve),
        ("side_by_side", close, 0.0, _steadiness),
    ):
        scored = [
            (value, a, b)
            for a, b in _segments(walkers, candidates, lead, kinematics.fps)
            if np.isfinite(value := score(place[a] - place[b], acceleration[a] - acceleration[b]))
        ]
        if scored:
            paths = walkers.iloc[np.r_[max(scored, key=lambda item: item[0])[1:]]].reset_index()
            time = (paths["frame"] - paths["frame"].min()) / kinematics.fps
            found.append(paths.assign(example=name, time=time))
    columns = ["example", "id", "time", "x", "y", "ax", "ay"]
    return pd.concat(found)[columns] if found else pd.DataFrame(columns=columns)


def example_numbers(examples: pd.DataFrame) -> dict[str, float]:
    """Return each pair's largest relative acceleration in m/s², or NaN if no pair met its rule."""
    numbers = {}
    for name in ("head_on", "side_by_side"):
        paths = examples[examples["example"] == name].groupby("id")
        pair = [_vectors(path, "a{}") for _, path in paths]
        largest = np.abs(pair[0] - pair[1]).max() if pair else np.nan
        numbers[f"{name}.relative_acceleration"] = largest
    return numbers


def walking_tracks(kinematics: Trajectories) -> pd.DataFrame:
    """Return the rows of people who are walking, with their acceleration `ax`, `ay`."""
    lag = max(1, round(ACCELERATION_SECONDS * kinematics.fps))
    velocity = kinematics.data.groupby(kinematics.track_starts().cumsum())[["vx", "vy"]]
    change = (velocity.shift(-lag) - velocity.shift(lag)) * kinematics.fps / (2 * lag)
    data = kinematics.data.assign(ax=change["vx"], ay=change["vy"]).dropna()
    return data[np.hypot(data["vx"], data["vy"]) > WALKING_SPEED]


def _segments(
    walkers: pd.DataFrame, candidates: pd.DataFrame, lead: float, fps: float
) -> Iterator[tuple[slice, slice]]:
    """Yield both people's rows from `lead` seconds before a candidate, at most one a second."""
    row_of = {key: row for row, key in enumerate(zip(walkers["id"], walkers["frame"], strict=True))}
    length = round(SEGMENT_SECONDS * fps)
    starts = candidates.assign(second=candidates["frame"] // fps).drop_duplicates(
        ["id_a", "id_b", "second"]
    )
    for frame, *people in starts[["frame", "id_a", "id_b"]].itertuples(index=False):
        first = frame - round(lead * fps)
        a, b = (row_of.get((person, first), len(walkers)) for person in people)
        if [row_of.get((person, first + length)) for person in people] == [a + length, b + length]:
            yield slice(a, a + length + 1), slice(b, b + length + 1)


def _early_swerve(gap: np.ndarray, acceleration: np.ndarray) -> float:
    early = np.logical_and.accumulate(np.abs(gap) > FAR_APART)
    sideways = (acceleration * np.conj(gap) / np.abs(gap)).imag
    return float(np.abs(sideways[early]).max()) if early.any() else np.nan


def _steadiness(gap: np.ndarray, acceleration: np.ndarray) -> float:
    if np.abs(gap).max() > SIDE_BY_SIDE_DISTANCE:
        return np.nan
    return -float(np.abs(acceleration).mean())


def reaction_numbers(kinematics: Trajectories, pair_table: PathLike) -> dict[str, float]:
    """Return the relative accelerations of all head-on and side-by-side pairs, and their test.

    Pairs are chosen by where they are and head, never by what they do next. Each counts once, with
    its mean relative acceleration in m/s². `p` is the one-sided Mann–Whitney test.
    """
    walkers = walking_tracks(kinematics)[["frame", "id", "vx", "vy", "ax", "ay"]]

    def both_walking(*conditions: tuple[str, str, float]) -> pd.DataFrame:
        pairs = pd.read_parquet(
            pair_table, columns=["frame", "id_a", "id_b"], filters=[*conditions]
        )
        for side in ("_a", "_b"):
            pairs = pairs.merge(walkers.add_suffix(side).rename(columns={f"frame{side}": "frame"}))
        return pairs

    close = both_walking(("r", "<", SIDE_BY_SIDE_DISTANCE))
    turn = np.angle(_vectors(close, "v{}_a") / _vectors(close, "v{}_b"), deg=True)
    kinds = {
        "head_on": _per_pair(both_walking(*HEAD_ON, ("r", ">", FAR_APART))),
        "side_by_side": _per_pair(close[np.abs(turn) < PARALLEL_DEGREES]),
    }
    numbers = {"p": np.nan}
    if min(map(len, kinds.values())) >= FEWEST_PAIRS:
        numbers["p"] = scipy.stats.mannwhitneyu(*kinds.values(), alternative="greater").pvalue
    for name, values in kinds.items():
        numbers |= {f"{name}.pairs": len(values), f"{name}.median_acceleration": values.median()}
    return numbers


def _vectors(table: pd.DataFrame, column: str) -> np.ndarray:
    """Return two columns as complex numbers. Their names have x and y in place of the braces."""
    return table[column.format("x")].to_numpy() + 1j * table[column.format("y")].to_numpy()


def _per_pair(pairs: pd.DataFrame) -> pd.Series:
    size = np.abs(_vectors(pairs, "a{}_a") - _vectors(pairs, "a{}_b"))
    return pairs.assign(size=size).groupby(["id_a", "id_b"])["size"].mean()
