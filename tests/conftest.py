import gc
import os
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import settings

from pedlaw.support.memory import keep_freed_memory

pytest_plugins = ["tests.workflow.fixtures", "tests.workflow.real_study"]

ROOT = Path(__file__).parents[1]
os.environ["PEDLAW_OFFLINE"] = "1"  # only a test with a server of its own lifts this
# For the workers and commands that start from here: as in the workflow's jobs, they keep their
# freed memory and one thread, and they compile the library's modules only once.
keep_freed_memory()
os.environ.update({f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")})
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
gc.set_threshold(200_000, 50, 50)

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=100, database=None)
settings.register_profile("long", deadline=None, max_examples=20_000, database=None)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def _folder_or_skip(folder, holds, *, public=True):
    if not folder.is_dir():
        message = f"needs {holds} in {folder} (see docs/development.md)"
        # A hosted runner has only what tests.fetch can download.
        if os.environ.get("CI") and (public or not os.environ.get("GITHUB_ACTIONS")):
            pytest.fail(message)
        pytest.skip(message)
    return folder.resolve()


def mirror():
    return Path(os.environ.get("PEDLAW_DATA") or ROOT.parent / "shared" / "data")


@pytest.fixture(scope="session")
def recordings():
    return _folder_or_skip(mirror(), "the recordings")


@pytest.fixture(scope="session")
def format_samples():
    return _folder_or_skip(mirror().parent / "formats", "one real file per format")


@pytest.fixture(scope="session")
def shared_folder():
    """Gives a folder beside the recordings, such as `samples`, `scenes` or `released`."""
    return lambda name: _folder_or_skip(mirror().parent / name, f"the folder {name}", public=False)


@pytest.fixture
def few_scrambles(monkeypatch):
    """Scores a small crowd against as few scrambles as a large one, which is far quicker."""
    monkeypatch.setattr("pedlaw.comparison.statistics.MOST_SCRAMBLES", 3)


def _peer_or_skip(name):
    if os.environ.get("CI"):
        return import_module(name)
    return pytest.importorskip(name, reason=f"needs {name}, from the group peers")


@pytest.fixture(scope="session")
def jupedsim():
    return _peer_or_skip("jupedsim")


@pytest.fixture(scope="session")
def pyrvo():
    return _peer_or_skip("pyrvo")
