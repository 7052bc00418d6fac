"""Distance, rate of approach, bearing and τ for every pair of people in a frame."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from pedlaw.measure.collision import collision_terms, time_to_collision, will_collide
from pedlaw.measure.frames import SPARE_SLOTS, Frames, PairBatch, is_pair
from pedlaw.support.kernels import kernel


class Geometry(NamedTuple):
    """One entry per pair. Bearings are kept as cosines, since arccos would triple the cost."""

    r: np.ndarray
    v: np.ndarray
    cos_first: np.ndarray
    cos_second: np.ndarray
    tau: np.ndarray


class Collisions(NamedTuple):
    """The pairs on a collision course: their two rows in the table, and τ."""

    first: np.ndarray
    second: np.ndarray
    tau: np.ndarray


def geometry(batch: PairBatch, radius: float) -> Geometry:
    """Return r, v, both bearings and τ of every pair. Where `is_pair` is false, r is NaN."""
    r, v, cos_first, cos_second = np.empty((4, batch.pairs), dtype=np.float32)
    pairs = Geometry(r, v, cos_first, cos_second, np.empty(batch.pairs))
    _describe_pairs(batch, 2.0 * radius, pairs)
    return pairs


def collisions(frames: Frames, radius: float) -> Iterator[Collisions]:
    """Yield only the pairs that have a τ, a few in a hundred, much faster than `geometry`."""
    return (collisions_in(batch, radius) for batch in frames.batches())


def collisions_in(batch: PairBatch, radius: float) -> Collisions:
    first, second = np.empty((2, batch.pairs), dtype=np.int64)
    found = Collisions(first, second, np.empty(batch.pairs))
    count = _find_collisions(batch, 2.0 * radius, found)
    return Collisions(*(column[:count] for column in found))


def all_collisions(frames: Frames, radius: float) -> Collisions:
    """Return the `collisions` of all batches together, in as little memory as they need."""
    found = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
    for first, second, tau in collisions(frames, radius):
        found.append((first.astype(np.int32), second.astype(np.int32), tau.copy()))
    return Collisions(*map(np.concatenate, zip(*found, strict=True)))


def tau_samples(frames: Frames, radius: float) -> np.ndarray:
    return all_collisions(frames, radius).tau


# The inner loops index with unsigned integers: numba's check for negative indices would
# otherwise keep them from being vectorised.


@kernel()
def _describe_pairs(batch: PairBatch, reach: float, pairs: Geometry) -> None:
    person, x, y, vx, vy = batch.person, batch.x, batch.y, batch.vx, batch.vy
    speed = np.empty(len(x))
    for i in range(len(x)):
        speed[i] = math.sqrt(vx[i] * vx[i] + vy[i] * vy[i])
    done = 0
    for i in range(len(batch.ends)):
        others = batch.ends[i] - i - 1
        me, my_x, my_y, my_vx, my_vy, my_speed = person[i], x[i], y[i], vx[i], vy[i], speed[i]
        # Two loops, as the compiler gives up on one that touches this many arrays.
        for step in range(others):
            j, k = np.uint64(i + 1 + step), np.uint64(done + step)
            pairs.tau[k] = time_to_collision(
                x[j] - my_x, y[j] - my_y, vx[j] - my_vx, vy[j] - my_vy, reach
            )
        for step in range(others):
            j, k = np.uint64(i + 1 + step), np.uint64(done + step)
            dx, dy = x[j] - my_x, y[j] - my_y
            r = math.sqrt(dx * dx + dy * dy)
            my_advance = (dx * my_vx + dy * my_vy) / r
            their_advance = -(dx * vx[j] + dy * vy[j]) / r
            pairs.r[k] = r if is_pair(me, person[j]) else math.nan
            pairs.v[k] = my_advance + their_advance
            pairs.cos_first[k] = my_advance / my_speed
            pairs.cos_second[k] = their_advance / speed[j]
        done += others


@kernel()
def _find_collisions(batch: PairBatch, reach: float, found: Collisions) -> int:
    person, x, y, vx, vy = batch.person, batch.x, batch.y, batch.vx, batch.vy
    words = np.empty(len(x) // 8 + 1, dtype=np.uint64)
    on_course = words.view(np.uint8)  # written a byte a pair, and searched eight at a time
    count = 0
    for i in range(len(batch.ends)):
        my_x, my_y, my_vx, my_vy = x[i], y[i], vx[i], vy[i]
        others = batch.ends[i] - i - 1
        # Whole vectors are faster than a loop's leftovers. The surplus is skipped below.
        for step in range((others + SPARE_SLOTS - 1) // SPARE_SLOTS * SPARE_SLOTS):
            j = np.uint64(i + 1 + step)
            _, b, c, d = collision_terms(
                x[j] - my_x, y[j] - my_y, vx[j] - my_vx, vy[j] - my_vy, reach
            )
            on_course[np.uint64(step)] = will_collide(b, c, d)
        for w in range((others + 7) // 8):
            word = words[w]
            while word:
                bit: np.uint64 = trailing_zeros(word)  # type: ignore[call-arg]
                j = np.uint64(i + 1 + 8 * w) + (bit >> np.uint64(3))
                word &= word - np.uint64(1)
                if np.int64(j) < batch.ends[i] and is_pair(person[i], person[j]):
                    found.first[count], found.second[count] = batch.rows[i], batch.rows[j]
                    found.tau[count] = time_to_collision(
                        x[j] - my_x, y[j] - my_y, vx[j] - my_vx, vy[j] - my_vy, reach
                    )
                    count += 1
    return count
