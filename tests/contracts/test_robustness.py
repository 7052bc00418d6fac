"""The contracts of workflow/scripts/robustness."""

import numpy as np
import pytest

import pedlaw
from pedlaw.measure.anticipation import anticipation_of
from tests.contracts.tables import assert_same, columns, under


def test_bootstrap_coverage(study):
    job = study.job("robustness/bootstrap_coverage", model="powerlaw", scenario="crossing")
    numbers = under("robust.calibration.powerlaw.crossing", study.read(job.output[0]))
    assert {"exponent_sd", "bootstrap_se", "ratio", "robust_ratio", "coverage"} < numbers.keys()
    assert all(isinstance(value, int | float | None) for value in numbers.values())
    assert numbers["fitted"] <= numbers["runs"] == 3
    # Two of the runs are stored, and the third is simulated for this job.
    runs = (pedlaw.simulate("crossing", seed=seed, duration=8) for seed in range(3))
    ratios = [anticipation_of([run]).ratio for run in runs]
    assert_same(numbers["anticipation_sd"], np.std(ratios, ddof=1))
    assert min(ratios) < numbers["anticipation"] < max(ratios)


def test_block_trials(study):
    table = study.read(study.job("robustness/block_trials").output[0])
    assert columns(table) == {
        "str": "crowd",
        "int64": "run",
        "bool": "steady",
        "float64": "block_seconds exponent exponent_local",
    }
    assert table[["run", "block_seconds"]].to_numpy().tolist() == [[0, 1], [0, 30], [1, 1], [1, 30]]
    # These runs of 8 s are still filling, and hold no two blocks of 30 s.
    assert not table["steady"].any()
    assert table.query("block_seconds == 30")["exponent_local"].isna().all()


def test_block_bias(study, tmp_path):
    name = "results/robustness/block_bias.json"
    job = study.job("robustness/block_bias")
    assert study.read(name)["robust.block_bias.chosen_seconds"] is None
    trials = study.read(job.input[0]).assign(steady=True, exponent=1.0, exponent_local=[1.5, 1] * 2)
    numbers = study.with_table(job.input[0], trials, tmp_path / "steady").read(name)
    assert numbers["robust.block_bias.chosen_seconds"] == 30
    assert numbers["robust.block_bias.1.moussaid.crossing_streams"] == 0.5


def test_camera_trials(study):
    table = study.read(study.job("robustness/camera_trials").output[0])
    assert list(table["trial"]) == ["whole", "5 cm at 10 fps"]
    assert list(table["noise"]) == pytest.approx([0, 0.05], abs=0.01)
    assert list(table["noise_status"]) == ["measured", "unknown"]


def test_camera_errors(study):
    job = study.job("robustness/camera_errors")
    numbers = under("robust.camera.with_controls", study.read(job.output.numbers))
    assert (numbers["clean"], numbers["trials"], numbers["firm"]) == (1, 1, 0)
    assert list(study.read(job.output.table)["law"]) == ["undecided"] * 2


def test_strangers(study):
    numbers = study.read(study.job("robustness/strangers").output[0])
    assert {key.rpartition(".")[0] for key in numbers} == {"mine.strangers"}
    assert numbers["mine.strangers.exponent"] is None
    everybody = study.read("results/fits/mine.json")["tau_samples"]
    assert 0.98 * everybody < numbers["mine.strangers.tau_samples"] <= everybody


def test_crowds(study):
    job = study.job("robustness/crowds")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert columns(table) == {
        "str": "scene no_power_law exponent_local_reason",
        "bool": "in_paper steady",
        "int64": "tau_samples drifts",
        "float64": "window_low window_high exponent r_squared level dropped_share "
        "bootstrap_low bootstrap_high bin_width screening_time "
        "exponent_local exponent_local_low exponent_local_high",
    }
    rows = table.set_index("scene")
    assert set(rows.index[rows["in_paper"]]) == {"street", "door"}
    assert set(rows.index[rows["exponent"].isna()]) == {"ghosts", "queue"}
    assert (numbers["robust.unseen.scenes"], numbers["robust.unseen.fitted"]) == (2, 0)
    assert (numbers["scene.ghosts.steady"], numbers["scene.door.steady"]) == (True, False)
    local = [numbers[f"scene.door.exponent_local{end}"] for end in ("_low", "", "_high")]
    assert local == sorted(local)
    assert local[1] != numbers["scene.door.exponent"]
    assert numbers["robust.unseen.local.fitted"] == 0
    # A group of one recording is that recording.
    group, door = study.read("results/fits/bottleneck.json"), under("scene.door", numbers)
    for name in ("exponent", "window_high", "bootstrap.low"):
        assert_same(door[name.replace(".", "_")], group[name])


def test_estimators(study):
    numbers = study.read(study.job("robustness/estimators", group="bottleneck").output[0])
    assert all(isinstance(value, int | float | None) for value in numbers.values())
    drawn = under("published.bottleneck.likelihood.power", numbers)
    assert drawn == pytest.approx({"level": 0, "k": 1, "exponent": 3}, abs=0.2)
    own = under("bottleneck", numbers)
    assert own["held_out.folds_used"] == 5
    assert own["likelihood.power.exponent"] < 2  # from the door, and not from those samples
    assert abs(own["synthetic.2.bisquare_bias"]) < 0.5


def test_no_law_is_estimated_for_people_who_ignore_each_other(study):
    numbers = study.read(study.job("robustness/estimators", group="mine").output[0])
    assert numbers["mine.likelihood.power.exponent"] is None
    assert numbers["mine.held_out.folds_used"] == 0


def test_matched_null(study):
    job = study.job("robustness/matched_null", group="bottleneck")
    numbers = under("matched.bottleneck", study.read(job.output[0]))
    distances = under("ks_by_block", numbers)
    assert distances.keys() == {"5", "10", "whole"}  # s
    assert 0 < numbers["ks_null"] == min(distances.values()) < max(distances.values()) < 1
    # The whole scene is nearest here, so this must be the study's own measurement again.
    assert numbers["block_seconds"] is None
    fit = study.read("results/fits/bottleneck.json")
    assert_same(numbers["exponent"], fit["paper_window.exponent"])
    for name in ("exponent", "bootstrap.low"):
        assert_same(numbers[f"own_window.{name}"], fit[name])


def test_models_against_people(study):
    numbers = study.read(study.job("robustness/models_against_people").output[0])
    door = study.read("results/trajectories/door.parquet")
    passing = np.sort(door[door["x"] > 2].groupby("id")["frame"].min())[30:120] / 10  # s
    flow = (len(passing) - 1) / np.ptp(passing)
    assert under("scene.door", numbers) == pytest.approx(
        {"flow": flow, "specific_flow": flow / 2.5}, rel=0.02
    )
    # The power law made the street, and the distance force the door.
    for case, maker, other in (
        ("hallway", "powerlaw", "helbing"),
        ("bottleneck", "helbing", "powerlaw"),
    ):
        near, far = (numbers[f"sim.{model}.{case}.g_distance"] for model in (maker, other))
        assert 0 < near < far


def test_sensitivity(study):
    job = study.job("robustness/sensitivity", group="bottleneck")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert " ".join(table) == "choice value exponent window_low window_high no_power_law group"
    assert columns(table)["float64"] == "exponent window_low window_high"
    assert table["exponent"].isna().equals(table["no_power_law"].notna())
    exponents = table.set_index(["choice", "value"])["exponent"]
    fit = study.read("results/fits/bottleneck.json")
    assert_same(exponents["as written", ""], fit["exponent"])
    assert_same(exponents["null", "4 scrambles"], fit["exponent"])
    assert_same(exponents["window", "the paper's"], fit["paper_window.exponent"])
    for changed in (("disc radius", "0.2 m"), ("difference", "central"), ("filter cutoff", "1 Hz")):
        assert abs(exponents[changed] - fit["exponent"]) > 1e-6
    summary = under("bottleneck.sensitivity", numbers)
    assert (summary["variants"], summary["highest"]) == (len(table), exponents.max())


def test_sway(study):
    numbers = study.read(study.job("robustness/sway").output[0])
    still = study.read("results/fits/simulated/paper.json")
    for crowd in ("powerlaw.hallway", "powerlaw.bottleneck", "helbing.bottleneck"):
        found = under(f"sim.{crowd}.sway", numbers)
        assert isinstance(found["exponent"], float) != isinstance(found["no_power_law"], str)
        # A few centimetres of sway move the ratio, but not out of its interval.
        without = still[f"sim.{crowd}.anticipation"]
        assert found["anticipation"] != without
        assert found["anticipation_low"] < without < found["anticipation_high"]


def test_verdict_trials(study):
    table = study.read(study.job("robustness/verdict_trials", scene="street").output[0])
    assert columns(table) == {
        "str": "scene trial drift_status level_status noise_status frame_rate_status",
        "int64": "copy",
        "bool": "steady",
        "float64": "level noise local_low local_high exponent low high samples close_calls "
        "close_calls_low close_calls_high "
        "drift_exponent level_exponent noise_exponent frame_rate_exponent "
        "anticipation anticipation_low anticipation_high anticipation_observed "
        "anticipation_expected",
    }
    assert list(table["trial"]) == ["whole", "5 fps", "1/2 of the time", "1/2 of the time"]
    whole, thinned, *halves = table["samples"]
    assert thinned == pytest.approx(whole / 2, rel=0.15)
    assert sum(halves) == pytest.approx(whole, rel=0.05)
    ratio = study.read("results/anticipation/grouped.json")["scene.street.anticipation"]
    assert_same(table["anticipation"][0], ratio)


def test_verdict_errors(study):
    job = study.job("robustness/verdict_errors")
    table = study.read(job.output.table)
    assert columns(table)["bool"] == "steady held_out"
    assert columns(table)["str"].endswith(
        "whole_law leaning_law anticipates whole_anticipates leaning_anticipates"
    )
    assert set(table.loc[table["held_out"], "scene"]) == {"again"}
    whole = table[table["trial"] == "whole"].set_index("scene")
    assert whole.loc[["street", "ghosts"], "anticipates"].tolist() == ["yes", "no"]
    assert whole.loc["ghosts", "law"] == "absent"
    counted = under("robust.verdicts.held_out.anticipates", study.read(job.output.numbers))
    less = table[table["held_out"] & (table["trial"] != "whole")]
    assert (counted["trials"], counted["errors"]) == (len(less), 0)
    assert counted["firm"] == (less["anticipates"] != "undecided").sum() > 0
