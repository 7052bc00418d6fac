"""The guides work as printed: each is followed from top to bottom in an empty folder."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pedlaw.cli import app
from tests.conftest import ROOT

# A block that follows "`name.ext`:" is a file for the reader to save.
BLOCK = re.compile(r"(?:`([\w-]+\.\w+)`:\n+)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def in_a_shell(code):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command, environment = ["bash", "-euo", "pipefail", "-c", code], os.environ | {"PATH": path}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, code + done.stderr


def in_this_process(code):
    for line in code.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert program == "pedlaw"
        done = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert done.exit_code == 0, line + done.output


def follow(text, run_commands):
    """Save each file and run each block of shell or Python. Return how many blocks ran."""
    names, ran = {"__name__": "__main__"}, 0  # later blocks use the names of earlier ones
    for name, language, code in BLOCK.findall(text):
        if language == "sh":
            run_commands(code)
        elif language == "python" and not name.endswith(".py"):
            exec(code, names)
        elif name:
            Path(name).write_text(code, encoding="utf-8")
        ran += language in ("sh", "python")
    return ran


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.trial
@pytest.mark.parametrize(
    ("guide", "run_commands"),
    [
        ("tutorial.md", in_a_shell),
        ("test-a-simulator.md", in_this_process),
        ("simulate.md", in_this_process),
    ],
)
def test_a_guide_works_as_printed(guide, run_commands):
    assert follow((ROOT / "docs" / guide).read_text(encoding="utf-8"), run_commands) > 1


@pytest.mark.trial
def test_the_guide_to_conditions_works_as_printed(recordings, monkeypatch):
    Path("ring").symlink_to(recordings / "ring")
    guide = (ROOT / "docs/conditions.md").read_text(encoding="utf-8")
    assert follow(guide, in_a_shell) == 1
    (found,) = json.loads(Path("widths/summary.json").read_bytes())["differences"]
    assert (found["exponent_differs"], found["anticipation_differs"]) == (True, False)
    assert f"wide minus narrow  {found['exponent']:+.2f} (" in guide
    assert Path("widths/panel_energy.pdf").exists()
    monkeypatch.setenv("PEDLAW_DATA", "nowhere")  # its workflow is one job, with no download
    in_a_shell("pedlaw study conditions --dry-run > plan 2>&1; grep -E '^total +1$' plan")


def test_a_guide_with_a_wrong_command_fails():
    guide = "Save `a.txt`:\n\n```text\nhello\n```\n\n```sh\ngrep {} a.txt\ntrue\n```\n"
    assert follow(guide.format("hello"), in_a_shell) == 1
    with pytest.raises(AssertionError, match="grep goodbye"):
        follow(guide.format("goodbye"), in_a_shell)
    with pytest.raises(AssertionError, match="No such option"):
        follow("```sh\npedlaw inspect a.txt --fsp 10\n```\n", in_this_process)
