import pytest

from tests.contracts.study import Study
from tests.workflow.project import Project


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    return Study(Project.create(tmp_path_factory.mktemp("contracts")).folder)
