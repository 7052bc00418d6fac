"""What runs again, and that the numbers do not depend on how it runs."""

import os
import re
import shlex
import signal
import time
from contextlib import contextmanager
from functools import partial

import pandas as pd
import pytest
import yaml

from pedlaw.support.digests import modules_used
from pedlaw.support.locations import PACKAGE
from tests.conftest import ROOT
from tests.workflow.jobs import plan, with_all_after
from tests.workflow.project import queue

PAIRS_SCRIPT = "workflow/scripts/measurement/pairs.py"
HELD_BACK = """running(snakemake):
    import os, time
    while snakemake.params.radius == 0.1 and not os.path.exists("go"):
        time.sleep(0.01)
"""


@contextmanager
def edited(path):
    original = path.read_bytes()
    path.write_bytes(original + b"# edited\n")
    try:
        yield
    finally:
        path.write_bytes(original)


def wait_for(file, process):
    while not file.exists():
        assert process.poll() is None
        time.sleep(0.01)


def test_a_second_run_does_nothing(measured):
    before = measured.times()
    assert "Nothing to be done" in measured.run("--cores", "1", "measurements")
    assert measured.times() == before


@pytest.fixture(scope="module")
def planned(project):
    return plan(project.folder)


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


@pytest.mark.trial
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
def test_a_setting_reruns_only_the_stages_that_use_it(project, planned, changes, reruns, spares):
    rules = rules_after_setting(changes, project.folder, planned)
    assert set(reruns.split()) <= rules
    assert not set(spares.split()) & rules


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


@pytest.mark.trial
def test_snakemake_reruns_just_what_the_params_and_digests_say(finished, planned):
    expected = rules_after_setting("window: {alpha: 0.01}", finished.folder, planned)
    assert finished.rules_to_rerun("--config", "window={alpha: 0.01}") == expected
    with edited(finished.folder / "workflow/pedlaw/plots/style.py"):
        assert finished.rules_to_rerun() == rules_after_editing("plots/style.py", planned) | {
            "mark_settings"
        }


@pytest.mark.trial
def test_a_run_killed_and_resumed_on_one_core_gives_the_numbers_of_four(finished, fresh):
    targets = ["results/fits/bottleneck.json", "results/simulations/diagram.json"]
    with fresh.start("--cores", "1", *targets, start_new_session=True) as process:
        wait_for(fresh.folder / "logs/null/door.log", process)
        os.killpg(process.pid, signal.SIGSTOP)
        try:
            assert "another run is at work" in fresh.run("--cores", "1", *targets, succeeds=False)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    assert not (fresh.folder / targets[0]).exists()
    fresh.run("--cores", "1", *targets)
    for target in targets:
        assert (fresh.folder / target).read_text() == (finished.folder / target).read_text()


@pytest.mark.trial
def test_the_job_of_a_killed_run_does_not_overwrite_the_next_runs_output(fresh):
    script, target = fresh.folder / PAIRS_SCRIPT, "results/pairs/door.parquet"
    script.write_text(script.read_text().replace("running(snakemake):\n", HELD_BACK))
    with fresh.start("--cores", "1", target, start_new_session=True) as killed:
        try:
            wait_for(fresh.folder / "logs/pairs/door.log", killed)
            killed.kill()  # and not its job
            killed.wait()
            with fresh.start("--cores", "1", target, "--config", "pairs={radius: 0.3}") as second:
                assert any("Waiting for the jobs of a killed run" in line for line in second.stdout)
                (fresh.folder / "go").touch()
                second.communicate()
        finally:
            (fresh.folder / "go").touch()
    assert second.returncode == 0
    pairs = pd.read_parquet(fresh.folder / target)
    assert pairs.query("r < 0.59 and tau > 0").empty  # discs of 0.3 m that overlap have no τ ahead
    assert not pairs.query("r < 0.59 and v > 0").empty


@pytest.mark.trial
@pytest.mark.parametrize("backend", ["file", "db"])
def test_results_of_different_settings_are_never_mixed(changeable, backend):
    if backend == "db" and "--persistence-backend" not in changeable.run("--help"):
        pytest.skip("this Snakemake keeps its records only in files")
    run = partial(
        changeable.run, "--cores", "4", *["--persistence-backend", "db"] * (backend == "db")
    )
    old, setting = changeable.numbers(), "window={cluster_seconds: 0.6}"
    if backend == "db":  # which has no record of the first run, and so reruns only what is forced
        output = run("results/fits/outdoor.json", "--force", "--config", setting)
        assert "Outdoor:" not in output
        assert "outdoor.exponent" not in changeable.numbers()
        return

    ending = run("measurements", "--config", setting).splitlines()[-3:]
    new = changeable.numbers()
    assert "results/report.html" in ending[0]
    assert "robustness" in ending[1]
    assert "outdoor.sensitivity.variants" in old.keys() - new.keys()
    assert new["replay.shown"] == old["replay.shown"]  # no window is behind that
    for key in ("exponent", "bootstrap.low"):
        assert new[f"outdoor.{key}"] != old[f"outdoor.{key}"]

    run("replays")  # has nothing to build, and still brings back the first settings' numbers
    back = changeable.numbers()
    assert "outdoor.exponent" not in back
    assert back.items() <= old.items()
    assert "outdoor.sensitivity.variants" in back


@pytest.mark.trial
def test_touching_declares_the_results_current(changeable):
    old = changeable.numbers()
    with edited(changeable.folder / "workflow/pedlaw/measure/window.py"):
        assert "Out of date" not in changeable.run("--cores", "1", "--touch")
        assert changeable.rules_to_rerun() <= {"mark_settings", "all"}
    assert changeable.numbers() == old


@pytest.mark.trial
def test_an_older_file_is_read_again_and_its_warning_ends_the_run(changeable):
    recording, target = changeable.folder / "queue.csv", "results/trajectories/queue.parquet"
    queue().data.eval("y = 30 * y").assign(fps=10, unit="m").to_csv(recording)
    os.utime(recording, (0, 0))
    output = changeable.run("--cores", "1", target)
    assert "Warning: queue: People typically move at 24 m/s" in "".join(output.splitlines()[-6:])
    assert "scene.queue.anticipation" not in changeable.numbers()


@pytest.mark.trial
def test_a_truncated_result_is_named_and_the_advice_mends_it(changeable):
    file = changeable.folder / "results/pairs/door.parquet"
    file.write_bytes(file.read_bytes()[:1000])
    output = changeable.run("--cores", "1", "results/energy/bottleneck.parquet", succeeds=False)
    assert "results/pairs/door.parquet: is damaged or cut short. Delete it" in output
    assert "Traceback" not in output
    file.unlink()
    changeable.run("--cores", "1", "results/energy/bottleneck.parquet")


@pytest.mark.trial
def test_the_guides_commands_plan_a_run(fresh):
    guide = (ROOT / "docs/reproduce.md").read_text(encoding="utf-8")
    commands = re.findall(r"(?m)^\./uv run snakemake (--cores.*)", guide)
    assert len(commands) > 2
    (fresh.folder / "my-changes.yaml").write_text("scramble: {seed: 1}")
    for command in commands:
        assert "DAG of jobs" in fresh.run("--dry-run", *shlex.split(command, comments=True))


def test_a_file_with_braces_in_its_name_is_refused_in_one_line(fresh, capsys):
    (fresh.folder / "my room.yaml").rename(fresh.folder / "a{b}.yaml")
    with pytest.raises(SystemExit):
        plan(fresh.folder, "floors", config={"floors": {"scenarios": ["a{b}.yaml"]}})
    assert "error: a{b}.yaml: Snakemake takes braces for a wildcard" in capsys.readouterr().err


def test_a_bad_setting_is_refused_before_any_job(fresh):
    output = fresh.run("--cores", "1", "--config", "window={alpah: 0.01}", succeeds=False)
    assert "window.alpah" in output
    assert "Traceback" not in output
    assert not (fresh.folder / "results").exists()
