"""Studies that lack some of their recordings, and how the others are fetched."""

import re
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pandas as pd
import pytest

from tests.conftest import ROOT
from tests.workflow.jobs import plan


@contextmanager
def served(project):
    """Move the project's mirror to a server on loopback, which lists the `requests` to it."""

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            server.requests.append(self.path)

        def log_error(self, *_):
            pass

    away = (project.folder / "mirror").rename(project.folder / "served")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=away)) as server:
        server.requests = []
        project.list_sources(away, server.server_port)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def planned_without(project, *missing):
    for name in missing:
        (project.folder / "mirror" / name).unlink()
    jobs = plan(project.folder)
    return {job.rule: job for job in jobs}, {file for job in jobs for file in job.output}


def test_with_no_recording_the_simulations_and_the_page_are_planned(fresh):
    mirror = fresh.folder / "mirror"
    jobs, files = planned_without(
        fresh, *(file.relative_to(mirror) for file in mirror.rglob("*.*"))
    )
    assert {"results/report.html", "results/figures/fig4.png", "results/fits/mine.json"} <= files
    assert (
        not {"download", "copy_from_mirror", "fig1", "fig2", "matched_null", "sensitivity"}
        & jobs.keys()
    )
    assert jobs["fig4"].params.groups == []
    assert "the recordings door, street;" in jobs["page"].params.left_out[1]


def test_one_missing_recording_is_planned_to_cost_only_what_needs_it(fresh):
    whole, all_files = planned_without(fresh)
    assert (whole["page"].params.left_out, whole["numbers"].params.marks) == ([], {})
    jobs, files = planned_without(fresh, "door.txt")
    lost = {file for file in all_files - files if "numbers/settings" not in file}
    assert "results/figures/fig2.png" in lost
    assert not [file for file in lost if not re.search(r"door|bottleneck|fig2\.|figS3", file)]
    assert jobs["fig4"].params.groups == ["outdoor"]
    assert jobs["numbers"].params.marks == {"study.missing_files": "door.txt"}


def test_planning_asks_no_server(fresh, monkeypatch):
    monkeypatch.delenv("PEDLAW_OFFLINE")
    with served(fresh) as server:
        assert "ask_servers" in {job.rule for job in plan(fresh.folder)}
        rules = {job.rule for job in plan(fresh.folder, "simulations", "floors")}
    assert "fig4" in rules
    assert not rules & {"ask_servers", "download"}
    assert server.requests == []


@pytest.mark.trial
def test_only_a_run_that_needs_recordings_asks_the_server(fresh):
    with served(fresh) as server:
        for options in (["--dry-run"], ["--lint"], ["--dag"]):
            fresh.run(*options)
        assert server.requests == []
        (fresh.folder / "served/door.txt").unlink()
        output = fresh.run("--cores", "2", "table_s1")
    assert "/street.csv" in server.requests
    assert "The download fails at door.txt: the server answered 404" in output
    table = pd.read_csv(fresh.folder / "results/tables/tableS1.csv")
    assert table["scene"].tolist() == ["street", "ghosts"]


@pytest.mark.parametrize("folder", ["mirror", "results/raw"])
def test_a_wrong_checksum_is_an_error(folder, fresh, capsys):
    file = fresh.folder / folder / "door.txt"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("edited")
    with pytest.raises(SystemExit):
        plan(fresh.folder)
    assert re.search(rf"{folder}/door\.txt: .* copy has the wrong SHA-256", capsys.readouterr().err)
    assert file.read_text() == "edited"


def test_a_fetched_file_is_never_removed_or_fetched_again(measured):
    assert (measured.folder / "results/raw/door.txt").exists()
    assert not [job for job in plan(measured.folder) if "results/raw/door.txt" in job.output]


@pytest.fixture(scope="module")
def runs(finished, tmp_path_factory):
    """The study run with all but one of its files and with none, and what each run left."""
    scratch, folder = tmp_path_factory.mktemp("partial"), finished.folder

    def run(name):
        output = finished.run("--cores", "4")
        results = shutil.copytree(folder / "results", scratch / name)
        times, numbers = finished.times(), finished.numbers()
        return SimpleNamespace(output=output, results=results, times=times, numbers=numbers)

    def lose(*names):
        """Remove files from the mirror, and all that was built from them."""
        stale = {f"results/raw/{name}" for name in names}
        for job in jobs:
            stale |= {*job.output} if stale & {*job.input} else set()
        for path in [*(folder / file for file in stale), *(folder / "mirror" / n for n in names)]:
            shutil.rmtree(path, ignore_errors=True)
            path.unlink(missing_ok=True)

    jobs, mirror = plan(folder), scratch / "backup/mirror"
    with finished.restored_afterwards(scratch / "backup"):
        lose("door.txt")
        but_one = run("but one")
        lose(*(file.relative_to(mirror).as_posix() for file in mirror.rglob("*.*")))
        none, again = run("none"), run("again")
        refused = finished.run("--cores", "4", "measurements", succeeds=False)
        shutil.copytree(mirror, folder / "mirror", dirs_exist_ok=True)
        rest = finished.run("--cores", "1", "--dry-run")
    return SimpleNamespace(none=none, again=again, refused=refused, but_one=but_one, rest=rest)


@pytest.mark.trial
class TestRuns:
    def test_the_terminal_ends_on_what_was_left_out(self, runs, whole_run):
        for output in (runs.none.output, runs.again.output):
            assert "Traceback" not in output
            assert "Outdoor:" not in output
            ending = "\n".join(output.splitlines()[-5:])
            for words in ("partial study", "street.csv", "PEDLAW_DATA"):
                assert words in ending
        assert "partial study" not in whole_run

    def test_a_second_run_only_asks_the_servers_again(self, runs):
        rebuilt = {name for name, time in runs.again.times.items() if runs.none.times[name] != time}
        assert rebuilt == {"missing_files.json"}

    def test_the_page_opens_on_what_was_left_out(self, runs, finished):
        folders = (runs.none.results, finished.folder / "results")
        none, whole = ((folder / "report.html").read_text() for folder in folders)
        assert "PEDLAW_DATA" in none.partition("<h2")[0]
        assert "partial study" not in whole

    def test_claims_that_need_recordings_are_not_tested(self, runs):
        card = pd.read_csv(runs.none.results / "scorecard.csv")
        verdicts = card.groupby("source")["verdict"].agg(set)
        assert verdicts["measured"] == {"not tested"}
        assert verdicts["simulated"] - {"not tested"}
        assert "sim.powerlaw.hallway.exponent" in runs.none.numbers
        assert "outdoor.exponent" not in runs.none.numbers

    def test_a_partial_study_does_not_pass_for_a_whole_one(self, runs):
        assert "Error in rule download" in runs.refused
        assert "street.csv: the server cannot be reached" in runs.refused
        command = [sys.executable, "-m", "tests.regression", runs.none.results]
        regression = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        assert regression.returncode == 1
        assert "run the whole study first" in regression.stderr

    def test_when_the_recordings_arrive_only_the_rest_is_planned(self, runs):
        outputs = re.findall(r"(?m)^ +output: (.*)", runs.rest)
        rebuilt = set(re.findall(r"results/([^,]+)", ",".join(outputs)))
        assert {"numbers.json", "scorecard.csv", "report.html", "figures/fig2.png"} <= rebuilt
        assert "figures/fig4.png" in rebuilt
        # What gathers the recordings is built again, but nothing simulated or of the user's.
        kept = re.compile(r"simulat|animations|calibration|fig3|ghosts|mine\.")
        assert len(list(filter(kept.search, runs.none.times))) > 50
        assert not list(filter(kept.search, rebuilt))

    def test_one_missing_recording_costs_only_what_needs_it(self, runs, finished):
        run, whole = runs.but_one, finished.numbers()
        assert run.times["fits/outdoor.json"] == finished.times()["fits/outdoor.json"]
        assert "Left out: the recordings door; the groups bottleneck." in run.output
        assert run.numbers["study.missing_files"] == "door.txt"
        assert "study.missing_files" not in whole
        for key in (
            "outdoor.exponent",
            "published.bottleneck.exponent",
            "scene.street.anticipation",
        ):
            assert run.numbers[key] == whole[key]
        assert not [key for key in run.numbers if key.startswith(("bottleneck.", "robust.unseen."))]
        assert {"figures/fig1.png", "figures/sensitivity.png"} <= run.times.keys()
        assert "figures/fig2.png" not in run.times
        page = (run.results / "report.html").read_text(encoding="utf-8")
        assert "door.txt" in page.partition("<h2")[0]
        assert "[left out] for Bottleneck" in " ".join(page.split())

    def test_figure_4_says_which_people_are_stored(self, runs, finished):
        def stored(results):
            names = pd.read_csv(results / "figures/fig4.csv")["series"].unique()
            return [name for name in names if "stored" in name]

        assert len(stored(runs.none.results)) == 2
        assert stored(runs.but_one.results) == ["people, Bottleneck (stored)"]
        assert stored(finished.folder / "results") == []
