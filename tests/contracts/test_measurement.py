"""The contracts of workflow/scripts/measurement: the chain from a file to an exponent."""

import json

import numpy as np
import pyarrow.parquet as pq
import pytest

from pedlaw.measure.counts import count_scenes
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import Method
from pedlaw.measure.storage import load_group_counts
from pedlaw.trajectories.table import load
from tests.contracts.study import Study
from tests.contracts.tables import (
    ENERGY,
    POSITIONS,
    assert_energy,
    assert_positions,
    assert_same,
    columns,
)
from tests.workflow.project import QUEUE_SPEED, queue

BLOCKS = {"float64": "rows pairs", "int64": "pool"}


def test_download(fresh):
    study = Study(fresh.folder)
    job = study.job("measurement/download")
    assert "results/raw/door.txt" in job.output
    for name in job.output:
        original = study.folder / name.replace("results/raw", "mirror")
        assert study.path(name).read_bytes() == original.read_bytes()


def test_parse(study):
    path = study.path(study.job("measurement/parse", scene="queue").output[0])
    header = json.loads(pq.read_schema(path).metadata[b"pedlaw"])
    assert (header["format_version"], header["fps"]) == (1, 10)
    assert_positions(study.read(path))
    assert_same(study.read(path), queue().data)
    assert_positions(study.read("results/trajectories/door.parquet"))


def test_kinematics(study):
    data = study.read(study.job("measurement/kinematics", scene="queue").output[0])
    assert columns(data) == POSITIONS | {"float64": "x y vx vy"}
    assert len(data) == len(queue().data) - queue().pedestrians  # a first row has no velocity
    assert data[["vx", "vy"]].median().tolist() == pytest.approx([0, QUEUE_SPEED], abs=1e-6)
    street = study.read("results/kinematics/street.parquet")
    assert np.hypot(street["vx"], street["vy"]).median() == pytest.approx(1.3, abs=0.2)  # m/s


def test_pairs(study):
    job = study.job("measurement/pairs", scene="door")
    pairs, data = study.read(job.output[0]), study.read(job.input[0])
    assert columns(pairs) == {
        "int64": "frame id_a id_b",
        "float32": "r v theta_a theta_b",
        "float64": "tau",
    }
    people = data.groupby("frame").size()
    assert len(pairs) == (people * (people - 1) // 2).sum()
    assert pairs["theta_a"].dropna().between(0, np.float32(np.pi)).all()
    meeting, rows = pairs.dropna(subset="tau"), data.set_index(["frame", "id"])
    assert (meeting["v"] > 0).all()
    # After τ seconds at their present velocities, two discs of 0.1 m touch.
    a, b = (rows.loc[zip(meeting["frame"], meeting[f"id_{k}"], strict=True)] for k in "ab")
    x, y, vx, vy = (a.to_numpy() - b.to_numpy()).T
    assert_same(meeting["r"], np.hypot(x, y))
    gap = np.hypot(x + vx * meeting["tau"], y + vy * meeting["tau"])
    assert_same(gap, np.full(len(gap), 0.2), rtol=1e-4)


def test_null(study):
    job = study.job("measurement/null", scene="door")
    read_by_rules = {name for other in study.jobs for name in other.input}
    assert {job.output.counts, job.output.samples} <= read_by_rules
    blocks, samples = study.read(job.output.counts), study.read(job.output.samples)
    assert columns(blocks) == BLOCKS | {"int64": "pool first_frames", "object": "null"}
    assert columns(samples) == {"object": "row_a row_b tau"}
    people = study.read(job.input[0]).groupby("frame").size()
    assert blocks["rows"].sum() == people.sum()
    assert blocks["pairs"].sum() == (people * (people - 1) // 2).sum()
    scrambles = samples["tau"]
    assert len({len(taus) for taus in scrambles}) == 4
    edges = np.arange(802) / 100 - 0.005  # s
    null = np.mean([np.histogram(taus, edges)[0] for taus in scrambles], axis=0)
    assert_same(blocks["null"].sum(), null)
    assert_same(study.read(job.output.tau)[["tau", "null"]], np.c_[edges[1:] - 0.005, null])


def test_the_null_and_the_pairs_are_what_one_count_of_the_scene_gives(study):
    job = study.job("measurement/null", scene="door")
    [stored] = load_group_counts(study.path("results/energy/bottleneck.counts.parquet"))
    frames = Frames.of(load(study.path(job.input[0])))
    [counted] = count_scenes([frames], Method(**job.params.counting))
    for name in ("observed", "null", "samples", "null_samples", "rows", "pairs", "pool"):
        assert_same(getattr(stored, name), getattr(counted, name))


def test_energy(study):
    job = study.job("measurement/energy", group="bottleneck")
    energy = study.read(job.output.energy)
    assert columns(energy) == ENERGY
    assert_energy(energy, width=0.01)
    assert energy["energy"].isna().any()
    assert_same(energy["g"].dropna(), (energy["observed"] / energy["null"])[energy["g"].notna()])
    taus = study.read("results/pairs/door.parquet")["tau"].dropna()
    assert_same(energy["observed"], np.histogram(taus, np.arange(802) / 100 - 0.005)[0])
    assert_same(energy["null"], study.read("results/null/door.counts.parquet")["null"].sum())
    assert columns(study.read(job.output.counts)) == BLOCKS | {"object": "observed null"}
    [counts] = load_group_counts(study.path(job.output.counts))
    assert_same(counts.observed.sum(axis=0), energy["observed"])


def test_people_who_ignore_each_other_have_no_energy(study):
    energy = study.read(study.job("measurement/energy", group="mine").output.energy)
    assert energy["observed"].sum() / energy["null"].sum() == pytest.approx(1, abs=0.1)
    numbers = study.read("results/fits/mine.json")
    assert numbers["tau_samples"] > 0
    assert numbers["exponent"] is None
    assert numbers["no_power_law"]


@pytest.mark.parametrize(
    ("group", "truth", "within"), [("outdoor", 2, 0.15), ("bottleneck", 3, 0.3)]
)
def test_fit_finds_the_exponent_that_samples_were_drawn_with(study, group, truth, within):
    job = study.job("measurement/fit", dataset=f"published/{group}")
    assert study.read(job.output.numbers)["exponent"] == pytest.approx(truth, abs=within)


def test_fit(study):
    job = study.job("measurement/fit", dataset="bottleneck")
    numbers, curve = study.read(job.output.numbers), study.read(job.output.curve)
    assert columns(curve) == {"float64": "tau energy fit fit_low fit_high"}
    fitted = curve.dropna(subset="fit")
    assert fitted["tau"].iloc[[0, -1]].tolist() == [numbers["window_low"], numbers["window_high"]]
    assert_same(fitted["fit"], fitted["tau"] ** -numbers["exponent"])  # in units of E(1 s)
    assert numbers["bootstrap.low"] < numbers["exponent"] < numbers["bootstrap.high"]


def test_changing_the_table_of_pairs_changes_the_exponent(study, tmp_path):
    name, fit = "results/pairs/door.parquet", "results/fits/bottleneck.json"
    pairs, before = study.read(name), study.read(fit)
    assert study.with_table(name, pairs, tmp_path / "same").read(fit) == before
    # Keeping a pair with the chance exp(−1/τ³) adds 1/τ³ to the energy, which makes it steeper.
    kept = np.random.default_rng(0).random(len(pairs)) < np.exp(-(pairs["tau"] ** -3))
    thinned = pairs.assign(tau=pairs["tau"].where(kept))
    after = study.with_table(name, thinned, tmp_path / "thinned").read(fit)
    assert after["tau_samples"] == kept.sum() < before["tau_samples"]
    assert after["exponent"] != before["exponent"]
    assert after["paper_window.exponent"] > before["paper_window.exponent"] + 0.1
