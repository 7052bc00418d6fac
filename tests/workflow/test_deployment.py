"""What a cluster's jobs ask for, and what the conda environment, the wheel and the report hold."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

from pedlaw.support.locations import STUDY
from tests.workflow.jobs import opened

PROJECT = tomllib.loads((STUDY / "pyproject.toml").read_text("utf-8"))
SLURM = "profiles/slurm/config.yaml"
NOT_IN_JOBS = {"rich", "snakemake", "typer"}  # only the command line needs them
NO_DOWNLOADS = {"data": {"sources": "sources.yaml"}}


@pytest.fixture
def folder(tmp_path):
    """A folder whose study lists no file to fetch."""
    (tmp_path / "sources.yaml").write_text("{}")
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(NO_DOWNLOADS))
    return tmp_path


def options_of(profile):
    return yaml.safe_load((STUDY / "profiles" / profile / "config.yaml").read_bytes())


def requests_in(folder, *arguments):
    """Each planned rule's resources, as Snakemake prints them once it has read every profile."""
    dry_run = ["--dry-run", "--executor", "local", "animations"]  # needs no plugin or recording
    command = [sys.executable, "-m", "pedlaw", "study", *arguments, *dry_run]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    jobs = re.findall(r"(?ms)^ *rule (\w+):.*?resources: (.*?)$", done.stdout)
    return {rule: dict(re.findall(r"(\w+)=([^,]+)", listed)) for rule, listed in jobs}


@pytest.mark.trial
def test_the_partition_and_account_of_the_slurm_profile_reach_every_job(folder):
    as_shipped = requests_in(folder, "--profile=profiles/slurm/")
    assert not any("slurm_partition" in request for request in as_shipped.values())
    copy = folder / SLURM
    copy.write_text(copy.read_text().replace("# slurm_", "slurm_"))

    requests = requests_in(folder, "--profile", "profiles/slurm")
    site = {"slurm_partition": "standard", "slurm_account": "crowds"}
    assert requests == {rule: request | site for rule, request in as_shipped.items()}
    usual = options_of("slurm")["default-resources"]
    assert int(requests["simulate"]["mem_mb"]) == usual["mem_mb"]
    assert int(requests["animations"]["runtime"]) == usual["runtime"]
    assert int(requests["simulate"]["runtime"]) > usual["runtime"]


def test_the_default_profile_replaces_no_option_of_another():
    others = {path.name for path in (STUDY / "profiles").iterdir()} - {"default"}
    assert "slurm" in others
    for other in others:
        assert not options_of("default").keys() & options_of(other).keys()


def test_the_conda_environment_pins_what_the_project_requires():
    *from_conda, from_pip = yaml.safe_load((STUDY / "envs/pedlaw.yaml").read_bytes())[
        "dependencies"
    ]
    pins = dict(line.replace(" ", "").split("==") for line in [*from_conda, *from_pip["pip"]])
    pins["matplotlib"] = pins.pop("matplotlib-base")
    project = PROJECT["project"]
    lines = [*project["dependencies"], *project["optional-dependencies"]["jupedsim"]]
    required = map(Requirement, [*lines, f"python{project['requires-python']}", "pip"])
    linux = {"sys_platform": "linux", "platform_machine": "x86_64"}
    needed = (each for each in required if not each.marker or each.marker.evaluate(linux))
    bounds = {each.name: each.specifier for each in needed if each.name not in NOT_IN_JOBS}
    assert pins.keys() == bounds.keys()
    assert not {name: pin for name, pin in pins.items() if pin not in bounds[name]}


def test_the_wheel_is_told_to_carry_every_part_of_the_workflow():
    wheel = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]
    parts = {f"workflow/{path.name}" for path in (STUDY / "workflow").glob("[a-z]*")}
    parts |= {"Snakefile", "config.yaml", "envs", "profiles", "resources"}
    assert wheel["force-include"] == {
        part: f"pedlaw/_study/{part}" for part in parts - set(wheel["packages"])
    }


def test_every_item_of_the_report_has_a_caption_and_every_caption_an_item(folder):
    for name in ("Snakefile", "workflow"):
        (folder / name).symlink_to(STUDY / name)
    shutil.copy(STUDY / "config.yaml", folder)
    with opened(folder, NO_DOWNLOADS) as api:
        workflow = api._workflow  # the API has no public way to the rules
        outputs = [file for rule in workflow.rules for file in rule.output]
        captions = {
            file: file.flags["report"].caption for file in outputs if "report" in file.flags
        }
        captions["the workflow"] = workflow.report_text
    assert not [item for item, caption in captions.items() if caption is None]
    named = {Path(caption.path).resolve() for caption in captions.values()}
    assert named == set((STUDY / "workflow/report").glob("*.rst"))
    assert all(path.read_text("utf-8").strip() for path in named)
