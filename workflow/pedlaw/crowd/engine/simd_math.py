"""Arithmetic for loops that the compiler turns into vector instructions."""

from typing import Any

import numpy as np

from pedlaw.support.kernels import kernel

# A bare literal would widen a float32 expression to float64, and halve the vectors.
f32: Any = np.float32
ZERO, ONE = f32(0), f32(1)
LOG_2 = f32(np.log(2))
ROOT_HALF_BITS = f32(np.sqrt(0.5)).view(np.int32)

LANES = 16  # float32 values in the widest vectors

# Sums may be reordered, which vectors need. NaN and infinity keep their meaning.
REORDER = {"reassoc", "contract", "nsz"}


@kernel(forceinline=True)
def padded(count: int) -> int:
    """Round up to whole vectors, since a loop's leftovers run one at a time."""
    return (count + LANES - 1) // LANES * LANES


@kernel(cache=False)  # it has a version for each number of rows, and callers cache it anyway
def aligned_table(rows: int, columns: int) -> np.ndarray:
    """Return float32 zeros in which, given padded rows, no vector straddles two cache lines."""
    room = np.zeros(rows * columns + LANES, np.float32)
    skip = -np.int64(room.ctypes.data // 4) % LANES
    return room[skip : skip + rows * columns].reshape(rows, columns)


@kernel(inline="always")
def exp32(x: float) -> float:
    """Return exp(x) to a relative 2e-5 for |x| < 15. A call to libm would stop vectorisation.

    It is a Taylor series of exp(x/32), squared five times. Below -40 it stays at about 4e-18.
    """
    y = max(x, f32(-40)) * f32(1 / 32)
    tail = f32(1 / 24) + y * (f32(1 / 120) + y * (f32(1 / 720) + y * f32(1 / 5040)))
    power = ONE + y * (ONE + y * (f32(1 / 2) + y * (f32(1 / 6) + y * tail)))
    power *= power
    power *= power
    power *= power
    power *= power
    return power * power


@kernel(inline="always")
def log32(x: float) -> float:
    """Return log(x) within 2e-6 for 1e-6 < x < 1e6, from x = 2ⁿ·m with m between √½ and √2."""
    bits = f32(x).view(np.int32)
    n = np.int32(np.int32(bits - ROOT_HALF_BITS) >> 23)
    m = np.int32(bits - (n << 23)).view(np.float32)
    z = (m - ONE) / (m + ONE)
    square = z * z
    return f32(n) * LOG_2 + z * (f32(2) + square * (f32(2 / 3) + square * f32(0.41)))
