"""The one small study that the workflow's tests and the contracts share."""

import pytest

from tests.contracts.study import Study
from tests.workflow.project import Project


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "project" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
        if {"study", "first_run"} & {*item.fixturenames}:  # one worker builds the results
            item.add_marker(pytest.mark.xdist_group("study"))


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    return Project.create(tmp_path_factory.mktemp("study"))


@pytest.fixture(scope="session")
def first_run(project):
    """What the terminal showed while Snakemake went from the recordings to the paper's figures."""
    return project.run("--cores", "4", "measurements")


@pytest.fixture(scope="session")
def measured(project, first_run):
    """The study after that run. Tests must leave it as they found it."""
    return project


@pytest.fixture(scope="session")
def whole_run(measured):
    """What the terminal showed while Snakemake built the rest. This is for trials alone."""
    return measured.run("--cores", "4")


@pytest.fixture(scope="session")
def finished(project, whole_run):
    return project


@pytest.fixture
def changeable(finished, tmp_path):
    """The finished study, which is put back afterwards."""
    with finished.restored_afterwards(tmp_path / "backup"):
        yield finished


@pytest.fixture
def fresh(project, tmp_path):
    return project.copy_inputs(tmp_path)


@pytest.fixture(scope="session")
def study(project, request):
    """For the contracts, which run only those jobs that no test has Snakemake run."""
    for run in ("first_run", "whole_run"):
        if any(run in item.fixturenames for item in request.session.items):
            request.getfixturevalue(run)
    return Study(project.folder)
