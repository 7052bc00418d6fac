"""What a job says of a damaged input, and that it writes nothing once its run is dead."""

import os
import threading

import pandas as pd
import pytest

from pedlaw.pipeline import locks
from pedlaw.pipeline.job import logged


@pytest.fixture
def table(tmp_path):
    (tmp_path / "results/runs").mkdir(parents=True)
    (tmp_path / "results/runs/.snakemake_timestamp").touch()  # as in every folder that a job makes
    pd.DataFrame({"x": range(1000)}).to_parquet(path := tmp_path / "results/runs/0.parquet")
    return path


@pytest.mark.parametrize(("in_folder", "advice"), [(False, "it,"), (True, "the folder")])
def test_a_truncated_result_is_named_with_what_to_do(table, tmp_path, capsys, in_folder, advice):
    table.write_bytes(table.read_bytes()[:100])
    with (
        pytest.raises(SystemExit),
        logged(tmp_path / "log", [table.parent if in_folder else table]),
    ):
        pd.read_parquet(table)
    for text in (capsys.readouterr().err, (tmp_path / "log").read_text()):
        assert text.startswith(f"pedlaw: error: {table}: is damaged or cut short. Delete {advice}")


def test_nobody_is_told_to_delete_a_file_of_their_own(table, tmp_path):
    table.write_bytes(b"")
    (logs := tmp_path / "study/logs").mkdir(parents=True)
    with pytest.raises(ValueError, match="Parquet"), logged(logs / "parse.log", [table]):
        pd.read_parquet(table)


def test_a_fault_of_the_code_is_not_blamed_on_a_sound_input(table, tmp_path):
    with pytest.raises(KeyError), logged(tmp_path / "log", [table, table.parent]):
        pd.read_parquet(table)["y"]
    assert "Traceback" in (tmp_path / "log").read_text()


@pytest.fixture
def new_run(tmp_path, monkeypatch):
    """Starts a run in place of the last, which is as if killed."""
    monkeypatch.setenv(locks.RUN_VARIABLE, "")
    monkeypatch.setattr(locks, "_held", held := [])

    def start():
        while held:
            held.pop().close()
        locks.claim_folder(tmp_path / "pedlaw.lock")

    return start


def test_a_job_that_starts_after_the_next_run_writes_nothing(new_run, tmp_path):
    new_run()
    killed = os.environ[locks.RUN_VARIABLE]
    new_run()
    with logged(tmp_path / "log"):
        print("the new run's")
    os.environ[locks.RUN_VARIABLE] = killed
    with pytest.raises(SystemExit), logged(tmp_path / "log"):
        print("the killed run's")
    assert (tmp_path / "log").read_text() == "the new run's\n"


def test_the_next_run_waits_for_a_job_that_is_at_work(new_run):
    new_run()
    next_run = threading.Thread(target=new_run)
    with locks.working_for_this_run():
        next_run.start()
        next_run.join(0.2)
        assert next_run.is_alive()
    next_run.join()
