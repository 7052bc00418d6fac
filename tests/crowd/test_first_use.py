import subprocess
import sys

import numba

import pedlaw
from pedlaw.crowd import first_use


def test_only_a_compilation_is_announced_and_only_once(capsys, monkeypatch):
    monkeypatch.setattr(first_use, "available_cores", lambda: 2)
    pedlaw.simulate("crossing", duration=0.1)
    with first_use.compiling_on_two_cores("powerlaw"):
        pedlaw.simulate("crossing", duration=0.1)
        assert capsys.readouterr().err == ""
        assert [numba.njit(lambda x: 2 * x)(n) for n in (1, 2)] == [2, 4]
    assert capsys.readouterr().err == f"{first_use.NOTICE}\n"


def test_the_second_process_runs_to_its_end():
    assert subprocess.run([sys.executable, "-m", first_use.__name__, "powerlaw"]).returncode == 0
