"""What earlier releases offered still works. Each has a folder of its names and files."""

import importlib
import inspect
import json
import subprocess
import sys

import pytest
import yaml
from snakemake.utils import update_config

import pedlaw
from pedlaw.moved import MOVED
from pedlaw.pipeline.settings import load_settings
from tests.conftest import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture
def releases(shared_folder):
    folders = sorted(shared_folder("released").iterdir())
    assert folders
    return folders


def faults_of(thing, released):
    """How a call with the released arguments, by name or in their order, would now fail."""
    if not released:
        return []
    now = inspect.signature(getattr(thing, "py_func", thing)).parameters
    faults = [f"lost {name}" for name in released if name not in now]
    by_place = [name for name, item in now.items() if item.kind == item.POSITIONAL_OR_KEYWORD]
    kept = [name for name in released if name in by_place]
    if by_place[: len(kept)] != kept:
        faults.append("changed the order of its arguments")
    if hasattr(thing, "model_fields"):
        required = [name for name, field in thing.model_fields.items() if field.is_required()]
    else:
        named = (item for item in now.values() if item.kind.name[:3] != "VAR")
        required = [item.name for item in named if item.default is item.empty]
    return faults + [f"now needs {name}" for name in required if name not in released]


def test_a_lost_moved_or_newly_required_argument_is_a_fault():
    assert faults_of(lambda a, b, c=1: None, ["a", "b"]) == []
    assert faults_of(lambda a: None, ["a", "b"]) == ["lost b"]
    assert faults_of(lambda b, a: None, ["a", "b"]) == ["changed the order of its arguments"]
    assert faults_of(lambda a, b: None, ["a"]) == ["now needs b"]


def test_every_released_name_takes_its_released_arguments(releases):
    faults = []
    for release in releases:
        for path, names in json.loads((release / "names.json").read_bytes()).items():
            module = importlib.import_module(path)
            for name, arguments in names.items():
                thing = getattr(module, name, None)
                found = ["is gone"] if thing is None else faults_of(thing, arguments)
                faults += [f"{path}.{name} {fault}" for fault in found]
    assert faults == []


def test_released_settings_are_accepted(releases):
    for release in releases:
        released = yaml.safe_load((release / "config.yaml").read_bytes())
        config = yaml.safe_load((ROOT / "config.yaml").read_bytes())
        update_config(config, released)
        for values in (config, released):  # as an override, and in place of today's file
            settings = load_settings(values)
            assert settings.recordings.keys() == released["recordings"].keys()
            assert "powerlaw" in settings.fitted_models.fit.keys() & settings.benchmark.fit.keys()


def test_stored_files_open_whole(releases):
    for release in releases:
        first, *others = (pedlaw.read_trajectories(path) for path in release.glob("stored.*"))
        rows = len((release / "stored.csv").read_text().splitlines()) - 1
        for other in (first, *others):
            assert (len(other.data), other.fps) == (rows, first.fps)
            assert other.data[["x", "y"]].to_numpy() == pytest.approx(
                first.data[["x", "y"]].to_numpy(), abs=1e-3
            )
        assert pedlaw.simulate(release / "room.yaml").remaining == 0


@pytest.mark.trial
def test_released_programs_run(releases, tmp_path):
    programs = [program for release in releases for program in release.glob("program.py")]
    assert programs
    for program in programs:
        (folder := tmp_path / program.parent.name).mkdir()
        command = [sys.executable, program]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "statement",
    [
        "from pedlaw.support.kernels import kernel",
        "from pedlaw.crowd.engine.model_interface import EqualBodies, Range, Seconds, TimeStep",
        "from pedlaw.crowd.engine.neighbours import members",
        "from pedlaw.crowd.observables.phenomena import observe",
        "from pedlaw.crowd.observables.flow import steady_flow",
        "from pedlaw.crowd.simulation import simulate",
    ],
)
def test_imports_from_the_released_manual_work(statement):
    imported = {}
    exec(statement, {}, imported)
    assert list(imported) == statement.split(" import ")[1].split(", ")


@pytest.mark.parametrize("old", MOVED)
def test_each_old_path_leads_to_a_module(old):
    assert importlib.import_module(f"pedlaw.{old}").__doc__ or " " in MOVED[old]


def test_old_paths_warn_the_caller_and_new_ones_do_not():
    script = """
import warnings
with warnings.catch_warnings(record=True) as seen:
    warnings.simplefilter("always")
    from pedlaw.support.errors import PedlawError
    from pedlaw.crowd.scenario.schema import Scenario
    from pedlaw.errors import PedlawError as Old
    from pedlaw.crowd.scenario import Scenario as OldScenario
assert Old is PedlawError and OldScenario is Scenario
for warning in seen:
    if "pedlaw" in str(warning.message):
        print(warning.category.__name__, warning.filename, warning.message)
"""
    lines = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert set(lines) == {
        "DeprecationWarning <string> pedlaw.errors has moved to pedlaw.support.errors",
        "DeprecationWarning <string> pedlaw.crowd.scenario.Scenario has moved to "
        "pedlaw.crowd.scenario.schema",
    }
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("pedlaw.never_released")
