"""Check what came out, whatever the format: do these tracks look like people on one floor?

Each check returns a warning, or None. Nothing is changed.
"""

import shlex
from collections import defaultdict
from itertools import takewhile

import numpy as np
import pandas as pd

from pedlaw.support.notes import Note, ReadingWarning, code_of, reading_warnings_in
from pedlaw.trajectories.options import ReadOptions, is_same
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.tidying import heights
from pedlaw.trajectories.tidying.clocks import OWN_CLOCKS
from pedlaw.trajectories.tidying.companions import (
    TrackSample,
    companions,
    frames_between_samples,
    sample_tracks,
    surplus_tracks,
)
from pedlaw.trajectories.wording import counted, listed, quoted

# In m. Heads come nearer than ONE_BODY in a crush, but do not stay so for a whole walk.
ONE_BODY, SAME_PERSON, TRACKED_TWICE = 0.3, 0.15, 0.05
# The shares of the rows from which a fault puts the result in doubt.
ONE_BODY_SHARE, ONE_POINT_SHARE, REPEATED_SHARE, HELD_SHARE = 0.05, 0.05, 0.2, 0.25
CROWDED_POINT = 3  # people at once
# Somebody is under way who covers this many metres in this many seconds, before and after a step.
UNDER_WAY_METRES, UNDER_WAY_SECONDS = 0.1, 0.3
STEPS_SAMPLED, FEWEST_STEPS = 20_000, 50
LONGEST_ADVICE = 250  # characters
EARTH_RADIUS, UTM_EASTINGS, UTM_NORTHINGS = 6_378_137, (160_000, 840_000), 10_000_000  # m
LEAST_STRETCH = 1.05
BRISK = 1.6  # m/s; few crowds have a higher median speed


def check_scene(
    recording: RawRecording, data: pd.DataFrame, fps: float, options: ReadOptions
) -> None:
    """Add warnings to a recording whose rows are the table `data`."""
    # Our own tables carry their warnings already, in the ids of their first source.
    if recording.consecutive and reading_warnings_in(recording.notes):
        return
    sample = sample_tracks([data], fps)
    # Tracks on their own clocks lie over each other, and so would pass for one body too.
    own_clocks = OWN_CLOCKS in map(code_of, recording.notes)
    found = (
        None if own_clocks else _one_body(recording, sample, options),
        _one_point(sample),
        _held_positions(data, fps),
        heights.floors_laid_over(recording, fps, options),
    )
    recording.notes += [ReadingWarning(text, code_of(text)) for text in found if text]
    if not (options.mapping or recording.consecutive):
        recording.notes += _web_mercator(sample, fps)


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
    if not len(pairs):
        return None
    if flagged.mean() < ONE_BODY_SHARE:
        return _tracked_twice(recording, sample, options)
    people = sample.person[pairs]
    example = listed(map(recording.id_of, people[np.lexsort(people.T[::-1])[0]]))
    advice = "Leave out any vehicle, and keep one track of each person with --where"
    if option := _option_without(surplus_tracks(people), recording, sample, options):
        advice = f"Leave out any vehicle; {option} keeps one track of each body"
    return (
        f"{len(np.unique(people)):,} tracks move as one body with another, such as "
        f"{example}, which stay within {ONE_BODY:g} m. They may be markers "
        "or parts of one person, a vehicle or its passengers, or one person seen by two cameras. "
        f"{advice}."
    )


def _tracked_twice(
    recording: RawRecording, sample: TrackSample, options: ReadOptions
) -> ReadingWarning | None:
    people = np.unique(sample.person[companions(sample, TRACKED_TWICE)[0]], axis=0)
    if not len(people):
        return None
    rows = np.searchsorted(recording.person, people, "right")
    rows -= np.searchsorted(recording.person, people)
    shorter = set(np.where(rows[:, 0] < rows[:, 1], *people.T).tolist())
    option = _option_without(shorter, recording, sample, options) or "--where on the ids"
    pairs = [" and ".join(quoted(recording.id_of(one)) for one in pair) for pair in people[:3]]
    return ReadingWarning(
        f"The same person seems to be tracked twice in {counted(len(people), 'pair')} of tracks, "
        f"which stay within {TRACKED_TWICE:g} m: {'; '.join(pairs)}{'; …' * (len(people) > 3)}. "
        f"A few such pairs fill g at short range. Keep one of each with {option}.",
        "tracked_twice",
    )


def _option_without(
    surplus: set[int], recording: RawRecording, sample: TrackSample, options: ReadOptions
) -> str | None:
    """Return the `--where` that leaves out exactly these people, if there is a short one."""
    # A condition on the ids would also apply to other scenes, and add to one that was given.
    alone = not (options.several_files or recording.suffix) and all(
        condition.column != recording.id_column for condition in options.where
    )
    if not (recording.id_column and sample.complete and alone) or recording.cut_from:
        return None
    ids = {person: recording.id_of(person) for person in pd.unique(recording.person).tolist()}
    kept = [name for person, name in ids.items() if person not in surplus]
    condition = _condition(kept, [ids[person] for person in sorted(surplus)])
    return condition and f"--where {shlex.quote(recording.id_column + condition)}"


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


def _web_mercator(sample: TrackSample, fps: float) -> list[str]:
    """Return a warning if the positions may be Web Mercator's; a note if UTM is as likely."""
    if not len(sample.place):
        return []
    x, y = (middle := sample.place.mean()).real, middle.imag
    if max(abs(x), abs(y)) > np.pi * EARTH_RADIUS:
        return []
    if (stretch := np.cosh(y / EARTH_RADIUS)) < LEAST_STRETCH:
        return []
    follows = (np.diff(sample.person) == 0) & (np.diff(sample.tick) == 1)
    ways = abs(np.diff(sample.place))[follows]
    brisk = len(ways) and np.median(ways) * fps / frames_between_samples(fps) > BRISK
    may_be_utm = UTM_EASTINGS[0] < x < UTM_EASTINGS[1] and 0 < y < UTM_NORTHINGS
    return [
        (Note if may_be_utm and not brisk else ReadingWarning)(
            "The positions lie in the range of the projection Web Mercator (EPSG:3857), which "
            f"stretches all lengths there {stretch:.2f} times. If they are in it, give --scale "
            f"{1 / stretch:.4f}; if they are true metres, as in UTM, give --scale 1.",
            "web_mercator",
        )
    ]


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
