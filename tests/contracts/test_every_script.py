"""A script without a contract fails the suite."""

import ast
from pathlib import Path

from pedlaw.support.locations import STUDY


def run_by(test):
    """The scripts that a test names in `study.job(...)`, provided that it asserts something."""
    calls = [node for node in ast.walk(test) if isinstance(node, ast.Call)]
    asserts = any(isinstance(node, ast.Assert) for node in ast.walk(test))
    if not (asserts or any(ast.unparse(call.func).startswith("assert_") for call in calls)):
        return set()
    return {
        call.args[0].value
        for call in calls
        if ast.unparse(call.func) == "study.job" and isinstance(call.args[0], ast.Constant)
    }


def without_contract(scripts, tests):
    tested = {
        script
        for path in tests.glob("test_*.py")
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.FunctionDef) and node.name.startswith("test_")
        for script in run_by(node)
    }
    names = {path.relative_to(scripts).with_suffix("").as_posix() for path in scripts.rglob("*.py")}
    assert names, f"{scripts} holds no script"
    return sorted(names - tested - {"prelude"})


def test_every_script_has_a_contract():
    missing = without_contract(STUDY / "workflow/scripts", Path(__file__).parent)
    assert not missing, f"write a contract for {missing}: see Contracts in docs/development.md"


def test_a_script_is_found_out_unless_a_test_runs_it_and_asserts(tmp_path):
    (tmp_path / "scripts/stage").mkdir(parents=True)
    for name in ("checked", "only_run", "only_named", "in_a_helper", "forgotten"):
        (tmp_path / f"scripts/stage/{name}.py").touch()
    (tmp_path / "test_stage.py").write_text(
        "def test_a(study): assert study.job('stage/checked').output\n"
        "def test_b(study): study.job('stage/only_run')\n"
        "def test_c(study): assert 'stage/only_named'\n"
        "def helper(study): assert study.job('stage/in_a_helper')\n"
    )
    assert without_contract(tmp_path / "scripts", tmp_path) == [
        f"stage/{name}" for name in ("forgotten", "in_a_helper", "only_named", "only_run")
    ]
