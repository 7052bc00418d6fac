from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pedlaw.measure.density import (
    density_and_speed,
    drift_warning,
    edie_cells,
    fundamental_diagram,
    paths_with_density,
    screening_time,
    weidmann_speed,
)
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import independent_walkers


def test_a_marching_lattice_has_its_own_density_and_speed():
    column, row, frame = np.mgrid[-40:10, 0:4, 0:81].reshape(3, -1)
    data = pd.DataFrame(
        {"id": column * 4 + row, "frame": frame, "x": column / 2 + frame / 8, "y": row / 2}
    )
    kinematics = kinematics_of(Trajectories(data=data, fps=10), cutoff=0)
    cells = edie_cells(kinematics, cell=1, seconds=4).query("0 <= x < 4")
    assert density_and_speed(cells) == pytest.approx((4, 1.25))
    assert fundamental_diagram(cells, 0.1).to_numpy().ravel() == pytest.approx([4.05, 1.25, 16])
    assert screening_time(4, 1.25) == pytest.approx(0.4)


def test_weidmann_runs_from_free_walking_to_a_standstill():
    assert weidmann_speed(np.array([0.01, 5.4, 7])) == pytest.approx([1.34, 0, 0])


def test_a_crowd_that_thins_out_is_pointed_out():
    steady = kinematics_of(independent_walkers(), cutoff=0)
    thinning = steady.data.query("frame < 1000 or id % 4 == 0")
    assert drift_warning(steady) is None
    assert "density drifts" in drift_warning(replace(steady, data=thinning))


def standing(frames, x, *, y=0.1, person=None, speed=1.0, fps=10):
    """Rows at the places `x`, each a person of their own unless `person` says otherwise."""
    columns = {"frame": frames, "x": x, "y": y, "vx": speed, "vy": 0.0}
    data = pd.DataFrame({"id": range(len(frames)) if person is None else person, **columns})
    return Trajectories(data=data, fps=fps)


def test_a_box_has_its_corner_its_share_of_time_and_its_mean_speed():
    rows = standing([7, 8, 36, 37], [1.6, 1.9, 1.7, -0.2], y=2.7, speed=[1.0, 2, 6, 5])
    cells = edie_cells(rows, cell=0.5, seconds=3)
    one_row = 0.1 / (0.25 * 3)
    expected = [[0, 1.5, 2.5, 3 * one_row, 3], [3, -0.5, 2.5, one_row, 5]]
    assert cells.to_numpy() == pytest.approx(np.array(expected))
    assert density_and_speed(cells) == pytest.approx((2 * one_row, 14 / 4))


def test_a_box_may_last_less_than_a_second():
    assert edie_cells(standing([0, 4, 5, 12], 0.1), cell=1, seconds=0.5)["t"].tolist() == [
        0,
        0.5,
        1,
    ]


def test_a_density_on_an_edge_goes_to_the_upper_bin():
    cells = pd.DataFrame({"density": [0.29, 0.3, 0.39], "speed": [1, 2, 4]})
    expected = np.array([[0.25, 1, 1], [0.35, 3, 2]])
    assert fundamental_diagram(cells, 0.1).to_numpy() == pytest.approx(expected)


def test_weidmanns_curve_between_its_ends():
    assert weidmann_speed(np.array([1, 2])) == pytest.approx([1.0581, 0.6062], abs=1e-4)


@pytest.mark.parametrize(("fps", "frames"), [(10, [4, 8, 12]), (1, list(range(3, 13)))])
def test_paths_carry_the_density_of_the_floor_over_all_time(fps, frames):
    x = np.where(np.arange(3, 13) < 6, 0.1, np.linspace(0.55, 0.95, 10))
    rows = standing(range(3, 13), x, y=np.linspace(1.1, 1.4, 10), person=1, fps=fps)
    expected = [(3 if frame < 6 else 7) / 10 / 0.25 for frame in frames]
    assert paths_with_density(rows, cell=0.5)["density"].tolist() == pytest.approx(expected)


def in_quarters(people, cells):
    """32 s in which each quarter has so many people, spread over so many cells."""
    counts = np.repeat(people, 80)
    frames = np.repeat(np.arange(320), counts)
    person = np.concatenate([np.arange(count) for count in counts])
    return standing(frames + 1000, person % np.array(cells)[frames // 80] + 0.5, person=person)


@pytest.mark.parametrize(
    ("people", "cells", "words"),
    [
        ([3, 6, 3, 6], [3, 3, 3, 3], None),
        ([3, 3, 3, 7], [3, 3, 3, 7], "the number of people in view ranges from 3 to 7 between"),
        ([7, 3, 3, 3], [7, 3, 3, 3], "the number of people in view ranges from 3 to 7 between"),
        ([6, 6, 6, 6], [6, 6, 2, 6], "the density ranges from 1 to 3 per m²"),
        ([6, 6, 6, 6], [6, 6, 6, 2], "the density ranges from 1 to 3 per m²"),
    ],
)
@pytest.mark.parametrize("rows_enough", [300_000, 1000])
def test_drift_is_over_twofold_between_quarters(monkeypatch, people, cells, words, rows_enough):
    monkeypatch.setattr("pedlaw.measure.density.ROWS_ENOUGH", rows_enough)
    warning = drift_warning(in_quarters(people, cells))
    assert warning is None if words is None else words in warning


def test_an_empty_or_brief_recording_does_not_drift():
    assert drift_warning(standing([], [])) is None
    assert drift_warning(standing(range(8), 0.5)) is None


def test_density_is_a_mean_over_each_quarter_and_over_whole_boxes_only():
    rows = in_quarters([6] * 4, [6] * 4)
    # Half of the first quarter at 3 per m² and half at 1 make 1.5 over its occupied boxes.
    brief = rows.data["x"].where(rows.data["frame"] >= 1040, rows.data["id"] % 2 + 0.5)
    assert drift_warning(replace(rows, data=rows.data.assign(x=brief))) is None
    # The last quarter of these 12.1 s has no whole box, and a tenth of a second is no sparse one.
    assert drift_warning(replace(rows, data=rows.data.query("frame <= 1120"))) is None
