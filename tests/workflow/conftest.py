import pytest

from tests.workflow.project import Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A study that has run to its end. Tests must leave it as they found it."""
    project = Project.create(tmp_path_factory.mktemp("finished"))
    project.run("--cores", "8")
    return project


@pytest.fixture
def fresh(tmp_path):
    return Project.create(tmp_path)
