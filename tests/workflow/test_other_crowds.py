"""What the target `other_crowds` adds to a study, and when."""

import pandas as pd
import pytest

from pedlaw.pipeline.freshness import OTHER_CROWDS, digest_file
from tests.workflow.jobs import plan

pytestmark = pytest.mark.slow


def jobs_of(folder, *targets, **config):
    return {job.rule: job for job in plan(folder, *targets, config=config)}


def test_the_default_study_minds_none_of_its_files(real_study):
    (real_study / "mirror/lyon/Topview_2D.txt").write_text("spoilt")
    (real_study / "mirror/corner/corner.txt").unlink()
    jobs = plan(real_study)
    assert not [job for job in jobs if "source" in job.rule or "lyon" in str(job.output)]
    assert next(job for job in jobs if job.rule == "page").params.left_out == []


@pytest.mark.trial
def test_the_scorecard_takes_its_numbers_only_if_they_are_asked_for_or_current(fresh):
    jobs = jobs_of(fresh.folder, "all", "other_crowds")
    assert OTHER_CROWDS in jobs["scorecard"].input
    (fresh.folder / OTHER_CROWDS).parent.mkdir(parents=True)
    (fresh.folder / OTHER_CROWDS).write_text("{}")
    (fresh.folder / digest_file(OTHER_CROWDS)).write_text(jobs["pool_sources"].params.digest)
    current, stale = jobs_of(fresh.folder), jobs_of(fresh.folder, other_crowds={"scrambles": 3})
    assert current["page"].params.digest == jobs["page"].params.digest
    for rule in ("scorecard", "page"):
        assert OTHER_CROWDS in current[rule].input
        assert OTHER_CROWDS not in stale[rule].input


@pytest.mark.trial
def test_without_a_file_it_measures_the_rest_and_pools_nothing(fresh):
    (fresh.folder / "mirror/door.txt").unlink()
    output = fresh.run("--cores", "2", "other_crowds")
    assert "no pooled answer, as these sources are left out: door" in output
    table = pd.read_csv(fresh.folder / "results/tables/other_crowds.csv")
    assert table["source"].tolist() == ["ghosts"]
    assert not [key for key in fresh.numbers() if "pooled" in key or key.endswith("one_exponent")]
