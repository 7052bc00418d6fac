"""What head sway does to the measurement of a simulated crowd, which has none of its own."""

from collections.abc import Iterable

from pedlaw.measure.anticipation import count_anticipation, pooled_anticipation
from pedlaw.measure.estimate import count_scenes, estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import AnticipationMethod, Method
from pedlaw.pipeline.numbers import Numbers, only
from pedlaw.robustness.disturbances import with_sway
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories


def swayed_numbers(
    runs: Iterable[Trajectories],
    method: Method,
    anticipation: AnticipationMethod,
    *,
    rms: float,
    hertz: tuple[float, float],
    seed: int,
) -> Numbers:
    """Return the pooled exponent and ratio of the runs with sway added, and no filter."""
    taus, courses = [], []
    for index, run in enumerate(runs):
        swayed = with_sway(run, rms=rms, hertz=hertz, seed=seed + index)
        taus += count_scenes([Frames.of(kinematics_of(swayed, cutoff=0))], method)
        courses.append(count_anticipation(swayed, anticipation))
    fit = estimate(taus, method, interval=False).numbers()
    ratio = pooled_anticipation(courses, anticipation).numbers()
    return only(("exponent", "no_power_law"), fit) | ratio
