"""A result's digest, and a job's params, change with all that is behind them."""

import os
from pathlib import Path

import pytest

from tests.workflow.jobs import opened, plan
from tests.workflow.real_study import TARGETS, changes_to, settings_to_change

pytestmark = pytest.mark.trial
PARTS = ["measurements", "simulations", "robustness", "replays", "corridor", "other_crowds"]
# These cannot change beside all others; `data` says only where the same files come from.
NOT_TOGETHER = ("data.", "fitted_models.recovery.model.")


def stated_behind(folder, part):
    with opened(folder) as api:
        return api._workflow.globals["behind"](part)  # the API has no public way to a function


def watched(jobs):
    jobs = (job for job in jobs if job.script and "from_mirror" not in job.rule)
    return {job.output[0]: (list(job.input), dict(job.params.items())) for job in jobs}


@pytest.mark.parametrize("part", PARTS)
def test_a_parts_digest_covers_every_setting_and_script_behind_it(part, real_study):
    settings, patterns, scenes = stated_behind(real_study, part)
    covered = (*settings.split(), *(f"recordings.{scene}" for scene in scenes))
    others = [
        name
        for name in settings_to_change()
        if not f"{name}.".startswith((*(f"{key}." for key in covered), *NOT_TOGETHER))
    ]
    assert others
    jobs = plan(real_study, f"results/numbers/{part}.json")
    changed = plan(real_study, f"results/numbers/{part}.json", config=changes_to(others))
    if part == "corridor":  # its digest has the recordings that this setting names
        assert watched(changed) != watched(jobs)
        others.remove("simulations.corridor.recordings")
        changed = plan(real_study, f"results/numbers/{part}.json", config=changes_to(others))
    assert watched(changed) == watched(jobs)
    scripts = {job.script for job in jobs if "from_mirror" not in job.rule}
    named = {
        file for name in patterns.split() for file in jobs[0].script.parents[1].glob(f"{name}.py")
    }
    assert scripts <= named


def test_each_file_that_no_rule_makes_counts_by_its_content(fresh):
    (fresh.folder / "mine.py").write_text("")
    (fresh.folder / "walls.yaml").write_text("floor: floor.wkt")
    (fresh.folder / "floor.wkt").write_text("POLYGON ((0 0, 1 0, 1 1, 0 0))")
    fit = {"fit": {"mine.py": ["radius"]}}
    config = {"model_files": ["mine.py"], "replays": {"walls": {"door": "walls.yaml"}}}
    config |= {"benchmark": fit, "fitted_models": fit | {"recovery": {"model": "mine.py"}}}
    jobs = plan(fresh.folder, *TARGETS, config=config)
    made = {file for job in jobs for file in job.output}
    readers = [job for job in jobs if job.script and {*job.input} - made]
    assert {"parse", "simulate_floor", "replay", "page"} <= {job.rule for job in readers}
    assert not [job.rule for job in readers if not {"contents", "digest"} & {*job.params.keys()}]

    own = {file for job in readers for file in job.input if not Path(file).is_absolute()} - made
    assert {"queue.csv", "my room.yaml", "mine.py", "floor.wkt"} <= own
    for file in own:
        with (fresh.folder / file).open("a") as text:
            text.write("\n")
        os.utime(fresh.folder / file, (0, 0))
    before, after = watched(jobs), watched(plan(fresh.folder, *TARGETS, config=config))
    changed = {name for name in before if before[name] != after.get(name)}
    assert {job.output[0] for job in readers if own & {*job.input}} <= changed
    assert "results/simulations/powerlaw/hallway" not in changed
