"""Ways to dress up a run of walkers who ignore each other, in the hope of a good score."""

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d
from scipy.spatial import KDTree

from tests.comparison.crowds import changed


def _moved(run, offset):
    return changed(run, run.data.assign(x=run.data.x + offset[:, 0], y=run.data.y + offset[:, 1]))


def _noise(length, metres, smoothing=0):
    noise = np.random.default_rng(0).normal(size=(length, 2))
    noise = gaussian_filter1d(noise, smoothing, axis=0) if smoothing else noise
    return metres * noise / noise.std()


def jitter(run):
    return _moved(run, _noise(len(run.data), 0.03))


def own_wobble(run):
    return _moved(run, _noise(len(run.data), 0.06, run.fps))


def shared_wobble(run):
    frame = run.data["frame"].to_numpy()
    return _moved(run, _noise(frame.max() + 1, 0.07, run.fps)[frame])


def standing_still(run):
    """Everybody stays where they enter, to the end."""
    first = run.data.groupby("id", as_index=False).first()
    rows = first.loc[first.index.repeat(run.data["frame"].max() + 1 - first["frame"])]
    return changed(run, rows.assign(frame=rows["frame"] + rows.groupby("id").cumcount()))


def single_file(run):
    """People enter one by one, at least 2 s apart, so that they seldom meet."""
    start = run.data.groupby("id")["frame"].first().sort_values()
    queue = np.arange(len(start)) * round(2 * run.fps)
    delay = (start - queue).cummax() + queue - start
    return changed(run, run.data.assign(frame=run.data["frame"] + run.data["id"].map(delay)))


def leaving_early(run):
    """Everybody vanishes half-way."""
    person = run.data.groupby("id")
    return changed(run, run.data[person.cumcount() <= person["x"].transform("size") / 2])


def slowed_by_a_third(run):
    """Everybody enters on time, and walks the same path at two thirds of the speed."""
    tracks = []
    for person, rows in run.data.groupby("id"):
        age = np.arange(int(1.5 * (len(rows) - 1)) + 1)
        place = {axis: np.interp(age / 1.5, np.arange(len(rows)), rows[axis]) for axis in "xy"}
        tracks.append(pd.DataFrame({"id": person, "frame": rows["frame"].iloc[0] + age, **place}))
    return changed(run, pd.concat(tracks))


def _close_pairs(data, metres):
    points = data[["x", "y", "frame"]].to_numpy() * [1, 1, 10]
    return KDTree(points).query_pairs(metres, output_type="ndarray").T


def hiding_collisions(run):
    """Whoever is about to touch somebody is left out of that frame."""
    return changed(run, run.data.drop(run.data.index[np.unique(_close_pairs(run.data, 0.3))]))


def pushing_apart(run):
    """Overlapping people are moved apart afterwards, frame by frame."""
    for _ in range(5):
        first, second = _close_pairs(run.data, 0.4)
        place = run.data[["x", "y"]].to_numpy()
        apart = place[first] - place[second]
        push = apart * (0.2 / np.hypot(*apart.T).clip(1e-6) - 0.5)[:, None]
        offset = np.zeros_like(place)
        np.add.at(offset, first, push)
        np.add.at(offset, second, -push)
        run = _moved(run, offset)
    return run


NOISES = {"jitter": jitter, "own wobble": own_wobble, "shared wobble": shared_wobble}
TRICKS = [standing_still, single_file, leaving_early, hiding_collisions, pushing_apart]
