"""How many mutants of the statistics do the unit tests notice? Not part of CI.

    ./uv run --with cosmic-ray --with coverage python -m tests.mutation --sample 300 --seed 2

Cosmic Ray's own runner starts Python and compiles the kernels anew for each mutant. This one
runs the tests once, and then forks for each mutant and runs only the tests that reach it.

On an earlier release, the tests caught 270 of 300 mutants that were not used to improve them.
Another 8, judged by reading them, did not change behaviour.
"""

import argparse
import difflib
import importlib
import os
import random
import resource
import shutil
import signal
import sys
import tempfile
import time
from functools import reduce
from importlib.machinery import SourceFileLoader
from pathlib import Path

import coverage
import pytest
from _pytest.runner import runtestprotocol

from tests.mutation.mutants import PACKAGES, all_mutants

OPTIONS = ["-n0", "-q", "-p", "no:cacheprovider", "--assert=plain", "--tb=no"]
BUDGET_SECONDS = 5  # of tests for one mutant; what they miss counts as a survivor
HUNG_SECONDS, MOST_BYTES = 60, 8 << 30


class Mutation:
    """A pytest plugin that takes the place of the usual run."""

    def __init__(self, mutants):
        self.mutants, self.seconds, self.survivors = mutants, {}, 0

    def pytest_runtestloop(self, session):
        tracer = coverage.Coverage(
            data_file=None, include=list({str(m.path) for m in self.mutants})
        )
        with tracer.collect():
            for item in session.items:
                tracer.switch_context(item.nodeid)
                start = time.process_time()
                if passes(item):
                    self.seconds[item] = time.process_time() - start
                else:
                    print(f"left out, as it fails before any mutation: {item.nodeid}")
        # The control: each way of making a change must let the unchanged code survive.
        for mutant in {way_of(one): one for one in self.mutants}.values():
            unchanged = mutant.path.read_text()
            if not survives(mutant, unchanged, self.tests_for(mutant, tracer.get_data())):
                pytest.exit(f"{mutant.path.name} dies without a mutation")
        for mutant in self.mutants:
            source = mutant.source()
            if survives(mutant, source, self.tests_for(mutant, tracer.get_data())):
                self.survivors += 1
                change = difflib.ndiff(mutant.path.read_text().splitlines(), source.splitlines())
                lines = [line for line in change if line[0] in "+-"]
                print(f"survived {mutant.path.name}:{mutant.line}", *lines, sep="\n", flush=True)
        print(f"{len(self.mutants) - self.survivors} of {len(self.mutants)} mutants died")
        return True

    def tests_for(self, mutant, traced):
        """The quickest of the tests that run its function or, if that leaves no trace, its file."""
        contexts, nodes = traced.contexts_by_lineno(str(mutant.path)), mutant.function()
        lines = range(nodes[-1].lineno, nodes[-1].end_lineno + 1) if nodes else ()
        reached = {test for line in lines for test in contexts.get(line, ())}
        reached = reached or {test for tests in contexts.values() for test in tests}
        if not nodes:  # a constant or a class is run on import, and is not traced
            reached |= {item.nodeid for item in self.seconds if mutant.path.stem in item.path.stem}
        near = [item for item in self.seconds if item.nodeid in reached] or list(self.seconds)
        near.sort(key=lambda item: (mutant.path.stem not in item.path.stem, self.seconds[item]))
        spent = 0
        return [item for item in near if (spent := spent + self.seconds[item]) < BUDGET_SECONDS]


def passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def way_of(mutant):
    """A plain function is swapped in place. All else needs a new import, or a new compilation."""
    nodes = mutant.function()
    if nodes and not nodes[-1].decorator_list:
        return "swap"
    return "compile" if "@kernel" in mutant.path.read_text() else "import"


def survives(mutant, source, tests):
    original, way = mutant.path.read_text(), way_of(mutant)
    if way == "compile":  # the kernels' cache goes by the files on disk
        mutant.path.write_text(source)
    if not (child := os.fork()):
        passed = False
        try:
            signal.alarm(HUNG_SECONDS)
            resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            if way == "swap":
                swap_function(mutant, source, [node.name for node in mutant.function()])
                passed = all(map(passes, tests))
            else:
                import_afresh(mutant, source)
                passed = pytest.main([*OPTIONS, "-x", *(item.nodeid for item in tests)]) == 0
        finally:
            os._exit(not passed)
    status = os.waitpid(child, 0)[1]
    mutant.path.write_text(original)
    return status == 0


def swap_function(mutant, source, names):
    module = importlib.import_module(f"pedlaw.{mutant.path.parent.name}.{mutant.path.stem}")
    changed = dict(vars(module))
    exec(compile(source, mutant.path, "exec"), changed)
    old, new = (reduce(getattr, names[1:], space[names[0]]) for space in (vars(module), changed))
    for part in ("__code__", "__defaults__", "__kwdefaults__"):
        setattr(old, part, getattr(new, part))


def import_afresh(mutant, source):
    for name in [name for name in sys.modules if name.startswith(("pedlaw", "tests"))]:
        if not name.startswith("pedlaw.crowd.engine.simd"):  # numba takes each type only once
            del sys.modules[name]
    usual = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: (
        compile(source, loader.path, "exec")
        if loader.path == str(mutant.path)
        else usual(loader, name)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--sample", type=int, help="so many mutants, drawn at random (default: all)"
    )
    parser.add_argument("--seed", type=int, default=0, help="of that draw")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("workflow", "tests", "resources"):
            shutil.copytree(name, Path(scratch, name), ignore=shutil.ignore_patterns("__pycache__"))
        for name in ("pyproject.toml", "config.yaml", "Snakefile"):
            shutil.copy(name, scratch)
        os.chdir(scratch)
        sys.path[:0] = [str(Path.cwd() / "workflow"), str(Path.cwd())]
        del sys.modules["tests"]
        mutants = list(all_mutants(Path.cwd() / "workflow/pedlaw"))
        print(f"{len(mutants)} mutants")
        chosen = random.Random(arguments.seed).sample(mutants, arguments.sample or len(mutants))
        folders = [f"tests/{package}" for package in PACKAGES]
        return pytest.main([*OPTIONS, "-s", *folders], plugins=[Mutation(sorted(chosen))])


if __name__ == "__main__":
    sys.exit(main())
