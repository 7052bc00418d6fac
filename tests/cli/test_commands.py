"""The `pedlaw` command, run as a user would."""

import json
import os
import pty
import re
import resource
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from unittest.mock import DEFAULT, patch

import pandas as pd
import pytest
from PIL import Image
from typer.testing import CliRunner

import pedlaw
from pedlaw import cli
from pedlaw.support.cores import available_cores

COMMAND = [sys.executable, "-m", "pedlaw"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, **options):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, **options)


def answer(*arguments):
    done = CliRunner().invoke(cli.app, [*arguments, "--json"], catch_exceptions=False)
    return json.loads(done.stdout)


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert re.search("(?s)inspect.*analyze.*simulate.*study", done.stdout)
    assert not re.search(r"\b(numpy|pandas|numba|snakemake|matplotlib)\b", done.stderr)


def test_simulate_inspect_and_analyze_with_a_hostile_name():
    name = "=<b>$x^$ & y.txt"
    simulated = answer(
        "simulate", "bottleneck", "--out", name, "--gif", "run.gif", "--duration", "9"
    )
    assert simulated["agent_steps"] > 0 < simulated["stepping_seconds"]
    assert 0 < simulated["remaining"] < 150
    with Image.open("run.gif") as animation:
        assert animation.n_frames > 10

    facts = answer("inspect", name)
    assert (facts["pedestrians"], facts["fps"]) == (150, 10)
    assert facts["rows"] > 0 < facts["mean_speed"] < 1.5

    found = answer("analyze", name, "--out", "out", "--scrambles", "2", "--radius", "0.15")
    expected = pedlaw.analyze(name, scrambles=2, radius=0.15).summary()
    assert found == json.loads(Path("out/summary.json").read_bytes())
    assert found == expected | {"provenance": found["provenance"]}
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "=&lt;b&gt;$x^$ &amp; y" in page
    assert name not in page
    assert re.findall(r'(?:src|href)="(?!data:)', page) == []
    assert {"tau", "g", "energy"} < set(pd.read_csv("out/energy.csv"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("inspect absent.csv", "absent.csv"),
        ("inspect energy.csv", "--fps"),
        ("analyze energy.csv --fps 10 --radius -1", "radius"),
        ("analyze energy.csv --fps 10 --out energy.csv", "is a file, not a folder"),
        ("analyze energy.csv --fps 10 --out .", "is an input"),
        ("simulate party --out a.csv", "party"),
        ("simulate hallway --out a.xyz", "a.xyz"),
        ("simulate hallway --out a.csv --model ghost", "ghost"),
        ("simulate hallway --out a.csv --duration 1e8", "limit"),
        ("simulate energy.csv --out energy.csv", "is an input"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(arguments, cause, capfd):
    content = "id,frame,x,y\n" + "".join(f"1,{frame},{frame / 10},0\n" for frame in range(20))
    Path("energy.csv").write_text(content)
    with (
        patch.object(sys, "argv", ["pedlaw", *arguments.split()]),
        patch.multiple(cli, gc=DEFAULT, signal=DEFAULT),  # it tunes both for a process of its own
        pytest.raises(SystemExit) as ended,
    ):
        cli.main()
    printed, told = capfd.readouterr()
    assert (ended.value.code, printed, told.count("\n")) == (2, "", 1)
    assert cause in told
    assert [path.read_text() for path in Path().iterdir()] == [content]


def test_a_write_that_fails_half_way_leaves_no_partial_file():
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    pedlaw.simulate("crossing", duration=0.1)  # so that only the result needs writing
    done = run("simulate", "crossing", "--duration", "4", "--out", "a.csv", preexec_fn=small_disk)
    assert done.returncode == 2
    assert "a.csv: cannot write" in done.stderr
    assert list(Path().iterdir()) == []


@pytest.mark.trial
@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_an_interrupt_leaves_nothing(interrupt):
    screen, terminal = pty.openpty()
    command = [*COMMAND, "simulate", "collective", "--duration", "5000", "--out", "a.csv"]
    shown = b""
    with subprocess.Popen(
        command,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        while b"%" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(interrupt)
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert process.returncode == 128 + interrupt
    assert b"Simulating" in shown
    assert b"Traceback" not in shown
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "is_told"),
    [("floors", True), ("--config a=1 -n", True), ("-pj2", False), ("--profile mine", False)],
)
def test_study_uses_all_cores_unless_told_otherwise(arguments, is_told, monkeypatch):
    commands = []
    monkeypatch.setattr("os.execv", lambda python, command: commands.append(command))
    assert CliRunner().invoke(cli.app, ["study", *arguments.split()]).exit_code == 0
    assert (f"--cores {available_cores()} {arguments}" in " ".join(commands[0])) == is_told


@pytest.mark.trial
def test_study_takes_snakemakes_options_and_the_folders_settings(monkeypatch):
    Path("config.yaml").write_text("simulations: {neck_widths: [1.2]}\n")
    monkeypatch.setenv("PEDLAW_DATA", "nowhere")
    plan = run("study", "--dry-run", "simulations", check=True).stdout
    assert "results/figures/fig4.png" in plan
    assert "rule download" not in plan
    Path("config.yaml").write_text("simulations: {seeds: 0}\n")
    refused = run("study", "--dry-run")
    assert refused.returncode == 2
    assert "simulations.seeds" in refused.stderr


@pytest.mark.parametrize(
    ("cause", "status"), [("KeyboardInterrupt()", 130), ("SystemExit(143)", 143), ("None", 1)]
)
def test_an_interrupt_that_numba_wraps_is_still_an_interrupt(cause, status):
    script = f"""
from pedlaw import cli
def kernel(**_):
    raise SystemError from {cause}
cli.app = kernel
cli.main()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (status, status == 1)
