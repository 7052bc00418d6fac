"""Order parameters of a crowd's configuration. Positions are arrays of shape (n, 2), in m."""

import math

import numpy as np
import scipy  # loads its slow parts on first use

ARCH_SECTORS = 6
LANE_HALF_WIDTH = 0.5  # m
LAYER_SPACINGS = np.linspace(0.25, 1.0, 76)  # m
LAYER_BIN, LAYER_SMOOTHING = 0.01, 0.05  # m
LAYER_PROMINENCE = 0.25  # of the profile's mean height
STRIPE_ANGLES = np.arange(0.0, 180.0, 5.0)  # degrees
STRIPE_WAVELENGTHS = 1 / np.linspace(1 / 4, 1, 13)  # m


def arch_roundness(depth: np.ndarray, side: np.ndarray) -> float:
    """Return the crowd's roundness: 1 for a half disc around the door, 0 for a single file.

    People stand `depth` in front of the door's middle and `side` to one side. The half-plane is
    cut into equal sectors; this is the least of their median distances over the greatest.
    """
    sector = np.minimum(np.arctan2(depth, side) / np.pi * ARCH_SECTORS, ARCH_SECTORS - 1)
    distance, sector = np.hypot(depth, side), sector.astype(int)
    if len(np.unique(sector)) < ARCH_SECTORS:
        return 0.0
    reach = [np.median(distance[sector == number]) for number in range(ARCH_SECTORS)]
    return float(min(reach) / max(reach))


def lane_order(lateral: np.ndarray, sign: np.ndarray) -> float:
    """Return the mean of ((same − opposite) / (same + opposite))² over each person's lane.

    `sign` is ±1 by group. Pure lanes give 1, and a random mixture about 1/(people in a lane).
    """
    in_lane = np.abs(lateral[:, None] - lateral) < LANE_HALF_WIDTH
    np.fill_diagonal(in_lane, False)
    others = in_lane.sum(axis=1)
    if not others.any():
        return math.nan
    return float(np.mean(((in_lane @ sign)[others > 0] / others[others > 0]) ** 2))


def layer_count(lateral: np.ndarray) -> int:
    """Return the number of clear peaks in the smoothed distribution of lateral positions."""
    margin = 5 * LAYER_SMOOTHING
    counts = np.bincount(((lateral - lateral.min() + margin) / LAYER_BIN).astype(int))
    counts = np.pad(counts, (0, round(margin / LAYER_BIN))).astype(float)
    profile = scipy.ndimage.gaussian_filter1d(counts, LAYER_SMOOTHING / LAYER_BIN)
    mean_height = len(lateral) * LAYER_BIN / (np.ptp(lateral) + 2 * LAYER_SMOOTHING)
    return len(scipy.signal.find_peaks(profile, prominence=LAYER_PROMINENCE * mean_height)[0])


def layer_order(lateral: np.ndarray) -> tuple[float, float]:
    """Return the largest |⟨exp(2πi·y/λ)⟩|, which is 1 for sharp, even layers, and its λ."""
    # Any narrow crowd is in phase with a wave longer than its width.
    spacings = LAYER_SPACINGS[np.ptp(lateral) >= LAYER_SPACINGS]
    if not len(spacings):
        return math.nan, math.nan
    bins, counts = np.unique(np.round(lateral / LAYER_BIN), return_counts=True)
    waves = np.exp(2j * np.pi * LAYER_BIN * bins / spacings[:, None])
    order = np.abs((waves * counts).sum(axis=1)) / len(lateral)
    return float(order.max()), float(spacings[order.argmax()])


def stripe_power(position: np.ndarray, sign: np.ndarray) -> np.ndarray:
    """Return |⟨s·exp(i·k·x)⟩|² by angle (rows) and wavelength of k; s is the standardised sign."""
    angle = np.radians(STRIPE_ANGLES)
    along = np.outer(np.cos(angle), position[:, 0]) + np.outer(np.sin(angle), position[:, 1])
    waves = np.exp(2j * np.pi * along[:, None, :] / STRIPE_WAVELENGTHS[:, None])
    return np.abs((waves * (sign - sign.mean()) / sign.std()).mean(axis=2)) ** 2


def strongest_stripes(power: np.ndarray) -> tuple[float, float, float]:
    """Return the stripes' order (0 to 1), their normal's angle in degrees and their period in m."""
    angle, wavelength = np.unravel_index(power.argmax(), power.shape)
    return (
        math.sqrt(power.max()),
        float(STRIPE_ANGLES[angle]),
        float(STRIPE_WAVELENGTHS[wavelength]),
    )


def rotation_order(position: np.ndarray, velocity: np.ndarray) -> float:
    """Return the mean of r̂ × v̂ about the origin: +1 for an anticlockwise vortex, −1 clockwise."""
    sizes = np.hypot(*position.T) * np.hypot(*velocity.T)
    turning = position[:, 0] * velocity[:, 1] - position[:, 1] * velocity[:, 0]
    return float(np.mean(turning / np.where(sizes > 0, sizes, 1)))
