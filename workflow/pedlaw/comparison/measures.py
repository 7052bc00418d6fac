"""The measures by which crowds are compared.

Every measure is a curve whose points are ratios of two sums over time, so that blocks of time
can be added up and resampled. All that count weigh the same. Changing one changes every published
distance, and so needs a new version of the score.
"""

from dataclasses import dataclass

import numpy as np

DENSITY_REACH = 1.5  # m; local density counts the others within this distance
DENSITY_AREA = np.pi * DENSITY_REACH**2
CONTACT_REACH = 0.2  # m between centres, at which bodies overlap
ONE_NUMBER = np.array([0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Measure:
    title: str
    unit: str  # of its typical value, and of the gap between two crowds
    edges: np.ndarray  # of its bins
    resolution: float  # the least sampling noise that a reference is taken to have, in `unit`
    fewest: float  # what the denominators must add up to before the curve means anything
    higher: str  # what a crowd does whose value is above the reference's
    lower: str
    is_distribution: bool = False  # then the curve is cumulative, and the last bin is open
    versions: tuple[int, ...] = (1, 2)  # of the score, in which it counts
    decimals: int = 2

    @property
    def centres(self) -> np.ndarray:
        return (self.edges[1:] + self.edges[:-1]) / 2

    def bin_of(self, values: np.ndarray) -> np.ndarray:
        # The nudge keeps a value that lies on an edge from falling either side by rounding.
        return np.searchsorted(self.edges[1:-1], values + 1e-9, side="right")


MEASURES = {
    "speed": Measure(
        title="speed",
        unit="m/s",
        edges=np.linspace(0, 5, 251),
        resolution=0.01,
        fewest=40,
        higher="walks faster",
        lower="walks more slowly",
        is_distribution=True,
    ),
    "acceleration": Measure(
        title="acceleration",
        unit="m/s²",
        edges=np.linspace(0, 2.5, 251),
        resolution=0.005,
        fewest=40,
        higher="turns and brakes more",
        lower="turns and brakes less",
        is_distribution=True,
        versions=(1,),  # any noise of the right size matches it
    ),
    "nearest_neighbour": Measure(
        title="distance to the nearest neighbour",
        unit="m",
        edges=np.linspace(0, 3, 151),
        resolution=0.01,
        fewest=40,
        higher="keeps farther apart",
        lower="keeps closer together",
        is_distribution=True,
    ),
    "contact": Measure(
        title="share of time in contact",
        unit="",
        edges=ONE_NUMBER,
        resolution=0.002,
        fewest=40,
        higher="runs into others more often",
        lower="runs into others less often",
        versions=(2,),
        decimals=3,
    ),
    "g_tau": Measure(
        title="g(τ) below 2.5 s",
        unit="",
        edges=np.linspace(0, 2.5, 6),
        resolution=0.02,
        fewest=20,
        higher="is more often on a collision course",
        lower="is less often on a collision course",
    ),
    "anticipation": Measure(
        title="anticipation ratio",
        unit="",
        edges=ONE_NUMBER,
        resolution=0.02,
        fewest=20,
        higher="anticipates less",
        lower="anticipates more",
    ),
    "swerve": Measure(
        title="swerve out of a near miss",
        unit="m/s²",
        edges=np.array([0.5, 1, 1.5, 2, 3]),
        resolution=0.01,
        fewest=300,
        higher="steers away harder",
        lower="steers away less",
        versions=(2,),
    ),
    "speed_density": Measure(
        title="speed against density",
        unit="m/s",
        edges=(np.array([0, 1, 2, 3, 5, 8, 12, 17, 24, 33]) - 0.5) / DENSITY_AREA,
        resolution=0.01,
        fewest=40,
        higher="is faster at the same density",
        lower="is slower at the same density",
    ),
    "flow": Measure(
        title="flow",
        unit="people/s",
        edges=ONE_NUMBER,
        resolution=0.02,
        fewest=2,
        higher="passes the line faster",
        lower="passes the line more slowly",
    ),
    "travel_time": Measure(
        title="time to arrive",
        unit="s",
        edges=np.append(0, np.geomspace(0.5, 4000, 900)),
        resolution=0.05,
        fewest=4,
        higher="takes longer",
        lower="arrives sooner",
        is_distribution=True,
        versions=(2,),
        decimals=1,
    ),
    "detour": Measure(
        title="detour",
        unit="m",
        edges=np.append(np.linspace(0, 2, 100, endpoint=False), np.geomspace(2, 200, 400)),
        resolution=0.02,
        fewest=4,
        higher="strays farther from the straight way",
        lower="keeps nearer to the straight way",
        is_distribution=True,
        versions=(2,),
    ),
}
JOURNEY_MEASURES = ("travel_time", "detour")  # only of the benchmark's scenes with repeats


def shown_measures(version: int) -> list[str]:
    """Return the measures that a version of the score reports: its own, and earlier versions'."""
    return [name for name, measure in MEASURES.items() if min(measure.versions) <= version]
