"""What only a study that Snakemake has run from end to end can show. See also tests/contracts."""

import re

import pandas as pd
import pytest

import pedlaw

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("finished")]


@pytest.fixture
def results(finished):
    return finished.folder / "results"


def test_the_numbers_of_every_stage_arrive(finished):
    numbers = finished.numbers()
    assert all(isinstance(value, int | float | str | None) for value in numbers.values())
    assert (numbers["outdoor.pedestrians"], numbers["bottleneck.pedestrians"]) == (300, 150)
    assert numbers["published.outdoor.exponent"] == pytest.approx(2, abs=0.15)
    assert numbers["published.bottleneck.exponent"] == pytest.approx(3, abs=0.3)
    assert {"matched.outdoor.exponent", "sim.moussaid.hallway.exponent"} < numbers.keys()
    # The street was made by the power law.
    assert numbers["replay.powerlaw.outdoor.distance"] < numbers["replay.helbing.outdoor.distance"]


def test_analyze_gives_the_workflows_exponent(finished):
    alone = pedlaw.analyze(finished.folder / "mirror/door.txt", scrambles=4, bin_width=0.01)
    assert alone.exponent is not None
    assert alone.exponent == pytest.approx(finished.numbers()["bottleneck.exponent"], rel=1e-9)


def test_a_users_group_appears_beside_the_papers(finished, results):
    numbers = finished.numbers()
    assert numbers["mine.tau_samples"] > 0
    assert numbers["mine.exponent"] is None
    assert numbers["mine.no_power_law"]
    assert "mine" in set(pd.read_csv(results / "figures/groups.csv")["series"])
    table = pd.read_csv(results / "tables/tableS1.csv")
    assert dict(zip(table["scene"], table["group"], strict=True))["ghosts"] == "mine"


def test_the_report_is_self_contained_and_quotes_this_run(finished, results):
    page = (results / "report.html").read_text(encoding="utf-8")
    assert re.findall(r'(?:src|href)="(?!data:|#)', page) == []
    pictures = [*results.glob("figures/*.png"), *results.glob("animations/*.gif")]
    assert page.count("<figcaption>") == len(pictures) - 1  # corridor_people replaces corridor
    assert f"{finished.numbers()['published.bottleneck.exponent']:.2f} in a bottleneck" in page


def test_snakemakes_own_report(finished, tmp_path):
    finished.run("--report", str(tmp_path / "run.html"))
    assert "scorecard.csv" in (tmp_path / "run.html").read_text(encoding="utf-8")
