"""Runs with no recordings to be had and with one missing, and the run after they arrive."""

import json
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from tests.conftest import ROOT

pytestmark = pytest.mark.slow
on_the_finished_study = pytest.mark.xdist_group("finished")


@on_the_finished_study
def test_the_terminal_ends_on_what_was_left_out(first_runs):
    for output in (first_runs.partial.output, first_runs.partial.again):
        assert "Traceback" not in output
        ending = "\n".join(output.splitlines()[-5:])
        for words in ("partial study", "street.csv", "PEDLAW_DATA"):
            assert words in ending
    assert "Nothing to be done" in first_runs.partial.again
    assert "partial study" not in first_runs.output


@on_the_finished_study
def test_a_whole_run_ends_on_its_exponents_and_its_page(first_runs):
    ending = first_runs.output.splitlines()[-4:]
    exponent = first_runs.project.numbers()["outdoor.exponent"]
    assert any(line.startswith(f"Outdoor: E ∝ 1/τ^{exponent:.2f} (95%") for line in ending)
    assert "Mine: no power law" in ending
    assert ending[-1] == "The page to read is results/report.html"
    assert "Outdoor:" not in first_runs.partial.output


@on_the_finished_study
def test_the_terminal_has_a_line_for_each_job_and_the_log_has_the_rest(first_runs):
    done = re.findall(r"(?m)^\[ *(\d+)/(\d+)\] (\w+)", first_runs.output)
    assert [int(count) for count, _, _ in done] == list(range(1, int(done[0][1]) + 1))
    assert done[-1][2] == "all"
    assert "] parse door\n" in first_runs.output
    assert "jobid" not in first_runs.output
    logs = (first_runs.project.folder / ".snakemake/log").iterdir()
    assert any("wildcards: scene=door" in log.read_text() for log in logs)
    assert "Error in rule download" in first_runs.partial.measurements


@on_the_finished_study
def test_the_page_opens_on_what_was_left_out(first_runs):
    partial, whole = (
        (results / "report.html").read_text(encoding="utf-8")
        for results in (first_runs.partial.results, first_runs.project.folder / "results")
    )
    assert "PEDLAW_DATA" in partial.partition("<h2")[0]
    assert "partial study" not in whole


@on_the_finished_study
def test_claims_that_need_recordings_are_not_tested(first_runs):
    card = pd.read_csv(first_runs.partial.results / "scorecard.csv")
    verdicts = card.groupby("source")["verdict"].agg(set)
    assert verdicts["measured"] == {"not tested"}
    assert verdicts["simulated"] - {"not tested"}
    numbers = json.loads((first_runs.partial.results / "numbers.json").read_bytes())
    assert "sim.powerlaw.hallway.exponent" in numbers
    assert "outdoor.exponent" not in numbers


@on_the_finished_study
def test_a_partial_study_does_not_pass_for_a_whole_one(first_runs):
    assert "street.csv: the server cannot be reached" in first_runs.partial.measurements
    command = [sys.executable, "-m", "tests.regression", first_runs.partial.results]
    regression = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert regression.returncode == 1
    assert "run the whole study first" in regression.stderr


@on_the_finished_study
def test_when_the_recordings_arrive_only_the_rest_is_built(first_runs):
    before, after = first_runs.partial.times, first_runs.project.times()
    rebuilt = {name for name, time in before.items() if after[name] != time}
    assert {"numbers.json", "scorecard.csv", "report.html", "figures/fig4.png"} <= rebuilt
    # What gathers the recordings is built again, but nothing simulated, and no user's recording.
    kept = re.compile(r"simulat|animations|calibration|fig3|ghosts|mine\.")
    assert len(list(filter(kept.search, before))) > 50
    assert not list(filter(kept.search, rebuilt))
    assert "figures/fig2.png" in after.keys() - before.keys()
    assert after["fits/outdoor.json"] == first_runs.but_one.times["fits/outdoor.json"]


@on_the_finished_study
def test_one_missing_recording_costs_only_what_needs_it(first_runs):
    run, whole = first_runs.but_one, first_runs.project.numbers()
    assert "Left out: the recordings door; the groups bottleneck." in run.output
    assert run.numbers.pop("study.missing_files") == "door.txt"
    assert "study.missing_files" not in whole
    for key in ("outdoor.exponent", "published.bottleneck.exponent", "scene.street.anticipation"):
        assert run.numbers[key] == whole[key]
    assert not [key for key in run.numbers if key.startswith(("bottleneck.", "robust.unseen."))]
    assert {"figures/fig1.png", "figures/sensitivity.png"} <= run.times.keys()
    assert "figures/fig2.png" not in run.times
    page = (run.results / "report.html").read_text(encoding="utf-8")
    assert "door.txt" in page.partition("<h2")[0]
    assert "[left out] for Bottleneck" in " ".join(page.split())


@on_the_finished_study
def test_figure_4_says_which_people_are_stored(first_runs):
    def stored(results):
        names = pd.read_csv(results / "figures/fig4.csv")["series"].unique()
        return [name for name in names if "stored" in name]

    assert len(stored(first_runs.partial.results)) == 2
    assert stored(first_runs.but_one.results) == ["people, Bottleneck (stored)"]
    assert stored(first_runs.project.folder / "results") == []


@pytest.mark.parametrize("folder", ["mirror", "results/raw"])
def test_a_wrong_checksum_is_an_error(folder, fresh):
    file = fresh.folder / folder / "door.txt"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("edited")
    output = fresh.run("--cores", "1", succeeds=False)
    assert re.search(rf"{folder}/door\.txt: .* copy has the wrong SHA-256", output)
    assert "Traceback" not in output
    assert file.read_text() == "edited"


def test_a_fetched_file_is_never_removed_or_fetched_again(fresh):
    fresh.run("--cores", "2", "download_paper")
    fetched = fresh.times()
    assert "raw/door.txt" in fetched
    shutil.rmtree(fresh.folder / "mirror")
    with (fresh.folder / "workflow/pedlaw/pipeline/download.py").open("a") as module:
        module.write("# edited\n")
    assert "partial study" not in fresh.run("--cores", "2", "--forceall", "download_paper")
    assert fresh.times() == fetched
