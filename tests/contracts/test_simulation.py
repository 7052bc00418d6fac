"""The contracts of workflow/scripts/simulation."""

import json

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import pedlaw
from pedlaw.crowd.models import model_names
from tests.contracts.tables import (
    ENERGY,
    RATIOS,
    assert_energy,
    assert_positions,
    assert_same,
    columns,
    under,
)

PAPER_MODELS = {"powerlaw", "helbing", "moussaid", "least_effort"}
MODELS = PAPER_MODELS | {"headway"}
FREE_SPEED = 1.3  # m/s


def test_simulate(study):
    folder = study.path(study.job("simulation/simulate", batch="powerlaw/hallway").output[0])
    paths = sorted(folder.glob("[!.]*"))  # Snakemake adds a hidden file
    assert [path.name for path in paths] == ["hallway.0.parquet", "hallway.1.parquet"]
    header = json.loads(pq.read_schema(paths[1]).metadata[b"pedlaw"])
    assert (header["format_version"], header["fps"]) == (1, 10)
    first, second = map(pd.read_parquet, paths)
    assert_positions(second)
    assert second["frame"].max() == 80
    assert not first.equals(second)
    assert second.equals(pedlaw.simulate("hallway", seed=1, duration=8).data)
    steps = second.groupby("id")[["x", "y"]].diff()
    assert 10 * np.hypot(steps["x"], steps["y"]).median() == pytest.approx(FREE_SPEED, abs=0.2)


def test_observe(study):
    job = study.job("simulation/observe", batch="powerlaw/hallway")
    observables, energy, courses = (
        study.read(job.output[name]) for name in ("observables", "energy", "courses")
    )
    assert columns(observables) == {"str": "model case name", "int64": "seed", "float64": "value"}
    values = observables.pivot(index="seed", columns="name", values="value")
    assert (
        values[["duration", "remaining", "wall_crossings"]].to_numpy().tolist() == [[8, 300, 0]] * 2
    )
    assert columns(energy) == ENERGY | {"str": "model case", "int64": "seed"}
    assert_energy(energy[energy["seed"] == 1], width=0.05)
    assert columns(courses) == {
        "str": "model case",
        "int64": "seed",
        "object": "observed expected",
        "float64": "per_encounter",
    }
    # The power law steers clear of collisions, and both measures must show it.
    soon = energy[energy["tau"] < 1]
    assert soon["observed"].sum() < soon["null"].sum() / 2
    assert (courses["observed"].map(sum) < courses["expected"].map(sum)).all()


def test_ensembles(study):
    job = study.job("simulation/ensembles", set="paper")
    numbers, energy = study.read(job.output.numbers), study.read(job.output.energy)
    assert columns(energy) == {"str": "model case", "float64": "tau energy sd"}
    assert set(energy["model"]) == PAPER_MODELS
    runs = study.read("results/energy/simulated/helbing/compared.parquet")
    seeds = runs.query("case == 'hallway'").pivot(index="tau", columns="seed", values="energy")
    pooled = energy.query("model == 'helbing' and case == 'hallway'").sort_values("tau")
    assert_same(pooled["energy"], seeds.dropna().mean(axis=1))
    assert_same(pooled["sd"], seeds.dropna().std(axis=1))
    neck = under("sim.powerlaw.bottleneck", numbers)
    assert {"exponent", "exponent_se", "fixed_window.exponent", "anticipation"} < neck.keys()
    assert neck["seeds"] == 2
    assert neck["flow"] == pytest.approx(2.5 * neck["specific_flow"])  # the neck's width in m


def test_diagram(study):
    job = study.job("simulation/diagram")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == {"str": "case", "float64": "density speed sd"}
    assert set(table["case"]) == {"hallway", "bottleneck_100cm", "evacuation", "crossing"}
    assert table["density"].between(0, 4.7).all()  # bodies of 0.25 m pack no closer
    hallway = table[table["case"] == "hallway"]
    assert hallway["speed"].iloc[0] == pytest.approx(FREE_SPEED, abs=0.25)
    for case in table["case"].unique():
        assert numbers[f"sim.powerlaw.{case}.speed_slope"] < 0
        assert 0 < numbers[f"sim.powerlaw.{case}.weidmann_rms"] < FREE_SPEED


def test_distances(study):
    job = study.job("simulation/distances")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == {"str": "curve class model", "float64": "centre g sd"}
    for model in ("powerlaw", "helbing"):
        rows = table[table["model"] == model]
        assert rows["class"].nunique() == 3
        assert rows["centre"].between(0.4, 8).all()  # bodies are at least 0.5 m wide
        assert rows.loc[rows["centre"] > 4, "g"].median() == pytest.approx(1, abs=0.3)
        assert numbers[f"sim.{model}.hallway.slow_peak"] > 1


def test_corridor(study):
    job = study.job("simulation/corridor")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == {"str": "crowd", "int64": "seed", "float64": "start density speed"}
    assert table.groupby("crowd").size().to_dict() == dict.fromkeys(MODELS, 4)
    assert_same(table["density"], table["start"], rtol=0.25)
    for model, runs in table[table["start"] == 0.5].groupby("crowd"):
        held_up = 0.15 if model == "headway" else 0  # m/s; it follows the slowest walkers
        assert runs["speed"].mean() == pytest.approx(FREE_SPEED - held_up, abs=0.15)
        assert numbers[f"corridor.{model}.sparsest_speed"] == pytest.approx(runs["speed"].mean())


def test_time_steps(study):
    job = study.job("simulation/time_steps")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == {"float64": "time_step seed flow capped_share"}
    assert table.groupby("time_step").size().to_dict() == {0.0025: 2, 0.005: 2}
    assert table["capped_share"].between(0, 1).all()
    pooled = study.read("results/fits/simulated/paper.json")
    for step, case in (("default", "bottleneck"), ("shortest", "bottleneck_half_step")):
        assert_same(numbers[f"time_step.{step}_flow"], pooled[f"sim.powerlaw.{case}.flow"])


def test_simulated_ratios(study):
    job = study.job("simulation/simulated_ratios")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == RATIOS
    assert set(table["crowd"]) == {f"sim.{model}.hallway" for model in MODELS}
    assert_same(table["ratio"], table["observed"] / table["expected"])
    # A force of distance alone cannot see a collision coming.
    law, force = (under(f"sim.{model}.hallway", numbers) for model in ("powerlaw", "helbing"))
    assert law["anticipation_by_horizon.1"] < 0.7 < force["anticipation_by_horizon.1"]
    assert 0 < law["edie_density"] < numbers["sim.powerlaw.bottleneck.edie_density"] < 4.7


def test_standard_cases(study):
    runs = study.read(study.job("simulation/standard_cases").output[0]).set_index("model")
    assert list(runs) == ["case", "seed", "variant", "measure", "remaining", "warnings"]
    # 40 m at 1.33 m/s, or 1 m/s in the control, and up to 0.54 s to gather speed.
    assert runs["measure"].drop("control").between(40 / 1.33, 40 / 1.33 + 0.6).all()
    assert runs["measure"]["control"] == pytest.approx(40.5, abs=0.1)


def test_verification(study):
    job = study.job("simulation/verification")
    table = study.read(job.output.table)
    assert list(table) == ["case", "model", "value", "passed"]
    assert table["model"].tolist() == model_names()
    assert table["passed"].tolist() == [True] * len(table)
    page = study.path(job.output.page).read_text("utf-8")
    assert "fails, as it must" in page
    assert "second hand" in page
    assert "pedlaw study verification --config" in page


def test_floor(study):
    job = study.job("simulation/floor")
    assert list(job.input.scenario) == ["my room.yaml"]
    found = study.read("results/floors/my_room/summary.json")
    assert (found["exits"], found["jammed"], len(found["runs"])) == ([1], 0, 2)
    # 4 m at 1 m/s, and the relaxation time that starting from rest costs.
    assert found["evacuation_time"] == pytest.approx(4.54, abs=0.05)
    assert "Evacuation time: 4.5" in study.path(job.output.page).read_text(encoding="utf-8")
