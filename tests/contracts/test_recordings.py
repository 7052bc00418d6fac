"""The contracts of workflow/scripts/recordings."""

import numpy as np
import pytest

from tests.contracts.study import Study
from tests.contracts.tables import RATIOS, assert_energy, assert_same, columns, under
from tests.workflow.project import QUEUE_INFLOW, QUEUE_SPEED

CLASSES = {
    **{"r": 1, "r_no_tau": 1, "tau_by_theta": 4},
    **dict.fromkeys(["r_by_v", "r_ahead_by_v", "tau_by_v"], 3),
}


def test_published_energy(study):
    job = study.job("recordings/published_energy", group="outdoor")
    energy = study.read(job.output[0])
    assert columns(energy) == {"float64": "tau g energy", "int64": "observed null"}
    assert_energy(energy, width=0.01)
    rows = energy[energy["tau"].between(0.8, 1.2)]
    assert (rows["energy"] * rows["tau"] ** 2).mean() == pytest.approx(1, abs=0.1)  # as drawn


def test_ask_servers(fresh, monkeypatch):
    monkeypatch.delenv("PEDLAW_OFFLINE")
    (fresh.folder / "mirror/door.txt").unlink()
    study = Study(fresh.folder)
    ((file, cause),) = study.read(study.job("recordings/ask_servers").output[0]).items()
    assert (file, cause[:28]) == ("door.txt", "the server cannot be reached")


def test_null_curves(study):
    counts = study.read(study.job("recordings/null_curves", scene="door").output[0])
    assert columns(counts) == {"str": "curve class", "float64": "centre count"}
    assert counts.groupby("curve")["class"].nunique().to_dict() == CLASSES
    # Scrambling keeps the number of people in each frame, and so nearly that of the pairs.
    pairs = len(study.read("results/pairs/door.parquet"))
    assert counts.loc[counts["curve"] == "r", "count"].sum() == pytest.approx(pairs, rel=0.02)
    # It also lets bodies pass through each other, which those of the door never do.
    assert counts.query("curve == 'r' and centre < 0.3")["count"].sum() > 100


def test_curves(study):
    job = study.job("recordings/curves", group="outdoor")
    curves = study.read(job.output.curves)
    assert columns(curves) == {
        "str": "curve class",
        "int64": "observed",
        "float64": "centre null g",
    }
    assert curves.groupby("curve")["class"].nunique().to_dict() == CLASSES
    assert (curves["g"].dropna() > 0).all()
    by_distance, r = curves[curves["curve"] == "r"], study.read("results/pairs/street.parquet")["r"]
    assert_same(by_distance["centre"], np.arange(200) * 0.04 + 0.02)  # m
    assert_same(by_distance["observed"].sum(), (r < 8).sum(), rtol=1e-4)
    assert by_distance.query("centre < 0.4")["observed"].sum() == 0  # bodies are 0.5 m wide
    observed = study.read(job.output.observed)
    assert list(observed) == ["curve", "class", "centre", "count"]
    assert observed.loc[observed["curve"] == "r", "count"].sum() == len(r)
    ghosts = study.read("results/energy/mine.curves.parquet").query("curve == 'r'")
    assert ghosts["g"].median() == pytest.approx(1, abs=0.05)


def test_examples(study):
    job = study.job("recordings/examples")
    paths, numbers = study.read(job.output.paths), study.read(job.output.numbers)
    assert columns(paths) == {"str": "example", "int64": "id", "float64": "time x y ax ay"}
    gaps = {}
    for name, rows in paths.groupby("example"):
        a, b = (path for _, path in rows.groupby("id"))
        assert_same(a["time"], np.arange(41) / 10)  # s
        gaps[name] = np.hypot(*(a[["x", "y"]].to_numpy() - b[["x", "y"]].to_numpy()).T)
    assert gaps["side_by_side"].max() <= 1 < 1.5 < gaps["head_on"][0]  # m
    # The power law pushes those who are about to collide, however near the others are.
    for key in ("relative_acceleration", "median_acceleration"):
        assert numbers[f"example.head_on.{key}"] > numbers[f"example.side_by_side.{key}"]


def test_anticipation(study):
    job = study.job("recordings/anticipation", rule="anticipation")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == RATIOS
    assert_same(table["ratio"], table["observed"] / table["expected"])
    street, ghosts = under("outdoor", numbers), under("mine", numbers)
    assert (street["anticipates"], ghosts["anticipates"]) == (True, False)
    assert street["anticipation_high"] < 0.7 < ghosts["anticipation_low"] < 1
    assert ghosts["anticipation_high"] > 1
    assert numbers["scene.street.anticipation"] == street["anticipation_by_horizon.1.5"]


def test_a_recording_without_encounters_gets_no_verdict_on_anticipation(study):
    job = study.job("recordings/anticipation", rule="single_anticipation")
    numbers = under("scene.queue", study.read(job.output.numbers))
    assert (numbers["anticipation"], numbers["anticipates"]) == (None, None)


def test_table_s1(study):
    table = study.read(study.job("recordings/table_s1").output[0])
    assert columns(table) == {
        "str": "scene group",
        "int64": "pedestrians fps tau_samples overlaps overlapping_pairs",
        "float64": "density_50cm density_100cm speed",
    }
    rows = table.set_index("scene")
    assert rows["group"].to_dict() == {"street": "outdoor", "door": "bottleneck", "ghosts": "mine"}
    assert rows.loc[["street", "door"], "pedestrians"].tolist() == [300, 150]
    assert rows.loc["ghosts", "speed"] == pytest.approx(1.2, abs=0.05)  # drawn from 0.8 to 1.6 m/s
    assert rows.loc["ghosts", "overlaps"] > rows.loc["street", "overlaps"] == 0
    pairs = study.read("results/pairs/door.parquet")
    assert rows.loc["door", "tau_samples"] == pairs["tau"].count()


def test_recorded_corridors(study):
    job = study.job("recordings/recorded_corridors")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == {"float64": "density speed", "str": "crowd"}
    density = QUEUE_INFLOW / QUEUE_SPEED / 1.8  # flow = density × speed × the corridor's width
    assert_same(table[["density", "speed"]], [[density, QUEUE_SPEED]] * len(table), rtol=0.01)
    assert numbers["corridor.people.densest_speed"] == pytest.approx(QUEUE_SPEED)


def test_measurement_numbers(study):
    numbers = study.read(study.job("recordings/measurement_numbers").output[0])
    assert all(isinstance(value, int | float | str | None) for value in numbers.values())
    for dataset in ("outdoor", "bottleneck", "mine", "published/outdoor", "published/bottleneck"):
        fit = study.read(f"results/fits/{dataset}.json")
        assert fit.items() <= under(dataset.replace("/", "."), numbers).items()
    assert (numbers["outdoor.pedestrians"], numbers["bottleneck.pedestrians"]) == (300, 150)
    door = under("bottleneck", numbers)
    assert_same(door["screening_time_100cm"], 1 / (door["speed"] * door["density_100cm"] ** 0.5))
    assert_same(numbers["ratio.window_high"], door["window_high"] / numbers["outdoor.window_high"])
    assert 0.1 < numbers["outdoor.ks_observed"] < 1  # the samples are not the street's
