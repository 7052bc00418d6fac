import shutil
from types import SimpleNamespace

import pytest

from tests.workflow.project import Project


@pytest.fixture(scope="session")
def first_runs(tmp_path_factory):
    """One study, run with none of its files, all but one, and all, and what each run left."""
    project = Project.create(tmp_path_factory.mktemp("finished"))
    mirror, results = project.folder / "mirror", project.folder / "results"
    away = mirror.rename(project.folder / "away")
    partial = SimpleNamespace(output=project.run("--cores", "8"), times=project.times())
    partial.again = project.run("--cores", "8")
    partial.measurements = project.run("--cores", "8", "measurements", succeeds=False)
    partial.results = shutil.copytree(results, project.folder.parent / "partial")
    away.rename(mirror)
    door = (mirror / "door.txt").rename(project.folder / "door.txt")
    but_one = SimpleNamespace(output=project.run("--cores", "8"), times=project.times())
    but_one.numbers = project.numbers()
    but_one.results = shutil.copytree(results, project.folder.parent / "but one")
    door.rename(mirror / "door.txt")
    output = project.run("--cores", "8")
    return SimpleNamespace(partial=partial, but_one=but_one, project=project, output=output)


@pytest.fixture(scope="session")
def finished(first_runs):
    """A study that has run to its end. Tests must leave it as they found it."""
    return first_runs.project


@pytest.fixture
def fresh(tmp_path):
    return Project.create(tmp_path)
