"""The contracts of workflow/scripts/figures: each draws the numbers of the files that it reads."""

import shutil
from functools import partial

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from pedlaw.plots import style
from pedlaw.plots.analysis import REFERENCE_CURVES
from tests.contracts.study import run_script
from tests.contracts.tables import assert_same, columns, under
from tests.workflow.jobs import plan


@pytest.fixture(autouse=True)
def _drafts(monkeypatch):
    """Fewer pixels and no TrueType fonts, which take much of a figure's time to save."""
    monkeypatch.setitem(style.STYLE, "savefig.dpi", 72)
    monkeypatch.setattr(style, "save_figure", partial(style.save_figure, truetype=False))


def plotted(study, outputs):
    """The table of a figure's numbers, once its picture has been seen to hold something."""
    png, pdf, table = outputs
    with Image.open(study.path(png)) as picture:
        assert np.asarray(picture.convert("L")).std() > 10
    assert study.path(pdf).read_bytes().startswith(b"%PDF")
    return study.read(table)


def long_form(*more):
    return {"str": "panel series", "float64": " ".join(["x y", *more])}


def points(table, panel, series=None):
    chosen = (table["panel"] == panel) & ((table["series"] == series) if series else True)
    return table.loc[chosen, ["x", "y"]]


def assert_curve(found, curves, name):
    assert_same(found, curves.loc[curves["curve"] == name, ["centre", "g"]])


def assert_on(found, table, column):
    """The points are some of the table's, against τ."""
    assert_same(found["y"], table.set_index(table["tau"].round(6))[column][found["x"].round(6)])


def simulated(study, model, case):
    energy = study.read("results/fits/simulated/paper.parquet")
    return energy[(energy["model"] == model) & (energy["case"] == case)]


def test_fig1(study):
    table = plotted(study, study.job("figures/fig1").output)
    assert columns(table) == long_form("time ax ay")
    paths = study.read("results/examples/paths.parquet").sort_values(["id", "time"])
    assert_same(points(table, "a"), paths.loc[paths["example"] == "head_on", ["x", "y"]])
    curves = study.read("results/energy/outdoor.curves.parquet")
    assert_curve(points(table, "c"), curves, "r_by_v")
    assert_curve(points(table, "d"), curves, "tau_by_v")


@pytest.mark.parametrize(("rule", "fits"), [("fig2", "fits"), ("fig2_published", "fits/published")])
def test_fig2(study, rule, fits):
    table = plotted(study, study.job("figures/fig2", rule=rule).output)
    assert columns(table) == long_form("low high")
    for group in ("outdoor", "bottleneck"):
        name = group.capitalize()
        fitted = study.read(f"results/{fits}/{group}.parquet").dropna().query("energy > 0")
        assert_same(points(table, "b", name), fitted[["tau", "energy"]])
        slope, _ = np.polyfit(*np.log(points(table, "b", f"{name} fit").to_numpy().T), 1)
        assert_same(-slope, study.read(f"results/{fits}/{group}.json")["exponent"], rtol=1e-4)


def test_fig3(study):
    table = plotted(study, study.job("figures/fig3").output)
    assert columns(table.astype({"time": float})) == {
        "str": "group panel scenario",
        "int64": "id",
        "float64": "time radius x y vx vy",
    }
    assert table["scenario"].nunique() == 5
    for name, still in table.groupby("scenario"):
        run = pd.read_parquet(
            study.path(f"results/simulations/powerlaw/{name}") / f"{name}.0.parquet"
        )
        frame = run[run["frame"] == round(10 * still["time"].iloc[0])].set_index("id")
        assert_same(still[["x", "y"]], frame.loc[still["id"], ["x", "y"]], rtol=1e-4)


def test_fig4(study):
    table = plotted(study, study.job("figures/fig4").output)
    assert columns(table) == long_form("sd scaled_sd")
    for panel, model in (("main", "powerlaw"), ("inset", "helbing")):
        assert_on(points(table, panel, "hallway"), simulated(study, model, "hallway"), "energy")


def test_the_people_of_fig4_are_this_runs(study):
    table = plotted(study, study.job("figures/fig4").output)
    for group in ("outdoor", "bottleneck"):
        fitted = study.read(f"results/fits/{group}.parquet").dropna().query("energy > 0")
        assert_same(points(table, "b", f"people, {group.capitalize()}"), fitted[["tau", "energy"]])
    assert not table["series"].str.contains("stored").any()


def test_without_recordings_fig4_says_that_its_people_are_stored(study, tmp_path):
    study.path("results/fits/simulated/paper.json")
    recordings = shutil.ignore_patterns("mirror", "raw")
    folder = shutil.copytree(study.folder, tmp_path / "bare", symlinks=True, ignore=recordings)
    (folder / "results/figures/fig4.csv").unlink(missing_ok=True)
    job = plan(folder, "results/figures/fig4.csv")[-1]
    run_script(job, folder)
    table = pd.read_csv(folder / "results/figures/fig4.csv")
    for group, rows in pd.read_csv(REFERENCE_CURVES).groupby("group"):
        drawn = points(table, "b", f"people, {group.capitalize()} (stored)")
        assert_same(drawn, rows[["tau", "energy"]])


def test_fig_groups(study):
    table = plotted(study, study.job("figures/fig_groups").output)
    assert columns(table) == long_form("low high")
    for group in ("outdoor", "bottleneck", "mine"):
        energy = study.read(f"results/energy/{group}.parquet")
        assert_same(points(table, "a", group), energy[["tau", "g"]])
    assert points(table, "b", "mine fit").empty  # it has no power law


def test_fig_s1(study):
    table = plotted(study, study.job("figures/fig_s1").output)
    assert columns(table) == long_form("density")
    for panel, scene in (("A", "street"), ("B", "door")):
        size = np.ptp(study.read(f"results/kinematics/{scene}.parquet")[["x", "y"]].to_numpy(), 0)
        assert_same(2 * points(table, panel, scene).max(), size, rtol=0.05)  # in m, and centred
    density = table.groupby("series")["density"].median()
    assert 0 < density["street"] < density["door"] < 4.7  # 1/m²


def test_fig_s2(study):
    table = plotted(study, study.job("figures/fig_s2").output)
    assert columns(table) == long_form()
    curves = study.read("results/energy/outdoor.curves.parquet")
    assert_curve(points(table, "A"), curves, "r_ahead_by_v")


def test_fig_s3(study):
    table = plotted(study, study.job("figures/fig_s3").output)
    assert columns(table) == long_form()
    curves = {
        g: study.read(f"results/energy/{g}.curves.parquet") for g in ("outdoor", "bottleneck")
    }
    assert_curve(points(table, "A"), curves["outdoor"], "tau_by_theta")
    for group, own in curves.items():
        assert_curve(points(table, "B", group), own[own["centre"] < 4], "r_no_tau")


def test_fig_s4(study):
    job = study.job("figures/fig_s4")
    table = plotted(study, job.output)
    assert columns(table) == long_form("sd")
    assert_same(points(table, "A"), study.read(job.input.diagram)[["density", "speed"]])


def test_fig_s5(study):
    job = study.job("figures/fig_s5")
    table, curves = plotted(study, job.output), study.read(job.input[0])
    assert columns(table) == long_form("sd")
    for panel, model in (("A", "powerlaw"), ("B", "helbing")):
        assert_curve(points(table, panel), curves[curves["model"] == model], "r_by_v")


def test_fig_s6(study):
    table = plotted(study, study.job("figures/fig_s6").output)
    assert columns(table) == long_form("sd")
    models = ("helbing", "moussaid", "least_effort", "powerlaw")
    for panel, model in zip("ABCD", models, strict=True):
        for case in ("hallway", "bottleneck"):
            assert_on(points(table, panel, case), simulated(study, model, case), "energy")


def test_animations(study):
    gifs = [study.path(name) for name in study.job("figures/animations").output]
    assert [gif.name for gif in gifs] == ["hallway.gif", "evacuation.gif", "crossing.gif"]
    assert len({gif.read_bytes() for gif in gifs}) == 3
    for gif in gifs:
        with Image.open(gif) as film:
            first = np.asarray(film.convert("L"))
            film.seek(film.n_frames - 1)
            assert film.n_frames > 10
            assert (first != np.asarray(film.convert("L"))).mean() > 0.005  # people have moved


def test_corridor_figures(study):
    job = study.job("figures/corridor_figures")
    for name in ("time_steps", "corridor"):
        table, source = plotted(study, job.output[name]), study.read(job.input[name])
        pd.testing.assert_frame_equal(table, source, check_dtype=False, rtol=1e-4)
        assert len(table) >= 4


def test_corridor_people(study):
    job = study.job("figures/corridor_people")
    table = plotted(study, job.output)
    assert columns(table) == {"str": "crowd", "float64": "start seed density speed"}
    both = pd.concat(map(study.read, [job.input.models, job.input.people]))
    assert "queue.csv" in set(table["crowd"])
    assert_same(table[["density", "speed"]], both[["density", "speed"]])


def test_anticipation_figures(study):
    job = study.job("figures/anticipation_figures")
    density, horizon = (plotted(study, job.output[name]) for name in ("anticipation", "horizon"))
    assert columns(density) == long_form("low high") | {"str": "panel series crowd"}
    assert columns(horizon) == long_form("low high")
    numbers = study.read("results/anticipation/grouped.json")
    street = [numbers[f"scene.street.{name}"] for name in ("edie_density", "anticipation")]
    assert_same(points(density, "a", "street"), [street])
    ratios = study.read("results/anticipation/grouped.parquet").query("crowd == 'outdoor'")
    for panel, varied in (("a", "horizon"), ("c", "span")):
        expected = ratios.loc[ratios["varied"] == varied, ["seconds", "ratio"]]
        assert_same(points(horizon, panel, "outdoor"), expected)


def test_all_ratios(study):
    table = plotted(study, study.job("figures/all_ratios").output)
    assert set(table["crowd"]) == {"street", "door", "ghosts", "queue", "again"}
    numbers = under("scene.street", study.read("results/anticipation/grouped.json"))
    assert numbers["anticipation"] < numbers["anticipation_shifted"]
    # The further recording is the street again.
    for panel, x in (("a", "edie_density"), ("b", "anticipation_shifted")):
        expected = [[numbers[x], numbers["anticipation"]]]
        assert_same(points(table, panel, "two-way corridor"), expected)


def test_replay_figure(study):
    job = study.job("figures/replay_figure")
    table = plotted(study, job.output)
    scores = study.read(job.input.table).query("scene == 'outdoor' and model != 'people'")
    assert columns(table)["str"] == "scene model"
    assert list(table["model"]) == list(scores["model"])
    shown = ["distance", "distance_low", "distance_high", "speed_distance", "g_tau_distance"]
    assert_same(table[shown], scores[shown])


def test_robustness_figures(study):
    rules = ("matched_figure", "method_figures", "crowd_figures")
    jobs = [study.job("figures/robustness_figures", rule=rule) for rule in rules]
    tables = {name: plotted(study, files) for job in jobs for name, files in job.output.items()}
    assert list(tables) == ["matched", "estimators", "sensitivity", "crowds", "models"]
    numbers = study.read("results/numbers.json")
    for table in tables.values():
        assert list(table)[:4] == ["panel", "series", "x", "y"]
        assert table["y"].dtype == float
    matched = tables["matched"].query("series == 'outdoor'").set_index("variant")["y"]
    assert_same(matched["our null, own window"], numbers["outdoor.exponent"])
    bias = points(tables["estimators"], "a", "Outdoor, bisquare")
    assert_same(bias, [[2, numbers["outdoor.synthetic.2.bisquare_bias"]]])
    varied = points(tables["sensitivity"], "b", "bottleneck")["y"]
    assert_same(varied.max(), numbers["bottleneck.sensitivity.highest"])
    alone = tables["crowds"].query("panel == 'a' and scene == 'door'")["y"]
    assert_same(alone, [numbers[f"scene.door.exponent{end}"] for end in ("", "_local")])
    assert_same(points(tables["models"], "a", "people"), [[2.5, numbers["scene.door.flow"]]])
