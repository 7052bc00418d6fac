import numpy as np
import pandas as pd
import pytest
from scipy.stats import wasserstein_distance

from pedlaw.comparison.distance import Reference
from pedlaw.comparison.measures import JOURNEY_MEASURES, MEASURES
from pedlaw.comparison.statistics import resampled
from pedlaw.comparison.swerve import swerves
from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.frames import Frames
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.table import Trajectories
from tests.comparison.crowds import changed, street, tracks
from tests.synthetic import independent_walkers


def abreast(speeds, spacing=0.81):
    return tracks(
        *(np.linspace((0, n * spacing), (30 * v, n * spacing), 301) for n, v in enumerate(speeds))
    )


def test_the_measures_are_those_that_were_fixed():
    names = "speed acceleration nearest_neighbour g_tau anticipation speed_density flow"
    counted = [{name for name, m in MEASURES.items() if v in m.versions} for v in (1, 2)]
    assert counted[0] == set(names.split())
    assert counted[1] == counted[0] - {"acceleration"} | {"contact", "swerve", *JOURNEY_MEASURES}


def test_values_match_closed_forms():
    values = Reference([abreast([1.21] * 3)], rate=5).values
    assert values["speed"] == pytest.approx(1.21, abs=0.01)
    assert values["speed_density"] == pytest.approx(1.21)
    assert values["nearest_neighbour"] == pytest.approx(0.81, abs=0.01)
    turn = np.exp(0.2j * np.arange(301) / 10)  # 1 m/s on a circle of 5 m
    circling = tracks(np.column_stack([5 * turn.real, 5 * turn.imag]))
    assert Reference([circling], rate=5).values["acceleration"] == pytest.approx(0.2, abs=0.01)


def test_the_gap_between_distributions_is_wassersteins():
    ours, theirs = [0.51, 1.01, 1.51], [0.91, 1.01, 1.31]
    reference = Reference([abreast(ours)], rate=5)
    score = reference.score(reference.measure([abreast(theirs)]))
    gap = score.measures["speed"] * reference.scatter["speed"]
    assert gap == pytest.approx(wasserstein_distance(ours, theirs))


def test_independent_walkers_have_a_g_and_a_ratio_of_one():
    values = Reference([independent_walkers()], rate=5).values
    assert [values["g_tau"], values["anticipation"]] == pytest.approx([1, 1], abs=0.12)


def test_the_ratio_is_that_of_analyze():
    ratio = Reference([street()], rate=5).values["anticipation"]
    assert ratio == pytest.approx(anticipation_of([street()]).ratio, abs=0.04)


def test_people_who_never_meet_are_not_scored_on_meeting():
    assert Reference([abreast([1.2] * 3)], rate=5).left_out == ["g_tau", "anticipation", "swerve"]


def test_flow_is_crossings_a_second():
    queue = tracks(
        *(np.linspace((-n / 2 - 0.03, 0), (40 - n / 2 - 0.03, 0), 401) for n in range(1, 61))
    )
    assert Reference([queue], rate=5, line=((0, -1), (0, 1))).values["flow"] == pytest.approx(2)
    with pytest.raises(PedlawError, match="hardly anybody crosses"):
        Reference([queue], rate=5, line=((0, 5), (0, 6)))


def test_resampling_interpolates_but_never_across_a_gap():
    walk = tracks(np.linspace((0, 0), (10, 0), 161), fps=16)  # 1 m/s
    even = resampled(changed(walk, walk.data[~walk.data["frame"].between(50, 90)]), 5).data
    expected = [*np.arange(0, 16) / 5, *np.arange(29, 51) / 5]
    assert even["x"].tolist() == pytest.approx(expected)
    assert even.groupby("id").size().tolist() == [16, 22]


@pytest.mark.parametrize("push", [0.1, -0.1])
def test_swerve_is_the_relative_acceleration_that_widens_the_miss(push):
    rows = {
        "id": [1, 2],
        "frame": 0,
        "x": [0.0, 3.0],
        "y": [0.0, 0.3],
        "vx": [1.0, -1.0],
        "vy": 0.0,
    }
    frames = Frames.of(Trajectories(data=pd.DataFrame(rows), fps=5))
    ((_, time, swerve),) = swerves(frames, np.array([[9, -push], [0, push]]))
    assert [*time, *swerve] == pytest.approx([1.5, 2 * push])


def test_only_those_who_avoid_swerve_and_only_ghosts_touch():
    people, ghosts = (Reference([street(model)], rate=5).values for model in ("powerlaw", "none"))
    assert people["swerve"] > 0.05 > 0.01 > abs(ghosts["swerve"])
    assert ghosts["contact"] > people["contact"] == 0
    assert Reference([abreast([1.2] * 2, spacing=0.19)], rate=5).values["contact"] == 1


def test_a_stored_reference_gives_the_same_scores(tmp_path):
    reference = Reference([street()], rate=5, line=((0, -9), (0, 9)), seed=3, stream=2, version=1)
    reference.save(file := tmp_path / "people.npz")
    one, other = (r.score(r.measure([street("none")])) for r in (reference, Reference.load(file)))
    assert (one.measures, one.interval) == (other.measures, other.interval)
    file.write_bytes(file.read_bytes()[:500])
    with pytest.raises(PedlawError, match=r"people\.npz: cannot be read"):
        Reference.load(file)
