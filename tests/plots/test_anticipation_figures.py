"""The figures of the ratio plot the numbers given, also where some or all are missing."""

import pandas as pd
import pytest

from pedlaw.measure.settings import AnticipationMethod
from pedlaw.plots.anticipation import density_figure, horizon_figure
from pedlaw.study.anticipation_tables import ratio_table
from tests.synthetic import independent_walkers

NAMES = ("edie_density", "anticipation", "anticipation_low", "anticipation_high")


@pytest.mark.parametrize("values", [(1.5, 0.4, 0.3, 0.5), (1.5, None, None, None)])
def test_the_ratio_against_density(values):
    crowds = ("scene.a", "scene.b", "sim.powerlaw.hallway")
    numbers = {f"{c}.{name}": v for c in crowds for name, v in zip(NAMES, values, strict=True)}
    flows, cases = {"a": "street", "b": None}, [["powerlaw", "hallway"]]
    figure, plotted = density_figure(numbers, flows, cases, threshold=0.7)
    figure.draw_without_rendering()
    assert plotted["series"].tolist() == ["street", "flow not stated", "powerlaw"]
    assert plotted["y"].fillna(-1).tolist() == [values[1] or -1] * 3


@pytest.mark.parametrize("people", [80, 1])
def test_the_ratio_against_horizon_and_span(people):
    scenes = dict.fromkeys(["scene.a", "sim.helbing.hallway"], independent_walkers(people, 30))
    options = {"method": AnticipationMethod(most_scrambles=2), "horizons": [3], "spans": [0.4]}
    tables = [ratio_table(scenes, {"mine": ["scene.a"]}, **options), ratio_table({}, {}, **options)]
    figure, plotted = horizon_figure(pd.concat(tables), horizon=1.5, span=1.2)
    figure.draw_without_rendering()
    assert plotted.groupby(["panel", "series"])["x"].agg(list).to_dict() == {
        ("a", "mine"): [1.5, 3],
        ("a", "scene.a"): [1.5, 3],
        ("b", "helbing"): [1.5, 3],
        ("c", "mine"): [0.4, 1.2],
    }
    assert plotted["y"].notna().all() == (people > 1)
