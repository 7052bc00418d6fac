"""What only a study that has been built from end to end can show. See also tests/contracts."""

import re

import pandas as pd
import pytest

import pedlaw


def test_the_numbers_of_every_stage_arrive(study):
    numbers = study.read("results/numbers.json")
    assert all(isinstance(value, int | float | str | None) for value in numbers.values())
    assert (numbers["outdoor.pedestrians"], numbers["bottleneck.pedestrians"]) == (300, 150)
    assert numbers["published.outdoor.exponent"] == pytest.approx(2, abs=0.15)
    assert numbers["published.bottleneck.exponent"] == pytest.approx(3, abs=0.3)
    assert {"matched.outdoor.exponent", "sim.moussaid.hallway.exponent"} < numbers.keys()
    # The street was made by the power law.
    assert numbers["replay.powerlaw.outdoor.distance"] < numbers["replay.helbing.outdoor.distance"]


def test_analyze_gives_the_workflows_exponent(measured):
    alone = pedlaw.analyze(measured.folder / "mirror/door.txt", scrambles=4, bin_width=0.01)
    assert alone.exponent is not None
    assert alone.exponent == pytest.approx(measured.numbers()["bottleneck.exponent"], rel=1e-9)


def test_a_users_group_appears_beside_the_papers(measured):
    numbers, results = measured.numbers(), measured.folder / "results"
    assert numbers["mine.tau_samples"] > 0
    assert numbers["mine.exponent"] is None
    assert numbers["mine.no_power_law"]
    assert "mine" in set(pd.read_csv(results / "figures/groups.csv")["series"])
    table = pd.read_csv(results / "tables/tableS1.csv")
    assert dict(zip(table["scene"], table["group"], strict=True))["ghosts"] == "mine"


def test_the_run_ends_on_its_exponents(first_run, measured):
    outdoor, _, mine = first_run.splitlines()[-3:]
    assert outdoor.startswith(f"Outdoor: E ∝ 1/τ^{measured.numbers()['outdoor.exponent']:.2f} (95%")
    assert mine == "Mine: no power law"
    assert "Warning" not in first_run


@pytest.mark.trial
def test_the_whole_study_ends_on_its_page(whole_run):
    assert whole_run.splitlines()[-1] == "The page to read is results/report.html"


def test_the_terminal_has_a_line_for_each_job_and_the_log_has_the_rest(first_run, measured):
    done = re.findall(r"(?m)^\[ *(\d+)/(\d+)\] (\w+)", first_run)
    assert [int(count) for count, _, _ in done] == list(range(1, int(done[0][1]) + 1))
    assert done[-1][2] == "measurements"
    assert "] parse door\n" in first_run
    assert "jobid" not in first_run
    assert "Select jobs" not in first_run
    logs = (measured.folder / ".snakemake/log").iterdir()
    assert any("wildcards: scene=door" in log.read_text() for log in logs)


@pytest.mark.trial
def test_snakemakes_own_report(finished, tmp_path):
    finished.run("--report", str(tmp_path / "run.html"))
    assert "scorecard.csv" in (tmp_path / "run.html").read_text(encoding="utf-8")
