"""Picking out the few neighbours who are on a collision course, without a branch for each."""

import numpy as np
from numba import int64, uint32, uint64
from numba.cpython.unsafe.numbers import trailing_zeros

from pedlaw.compiled import kernel
from pedlaw.crowd.neighbours import Body, relative
from pedlaw.crowd.simd import ONE, REORDER
from pedlaw.measure.collision import collision_terms, will_collide


@kernel(fastmath=REORDER, forceinline=True)
def flag_courses(
    own: Body, near: np.ndarray, count: int, sensing_range: float, flags: np.ndarray, start: int
) -> None:
    """From `start` on, flag each neighbour in range who will be hit, or touches and nears."""
    for j in range(count):
        x, y, vx, vy, reach = relative(own, near, j)
        _, b, _, d = collision_terms(x, y, vx, vy, reach)
        in_range = x * x + y * y < sensing_range * sensing_range
        flags[uint64(start + j)] = will_collide(b, ONE, d) & in_range


@kernel(forceinline=True)
def find_flags(words: np.ndarray, count: int, found: np.ndarray) -> int:
    """List which of `count` flags are set, reading eight to a word, and return how many.

    `found` starts as a queue of the words that hold a flag. Each gives up one, and goes to the
    back of the queue if it holds more.
    """
    one = uint64(1)
    head = tail = uint64(0)
    for w in range(count // 8):
        found[tail] = w
        tail += uint64(words[w] != 0)
    while head < tail:
        w = uint32(found[head])
        word = words[w]
        found[head] = 8 * w + (trailing_zeros(word) >> uint64(3))  # type: ignore[call-arg]
        words[w] = word & (word - one)
        found[tail] = w
        tail += uint64(words[w] != 0)
        head += one
    return int(int64(tail))
