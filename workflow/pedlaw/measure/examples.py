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
    by_person = walking_tracks(kinematics).groupby("id")
    tracks = {person: track.set_index("frame") for person, track in by_person}
    head_on = pd.read_parquet(pair_table, filters=HEAD_ON)
    close = pd.read_parquet(pair_table, filters=[("r", "<", SIDE_BY_SIDE_DISTANCE)])
    found = []
    for name, candidates, lead, score in (
        ("head_on", head_on, 0.5, _early_swerve),
        ("side_by_side", close, 0.0, _steadiness),
    ):
        scored = [
            (value, a, b)
            for a, b in _segments(tracks, candidates, lead, kinematics.fps)
            if np.isfinite(value := score(a, b))
        ]
        if scored:
            paths = pd.concat(max(scored, key=lambda item: item[0])[1:]).reset_index()
            time = (paths["frame"] - paths["frame"].min()) / kinematics.fps
            found.append(paths.assign(example=name, time=time))
    columns = ["example", "id", "time", "x", "y", "ax", "ay"]
    return pd.concat(found)[columns] if found else pd.DataFrame(columns=columns)


def example_numbers(examples: pd.DataFrame) -> dict[str, float]:
    """Return each pair's largest relative acceleration in m/s², or NaN if no pair met its rule."""
    numbers = {}
    for name in ("head_on", "side_by_side"):
        pair = [path for _, path in examples[examples["example"] == name].groupby("id")]
        largest = np.abs(_relative(pair[0], pair[1], "a")).max() if pair else np.nan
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
    tracks: dict[int, pd.DataFrame], candidates: pd.DataFrame, lead: float, fps: float
) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    """Yield both people's paths from `lead` seconds before a candidate, at most one a second."""
    length = round(SEGMENT_SECONDS * fps)
    starts = candidates.assign(second=candidates["frame"] // fps).drop_duplicates(
        ["id_a", "id_b", "second"]
    )
    for frame, *people in starts[["frame", "id_a", "id_b"]].itertuples(index=False):
        first = frame - round(lead * fps)
        if all(person in tracks for person in people):
            a, b = (tracks[person].loc[first : first + length] for person in people)
            if len(a) == len(b) == length + 1:
                yield a, b


def _relative(a: pd.DataFrame, b: pd.DataFrame, prefix: str = "") -> np.ndarray:
    """Return a relative position or acceleration as complex numbers."""
    x, y = (a[prefix + axis].to_numpy() - b[prefix + axis].to_numpy() for axis in "xy")
    return x + 1j * y


def _early_swerve(a: pd.DataFrame, b: pd.DataFrame) -> float:
    gap = _relative(a, b)
    early = np.logical_and.accumulate(np.abs(gap) > FAR_APART)
    sideways = (_relative(a, b, "a") * np.conj(gap) / np.abs(gap)).imag
    return float(np.abs(sideways[early]).max()) if early.any() else np.nan


def _steadiness(a: pd.DataFrame, b: pd.DataFrame) -> float:
    if np.abs(_relative(a, b)).max() > SIDE_BY_SIDE_DISTANCE:
        return np.nan
    return -float(np.abs(_relative(a, b, "a")).mean())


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
    turn = np.angle(_vectors(close, "v", "a") / _vectors(close, "v", "b"), deg=True)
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


def _vectors(pairs: pd.DataFrame, quantity: str, side: str) -> np.ndarray:
    return pairs[f"{quantity}x_{side}"].to_numpy() + 1j * pairs[f"{quantity}y_{side}"].to_numpy()


def _per_pair(pairs: pd.DataFrame) -> pd.Series:
    size = np.abs(_vectors(pairs, "a", "a") - _vectors(pairs, "a", "b"))
    return pairs.assign(size=size).groupby(["id_a", "id_b"])["size"].mean()
