"""Why a run may not be scored: it stops, loses people, is of another scene or ignores walls.

A reason continues the sentence "The run ...". A crowd that jams is valid: its people are all
there, or wait for room to enter.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from pedlaw.comparison.geometry import SceneGeometry, exit_shape
from pedlaw.comparison.plan import EXIT, ReplayPlan
from pedlaw.support.notes import Note
from pedlaw.trajectories.table import Trajectories

ALLOWED_SHARE = 0.05  # of the people, who may break a rule before the run is invalid
NEAR = 1.0  # m from where somebody should enter or leave, besides what they walk in one frame
BRISK = 2.0  # m/s
ON_TIME = 2.0  # s
WALL_MARGIN = 0.15  # m; a head may lean over a wall by this much
MOST = 0.75  # of the recording's length, or of its tracks' length, that a whole run reaches


def invalid_reason(run: Trajectories, plan: ReplayPlan) -> str | None:
    """Return why a run does not carry out the plan, or None. It needs the plan's ids and clock."""
    if not len(run.data):
        return "holds nobody"
    return _against_plan(run, plan, ALLOWED_SHARE) or wall_reason(run, plan.geometry)


def shortfall_notes(run: Trajectories, plan: ReplayPlan) -> list[str]:
    """Return a note if anybody at all fails to enter or leave as planned, or else nothing."""
    reason = len(run.data) and _against_plan(run, plan, 0)
    rule = f"A run is valid while at most {ALLOWED_SHARE:.0%} of the people are affected."
    return [Note(f"The run {reason}. {rule}", "shortfall")] if reason else []


def _against_plan(run: Trajectories, plan: ReplayPlan, share: float) -> str | None:
    reason = _departure(run, plan, plan.recording, share)
    if reason and not plan.geometry:  # a piece of a track may fall between two of the run's frames
        reason = _departure(run, plan, _visible(plan.recording, run.fps), share)
    return reason


def _visible(recording: Trajectories, fps: float) -> Trajectories:
    """Return the recording without the unbroken pieces that hold no frame at `fps`."""
    pieces = (recording.data["frame"] * fps / recording.fps).groupby(
        recording.track_starts().cumsum()
    )
    has_a_frame = np.ceil(pieces.transform("min") - 1e-6) <= pieces.transform("max") + 1e-6
    return replace(recording, data=recording.data[has_a_frame].reset_index(drop=True))


def _departure(
    run: Trajectories, plan: ReplayPlan, recording: Trajectories, share: float
) -> str | None:
    """Return how more than a `share` of the people fail to enter and leave as recorded, or None."""
    tracks, recorded = _tracks(run), _tracks(recording)
    reach, allowed = NEAR + BRISK / run.fps, share * len(recorded)

    due = recorded.reindex(tracks.index)
    as_planned = (_apart(tracks, due, "first") <= reach) & (tracks.start >= due.start - ON_TIME)
    late = as_planned & (tracks.start > due.start + ON_TIME)
    as_planned[late] = _is_taken(run, due[late], tracks.start[late])
    if (strangers := (~as_planned).sum()) > allowed:
        return (
            f"does not follow this scene's plan: {strangers} of its {len(tracks)} people do not "
            "enter where and when the person with their id does"
        )

    end, recorded_end = tracks.end.max(), recorded.end.max()
    absent = recorded.drop(tracks.index, errors="ignore")
    absent = absent[absent.end - absent.start > ON_TIME]  # a glimpse can fall between frames
    done = _has_finished(tracks, due, plan, reach)
    remains = ~done & (tracks.end >= end - 1.5 / run.fps)
    if end < recorded_end - ON_TIME and remains.sum() + (absent.start > end).sum() > allowed:
        return (
            f"stops at {end:.0f} s with people still to come or under way, "
            f"and the recording goes on to {recorded_end:.0f} s"
        )
    waiting = _is_taken(run, absent, np.full(len(absent), end))
    vanish = (~done & ~remains) | (tracks.pieces > due.pieces)
    if (lost := (~waiting).sum() + vanish.sum()) > allowed:
        return (
            f"loses {lost} of {len(recorded)} people: {(~waiting).sum()} never enter, "
            f"and {vanish.sum()} vanish on their way"
        )
    return None


def mismatch_reason(crowd: Trajectories, recording: Trajectories) -> str | None:
    """Return why a crowd seems not to be a whole run of the recorded scene, or None.

    This is coarser than `invalid_reason`, as the crowd may have its own ids and clock.
    """
    tracks, recorded = _tracks(crowd), _tracks(recording)
    places = KDTree(recorded[["first_x", "first_y"]])
    elsewhere = places.query(tracks[["first_x", "first_y"]])[0] > NEAR + BRISK / crowd.fps
    if elsewhere.mean() > 1 - MOST:
        return (
            f"belongs to another scene: {elsewhere.sum()} of its {len(tracks)} people enter "
            "where nobody in the reference does"
        )
    if len(tracks) > (1 + ALLOWED_SHARE) * len(recorded):
        return f"belongs to another scene: it has {len(tracks)} people, not {len(recorded)}"

    seconds, recorded_seconds = (t.end.max() - t.start.min() for t in (tracks, recorded))
    remains = tracks.end >= tracks.end.max() - 1.5 / crowd.fps
    ends_full = remains.sum() > max(1, (tracks.end - tracks.start).sum() / max(seconds, 1) / 2)
    expected = (recorded.end - recorded.start > ON_TIME).sum()
    too_few = len(tracks) < (1 - ALLOWED_SHARE) * expected
    if seconds < MOST * recorded_seconds and (too_few or ends_full):
        return f"stops after {seconds:.0f} s, and the reference lasts {recorded_seconds:.0f} s"
    if too_few and not (ends_full and MOST * seconds > recorded_seconds):  # else they wait in a jam
        return f"loses people, or belongs to another scene: it has {len(tracks)} of {len(recorded)}"
    left, ways = tracks[~remains], [np.hypot(*_way(t).T).mean() for t in (tracks, recorded)]
    stay, recorded_stay = ((t.end - t.start).mean() for t in (left, recorded))
    if ways[0] < MOST * ways[1] and stay < MOST * recorded_stay:
        return (
            f"loses people on their way: its tracks cover {ways[0]:.1f} m on average, "
            f"and the reference's {ways[1]:.1f} m"
        )
    return None


def fewer_people_notes(crowd: Trajectories, recording: Trajectories) -> list[str]:
    """Return a note if a crowd, which may have its own ids, lacks some of the recorded people."""
    found, recorded = crowd.pedestrians, recording.pedestrians
    note = Note(f"It has {found:,} people, and the reference {recorded:,}.", "shortfall")
    return [note] if found < recorded else []


def wall_reason(crowd: Trajectories, geometry: SceneGeometry | None) -> str | None:
    """Return how many people walk through walls, in words, or None if hardly any do."""
    through = people_through_walls(crowd, geometry) if geometry else 0
    if through > ALLOWED_SHARE * crowd.pedestrians:
        return f"has {through} of its {crowd.pedestrians} people walk through a wall"
    return None


def people_through_walls(crowd: Trajectories, geometry: SceneGeometry) -> int:
    """Return how many people get from one side of a wall to the other, clear of it on both.

    Between two places that are clear of the walls, such a track crosses an odd number of times.
    One that cuts a corner or brushes a wall crosses an even number.
    """
    outlines = geometry.outlines()
    corners, line = shapely.get_coordinates(shapely.get_parts(outlines), return_index=True)
    walls = np.stack([corners[:-1], corners[1:]], axis=1)[np.diff(line) == 0]
    place, person = crowd.data[["x", "y"]].to_numpy(), crowd.data["id"].to_numpy()
    crossings = np.zeros(len(place))
    for begin, end in walls:
        is_left = _cross(end - begin, place - begin) > 0
        row = np.flatnonzero((np.diff(is_left)) & (np.diff(person) == 0))
        step = place[row + 1] - place[row]
        between = (_cross(step, begin - place[row]) > 0) != (_cross(step, end - place[row]) > 0)
        crossings[row[between] + 1] += 1
    suspects = np.flatnonzero(np.isin(person, person[crossings > 0]))
    clear = suspects[~shapely.dwithin(outlines, shapely.points(place[suspects]), WALL_MARGIN)]
    through = (np.diff(crossings.cumsum()[clear]) % 2 == 1) & (np.diff(person[clear]) == 0)
    return len(np.unique(person[clear[1:][through]]))


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _tracks(crowd: Trajectories) -> pd.DataFrame:
    """Return, by id, when and where each person is first and last seen, and in how many pieces."""
    person, frame, x, y = (crowd.data[name].to_numpy() for name in ("id", "frame", "x", "y"))
    ids, first, rows = np.unique(person, return_index=True, return_counts=True)
    last, pieces = first + rows - 1, np.add.reduceat(crowd.track_starts().astype(int), first)
    times = {"start": frame[first] / crowd.fps, "end": frame[last] / crowd.fps, "pieces": pieces}
    ends = {"first_x": x[first], "first_y": y[first], "last_x": x[last], "last_y": y[last]}
    return pd.DataFrame(times | ends, index=ids)


def _way(tracks: pd.DataFrame) -> np.ndarray:
    return tracks[["last_x", "last_y"]].to_numpy() - tracks[["first_x", "first_y"]].to_numpy()


def _apart(one: pd.DataFrame, other: pd.DataFrame, end: str) -> pd.Series:
    return np.hypot(one[f"{end}_x"] - other[f"{end}_x"], one[f"{end}_y"] - other[f"{end}_y"])


def _is_taken(run: Trajectories, people: pd.DataFrame, times: np.ndarray) -> np.ndarray:
    """Return whether somebody was near each person's entry shortly before the given time."""
    if not len(people):
        return np.zeros(0, bool)
    # Time is a third axis, on which ON_TIME counts as twice NEAR.
    pace = 2 * NEAR / ON_TIME
    seen = KDTree(run.data[["x", "y", "frame"]].to_numpy(float) * [1, 1, pace / run.fps])
    before = pace * (np.asarray(times) - ON_TIME / 2 - 0.5 / run.fps)
    asked = np.column_stack([people["first_x"], people["first_y"], before])
    return seen.query(asked, p=np.inf)[0] <= NEAR


def _has_finished(
    tracks: pd.DataFrame, due: pd.DataFrame, plan: ReplayPlan, reach: float
) -> pd.Series:
    """Return whether each person has reached their exit or, if they have none, stayed their time.

    One who is at the end of their itinerary may leave after half of that time.
    """
    has_stayed_half = tracks.end >= (due.start + due.end) / 2
    has_arrived = _apart(tracks, due, "last") <= reach
    done = (tracks.end >= due.end - ON_TIME) | (has_arrived & has_stayed_half)
    if plan.geometry:
        exits = plan.entries.set_index("id")[EXIT].reindex(tracks.index).dropna()
        # An area may be entered by any of its edges, and not only by that of the plan.
        ways = [plan.geometry.whole_exit((row[:2], row[2:])) for row in exits.itertuples(False)]
        last = shapely.points(tracks.loc[exits.index, ["last_x", "last_y"]].to_numpy())
        done[exits.index] = shapely.distance(last, [*map(exit_shape, ways)]) <= reach
    return done
