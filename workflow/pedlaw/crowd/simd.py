"""Arithmetic for loops that the compiler turns into vector instructions."""

from typing import Any

import numpy as np

from pedlaw.compiled import kernel

# A bare literal would widen a float32 expression to float64, and halve the vectors.
f32: Any = np.float32
ZERO, ONE = f32(0), f32(1)
LOG_2 = f32(np.log(2))
ROOT_HALF_BITS = f32(np.sqrt(0.5)).view(np.int32)

# Sums may be reordered, which vectors need. NaN and infinity keep their meaning.
REORDER = {"reassoc", "contract", "nsz"}


@kernel(inline="always")
def exp32(x: float) -> float:
    """exp(x) within 2e-5 of its value for |x| < 15, as a call to libm would stop vectorisation.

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
    """log(x) within 2e-6 for 1e-6 < x < 1e6, from x = 2ⁿ·m with m between √½ and √2."""
    bits = f32(x).view(np.int32)
    n = np.int32(np.int32(bits - ROOT_HALF_BITS) >> 23)
    m = np.int32(bits - (n << 23)).view(np.float32)
    z = (m - ONE) / (m + ONE)
    square = z * z
    return f32(n) * LOG_2 + z * (f32(2) + square * (f32(2 / 3) + square * f32(0.41)))
