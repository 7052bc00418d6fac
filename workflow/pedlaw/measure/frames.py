"""The people of each frame, as recorded or with time scrambled, in batches of pairs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from pedlaw.measure.settings import Scramble
from pedlaw.support.kernels import kernel
from pedlaw.trajectories.table import PAIR_KEY, Trajectories

PAIRS_PER_BATCH = 250_000
PERSON_BITS = 32  # of a key; the higher bits name the circle within which pairs count
SPARE_SLOTS = 8  # after the last person of a batch, so that loops may run in whole vectors


class PairBatch(NamedTuple):
    """People in order of frame. Person i forms a pair with each of i + 1 to ends[i] − 1."""

    rows: np.ndarray
    person: np.ndarray  # the keys that `is_pair` compares
    x: np.ndarray
    y: np.ndarray
    vx: np.ndarray
    vy: np.ndarray
    ends: np.ndarray
    pairs: int


@dataclass(frozen=True, eq=False)
class Frames:
    """A table of velocities, sorted by frame. A slot is a row's place in that order."""

    kinematics: Trajectories
    order: np.ndarray  # the row in each slot
    numbers: np.ndarray  # each occupied frame's number
    offsets: np.ndarray  # each occupied frame's first slot, and the end of the last
    spans: list[tuple[int, int]]  # the `batch_ranges` of slots that are counted
    keys: np.ndarray | None = None  # each row's, for `is_pair`, if the ids do not serve

    @classmethod
    def of(cls, kinematics: Trajectories) -> Self:
        frame, x, y = (kinematics.data[name].to_numpy() for name in ("frame", "x", "y"))
        # Ordered by place inside a frame, so that renaming people cannot change a scramble.
        order = _by_frame_and_place(frame, x + y / np.pi)
        numbers, sizes = np.unique(frame, return_counts=True)
        offsets = np.concatenate([[0], np.cumsum(sizes)])
        spans = batch_ranges(np.repeat(offsets[1:], sizes))
        return cls(kinematics, order, numbers, offsets, spans, _keys(kinematics))

    @property
    def sizes(self) -> np.ndarray:
        """The number of people in each frame."""
        return np.diff(self.offsets)

    @property
    def pairs_per_frame(self) -> np.ndarray:
        return self.sizes * (self.sizes - 1) // 2

    @property
    def pairs(self) -> int:
        return int(self.pairs_per_frame.sum())

    def thinned(self, every: int) -> Self:
        """Return the same frames, of which only one batch in `every` is counted."""
        return replace(self, spans=self.spans[::every])

    def time_blocks(self, seconds: float | None) -> np.ndarray:
        """Return each frame's block of time; all are in block 0 if `seconds` is None."""
        if seconds is None:
            return np.zeros(len(self.numbers), dtype=np.int64)
        elapsed = self.numbers - self.numbers[:1]
        return np.floor(elapsed / (seconds * self.kinematics.fps) + 1e-9).astype(np.int64)

    def scramble_groups(self, seconds: float | None) -> np.ndarray:
        """Return a number for each frame, shared by the frames that are scrambled together.

        A table with a column `scene` holds several that follow each other, and they never mix.
        """
        groups = self.time_blocks(seconds)
        if "scene" in self.kinematics.data:
            scene = self.kinematics.data["scene"].to_numpy()[self.order[self.offsets[:-1]]]
            groups += np.cumsum(np.diff(scene, prepend=scene[:1]) != 0)
        return groups

    periods, pools = time_blocks, scramble_groups  # the released names

    def scrambled(self, settings: Scramble, index: int) -> Self:
        """Return a copy with the frame column permuted, in the whole scene or in blocks of time.

        Every row keeps its position and velocity, and every frame keeps its head count.
        """
        firsts = np.flatnonzero(np.diff(self.scramble_groups(settings.block_seconds), prepend=-1))
        random = np.random.default_rng([settings.seed, index])
        order = self.order.copy()
        for start, stop in pairwise([*self.offsets[firsts], len(order)]):
            random.shuffle(order[start:stop])
        return replace(self, order=order)

    def scrambles(self, settings: Scramble) -> Iterator[Self]:
        return (self.scrambled(settings, index) for index in range(settings.count))

    def columns(self) -> list[np.ndarray]:
        """Return each row's key for `is_pair`, and its `x`, `y`, `vx` and `vy`."""
        data = self.kinematics.data
        keys = data["id"].to_numpy() if self.keys is None else self.keys
        motion = (data[name].to_numpy() for name in ("x", "y", "vx", "vy"))
        columns = [np.ascontiguousarray(column).view() for column in (keys, *motion)]
        for column in columns:  # one type of array for the kernel, whatever pandas gives
            column.flags.writeable = False
        return columns

    def batches(self) -> Iterator[PairBatch]:
        """Yield all pairs that share a frame, a bounded number at a time."""
        columns = self.columns()
        for start, stop in self.spans:
            first, last = np.searchsorted(self.offsets, [start, stop - 1], side="right")
            slots_per_frame = np.diff(self.offsets[first - 1 : last + 1].clip(start, stop))
            ends = np.repeat(self.offsets[first : last + 1] - start, slots_per_frame)
            yield batch_of(columns, self.order[start : start + ends[-1]], ends)


def _keys(kinematics: Trajectories) -> np.ndarray | None:
    if PAIR_KEY in kinematics.data:
        return kinematics.data[PAIR_KEY].to_numpy()
    ids = kinematics.data["id"].to_numpy()
    fit = ids.min(initial=0) >= 0 and ids.max(initial=0) < 1 << PERSON_BITS
    return None if fit else np.unique(ids, return_inverse=True)[1]


def _by_frame_and_place(frame: np.ndarray, place: np.ndarray) -> np.ndarray:
    """Return `np.lexsort((place, frame))`, by quicker sorts where no two people coincide."""
    elapsed = frame - (frame.min() if len(frame) else 0)
    order = np.argsort(place)
    narrow = elapsed.astype(np.min_scalar_type(elapsed.max(initial=0)))  # for a radix sort
    order = order[np.argsort(narrow[order], kind="stable")]
    coincide = (np.diff(place[order]) == 0) & (np.diff(frame[order]) == 0)
    return np.lexsort((place, frame)) if coincide.any() else order


def batch_ranges(ends: np.ndarray) -> list[tuple[int, int]]:
    """Return the first slot and the end of each batch, with a bounded number of pairs in each."""
    # Each slot counts once besides its pairs, which also bounds a batch of lone walkers.
    work = np.cumsum(ends - np.arange(len(ends)))
    cuts = np.searchsorted(work, np.arange(0, work[-1] if len(work) else 0, PAIRS_PER_BATCH))
    return list(pairwise(np.unique([*cuts, len(ends)])))


def batch_of(columns: list[np.ndarray], rows: np.ndarray, ends: np.ndarray) -> PairBatch:
    pairs = int(ends.sum()) - len(ends) * (len(ends) + 1) // 2
    person, (x, y, vx, vy) = _take(rows, *columns)
    return PairBatch(rows, person, x, y, vx, vy, ends, pairs)


@kernel(inline="always")
def is_pair(person: int, other: int) -> bool:
    """Return whether two rows of a frame count: their keys differ, but not in the higher bits.

    So a person never pairs with their scrambled self. `choose_pairs` gives keys by label.
    """
    return (person != other) & (person >> PERSON_BITS == other >> PERSON_BITS)


@kernel()
def _take(
    rows: np.ndarray, ids: np.ndarray, x: np.ndarray, y: np.ndarray, vx: np.ndarray, vy: np.ndarray
) -> tuple[np.ndarray, tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]]:
    person, motion = np.empty(len(rows), np.int64), np.empty((4, len(rows) + SPARE_SLOTS))
    for slot in range(len(rows)):
        row = np.uint64(rows[slot])
        person[slot] = ids[row]
        motion[0, slot], motion[1, slot] = x[row], y[row]
        motion[2, slot], motion[3, slot] = vx[row], vy[row]
    motion[:, len(rows) :] = 0
    return person, (motion[0], motion[1], motion[2], motion[3])


Batch = PairBatch  # the released name
