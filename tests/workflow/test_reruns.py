"""What runs again, and that the numbers do not depend on how it runs."""

import os
import re
import shlex
import shutil
import signal
import time
from contextlib import contextmanager

import pytest
import yaml

from pedlaw.support.digests import modules_used
from pedlaw.support.locations import PACKAGE
from tests.conftest import ROOT
from tests.workflow.jobs import plan, with_all_after
from tests.workflow.project import Project

pytestmark = pytest.mark.slow
on_the_finished_study = pytest.mark.xdist_group("finished")


@contextmanager
def edited(path):
    original = path.read_bytes()
    path.write_bytes(original + b"# edited\n")
    try:
        yield
    finally:
        path.write_bytes(original)


@on_the_finished_study
def test_a_second_run_does_nothing(finished):
    before = finished.times()
    assert "Nothing to be done" in finished.run("--cores", "1")
    assert finished.times() == before


@pytest.fixture(scope="module")
def planned(finished):
    return plan(finished.folder)


def rules_after_setting(changes, folder, planned):
    before = {tuple(job.output): list(job.params) for job in planned}
    after = plan(folder, config=yaml.safe_load(changes))
    changed = {job.rule for job in after if list(job.params) != before.get(tuple(job.output))}
    return with_all_after(changed, after)


def rules_after_editing(module, planned):
    users = {
        job.rule for job in planned if job.script and PACKAGE / module in modules_used(job.script)
    }
    return with_all_after(users, planned)


@on_the_finished_study
@pytest.mark.parametrize(
    ("changes", "reruns", "spares"),
    [
        ("window: {alpha: 0.01}", "fit fig2 ensembles", "pairs null energy fig1 simulate observe"),
        (
            "scramble: {seed: 1}",
            "null energy observe",
            "kinematics pairs published_energy simulate",
        ),
        ("pairs: {radius: 0.2}", "pairs null fit fig4", "parse kinematics fig_s1 simulate fig3"),
        ("curves: {r_width: 0.05}", "null_curves curves fig1", "pairs null energy fit fig2"),
        ("models: {powerlaw: {k: 2}}", "simulate fig3 scorecard", "parse pairs null fit fig2"),
    ],
)
def test_a_setting_reruns_only_the_stages_that_use_it(finished, planned, changes, reruns, spares):
    rules = rules_after_setting(changes, finished.folder, planned)
    assert set(reruns.split()) <= rules
    assert not set(spares.split()) & rules


@on_the_finished_study
@pytest.mark.parametrize(
    ("module", "reruns", "spares"),
    [
        ("measure/window.py", "fit fig2 ensembles", "parse pairs null energy simulate"),
        ("measure/collision.py", "pairs null simulate", "parse kinematics"),
        ("crowd/models/helbing.py", "simulate fig4", "parse pairs fit fig2"),
        ("plots/style.py", "fig1 fig2 fig4 page", "pairs fit simulate scorecard"),
    ],
)
def test_editing_the_library_reruns_the_stages_that_use_it(planned, module, reruns, spares):
    rules = rules_after_editing(module, planned)
    assert set(reruns.split()) <= rules
    assert not set(spares.split()) & rules


@on_the_finished_study
def test_snakemake_reruns_just_what_the_params_and_digests_say(finished, planned):
    expected = rules_after_setting("window: {alpha: 0.01}", finished.folder, planned)
    assert finished.rules_to_rerun("--config", "window={alpha: 0.01}") == expected
    with edited(finished.folder / "workflow/pedlaw/plots/style.py"):
        assert finished.rules_to_rerun() == rules_after_editing("plots/style.py", planned)


@on_the_finished_study
def test_a_run_killed_and_resumed_on_one_core_gives_the_numbers_of_eight(finished, fresh):
    targets = ["results/fits/bottleneck.json", "results/simulations/diagram.json"]
    with fresh.start("--cores", "1", *targets, start_new_session=True) as process:
        while not (fresh.folder / "logs/null/door.log").exists():
            assert process.poll() is None
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGSTOP)
        try:
            assert "another run is at work" in fresh.run("--cores", "1", *targets, succeeds=False)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    assert not (fresh.folder / targets[0]).exists()
    fresh.run("--cores", "1", *targets)
    for target in targets:
        assert (fresh.folder / target).read_text() == (finished.folder / target).read_text()


@on_the_finished_study
def test_results_of_different_settings_are_never_mixed(finished, tmp_path):
    copy = Project(shutil.copytree(finished.folder, tmp_path / "copy", symlinks=True))
    copy.run("--cores", "1", "--touch", "--forceall")  # the copy's paths differ
    old = copy.numbers()
    assert "Out of date" not in copy.run("--cores", "2", "measurements")
    assert copy.numbers() == old

    setting = "window={cluster_seconds: 0.6}"
    ending = copy.run("--cores", "2", "measurements", "--config", setting).splitlines()[-3:]
    new = copy.numbers()
    assert "results/report.html" in ending[0]
    assert "robustness" in ending[1]
    assert "outdoor.sensitivity.variants" in old.keys() - new.keys()
    assert new["replay.shown"] == old["replay.shown"]  # no window is behind that
    for key in ("exponent", "bootstrap.low"):
        assert new[f"outdoor.{key}"] != old[f"outdoor.{key}"]


@on_the_finished_study
def test_the_guides_commands_plan_a_run(finished):
    guide = (ROOT / "docs/reproduce.md").read_text(encoding="utf-8")
    commands = re.findall(r"(?m)^\./uv run snakemake (--cores.*)", guide)
    assert len(commands) > 2
    (finished.folder / "my-changes.yaml").write_text("scramble: {seed: 1}")
    for command in commands:
        assert "DAG of jobs" in finished.run("--dry-run", *shlex.split(command, comments=True))


def test_a_bad_setting_is_refused_before_any_job(fresh):
    output = fresh.run("--cores", "1", "--config", "window={alpah: 0.01}", succeeds=False)
    assert "window.alpah" in output
    assert "Traceback" not in output
    assert not (fresh.folder / "results").exists()
