"""Check what came out, whatever the format: do these tracks look like people on one floor?

Each check returns a warning, or None. Nothing is changed.
"""

import shlex
from collections import defaultdict
from itertools import takewhile

import numpy as np
import pandas as pd

from pedlaw.support.notes import ReadingWarning, reading_warnings_in
from pedlaw.trajectories.options import ReadOptions, is_same
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.tidying import heights
from pedlaw.trajectories.tidying.companions import (
    TrackSample,
    companions,
    sample_tracks,
    surplus_tracks,
)
from pedlaw.trajectories.wording import listed

# In m. Heads come nearer than ONE_BODY in a crush, but do not stay so for a whole walk.
ONE_BODY, SAME_PERSON = 0.3, 0.15
# The shares of the rows from which a fault puts the result in doubt.
ONE_BODY_SHARE, ONE_POINT_SHARE, REPEATED_SHARE, HELD_SHARE = 0.05, 0.05, 0.2, 0.25
CROWDED_POINT = 3  # people at once
# Somebody is under way who covers this many metres in this many seconds, before and after a step.
UNDER_WAY_METRES, UNDER_WAY_SECONDS = 0.1, 0.3
STEPS_SAMPLED, FEWEST_STEPS = 20_000, 50
LONGEST_ADVICE = 250  # characters


def check_scene(
    recording: RawRecording, data: pd.DataFrame, fps: float, options: ReadOptions
) -> None:
    """Add warnings to a recording whose rows are the table `data`."""
    # Our own tables carry their warnings already, in the ids of their first source.
    if recording.consecutive and reading_warnings_in(recording.notes):
        return
    sample = sample_tracks([data], fps)
    found = (
        _one_body(recording, sample, options),
        _one_point(sample),
        _held_positions(data, fps),
        heights.floors_laid_over(recording, fps, options),
    )
    recording.notes += [ReadingWarning(text) for text in found if text]


def check_scenes(scenes: list[Trajectories]) -> list[str]:
    """Return a warning if some scenes repeat each other's tracks, on the same clock."""
    by_rate = defaultdict(list)
    for scene in scenes:
        by_rate[scene.fps].append(scene)
    names = []
    for fps, alike in by_rate.items():
        if len(alike) > 1:
            sample = sample_tracks([scene.data for scene in alike], fps)
            pairs, flagged = companions(sample, SAME_PERSON)
            linked = sample.scene[pairs]
            linked = linked[linked[:, 0] != linked[:, 1]]
            shares = pd.Series(flagged).groupby(sample.scene).mean()
            repeats = np.isin(linked, shares.index[shares >= REPEATED_SHARE]).any(axis=1)
            names += [alike[number].name for number in np.unique(linked[repeats])]
    if not names:
        return []
    return [
        ReadingWarning(
            f"The scenes {listed(names, 4)} hold the same people, at the same places and times, "
            "so the evidence counts more than once. Give only one of the files, or choose one "
            "scene with --where, or parts that do not overlap with --area."
        )
    ]


def _one_body(recording: RawRecording, sample: TrackSample, options: ReadOptions) -> str | None:
    pairs, flagged = companions(sample, ONE_BODY)
    if not len(pairs) or flagged.mean() < ONE_BODY_SHARE:
        return None
    people = sample.person[pairs]
    example = listed(map(recording.id_of, people[np.lexsort(people.T[::-1])[0]]))
    advice = "Leave out any vehicle, and keep one track of each person with --where"
    # A condition on the ids would also apply to other scenes, and add to one that was given.
    alone = not (options.several_files or recording.suffix) and all(
        condition.column != recording.id_column for condition in options.where
    )
    if recording.id_column and sample.complete and alone:
        surplus = surplus_tracks(people)
        ids = {person: recording.id_of(person) for person in pd.unique(recording.person).tolist()}
        kept = [name for person, name in ids.items() if person not in surplus]
        if condition := _condition(kept, [ids[person] for person in sorted(surplus)]):
            option = f"--where {shlex.quote(recording.id_column + condition)}"
            advice = f"Leave out any vehicle; {option} keeps one track of each body"
    return (
        f"{len(np.unique(people)):,} tracks move as one body with another, such as {example}, "
        f"which stay within {ONE_BODY:g} m. They may be markers or parts of one person, a vehicle "
        f"or its passengers, or one person seen by two cameras. {advice}."
    )


def _condition(kept: list[str], dropped: list[str]) -> str | None:
    """Return the shortest end of a `--where` condition that chooses exactly the `kept` ids."""
    from_the_end = map(set, zip(*map(reversed, kept), strict=False))
    ending = "".join(map(min, takewhile(lambda same: len(same) == 1, from_the_end)))[::-1]
    choices = [f"={','.join(kept)}", f"!={','.join(dropped)}"]
    if not any(is_same(name, f"*{ending}") for name in dropped):
        choices.append(f"=*{ending}")
    shortest = min(choices, key=len)
    plain = not any(sign in name for name in (*kept, *dropped) for sign in ",=<>*")
    return shortest if plain and len(shortest) <= LONGEST_ADVICE else None


def _one_point(sample: TrackSample) -> str | None:
    codes, points = pd.factorize(sample.place)
    if not len(points):
        return None
    commonest = np.bincount(codes).argmax()
    ticks = sample.tick[codes == commonest]
    most = np.unique(ticks, return_counts=True)[1].max()
    if most < CROWDED_POINT or len(ticks) < ONE_POINT_SHARE * len(codes):
        return None
    point = points[commonest]
    return (
        f"Up to {most:,} people at once are at exactly ({point.real:g}, {point.imag:g}) m. If that "
        "point stands for the absent, leave it out with --area or --where."
    )


def _held_positions(data: pd.DataFrame, fps: float) -> str | None:
    if (lag := round(UNDER_WAY_SECONDS * fps)) < 2:
        return None
    person, frame, x, y = (data[name].to_numpy() for name in ("id", "frame", "x", "y"))
    # An even stride could keep step with positions that are held for a fixed number of frames.
    count = min(STEPS_SAMPLED, max(0, len(x) - 2 * lag - 1))
    rows = lag + np.linspace(0, len(x) - 2 * lag - 2, count // 2 * 2)[::2].astype(int)
    rows = np.concatenate([rows, rows + 1])
    early, late = rows - lag, rows + lag + 1
    unbroken = (person[early] == person[late]) & (frame[late] - frame[early] == 2 * lag + 1)
    before, step, after = (
        np.hypot(x[b] - x[a], y[b] - y[a])
        for a, b in ((early, rows), (rows, rows + 1), (rows + 1, late))
    )
    steps = step[unbroken & (np.minimum(before, after) >= UNDER_WAY_METRES)]
    if len(steps) < FEWEST_STEPS or (share := (steps == 0).mean()) < HELD_SHARE:
        return None
    return (
        f"{share:.0%} of the steps of people who are under way are exactly zero, so positions are "
        "coarsely rounded or held between measurements, and velocities jump. Keep only measured "
        "rows with --where, or resample a file with times to a lower --fps."
    )
