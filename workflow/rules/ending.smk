# What happens as a run ends: its numbers, and the terminal's last lines.

import atexit
import time
from contextlib import chdir, suppress

from pedlaw.pipeline.freshness import keep_current, stale_files, what_is_stale, what_was_found
from pedlaw.pipeline.job import claim_folder, errors_since

STARTED, FOLDER = time.time(), Path.cwd()


def whole_study_is_built():
    jobs = list(workflow.dag.jobs)
    unfinished = any(True for job in workflow.dag.needrun_jobs())
    return any(job.rule.name == "all" for job in jobs) and not unfinished


def end_run():
    """Leave only current numbers in numbers.json, and say what was found, out of date or left out."""
    if not (workflow.is_main_process and workflow.executor_plugin) or workflow.dag is None:
        return
    lines = []
    if not workflow.dryrun and (FOLDER / "results/numbers").is_dir():
        with chdir(FOLDER), suppress(SystemExit), refusing_bad_input():
            claim_folder(LOCK)
            stale = [] if whole_study_is_built() else stale_files(workflow.main_snakefile, config)
            keep_current(NUMBERS, stale, PARTIAL_MARKS)
            lines = what_was_found(GROUPS, stale) + what_is_stale(NUMBERS, stale)
    if lines or LEFT_OUT:
        print("", *lines, *LEFT_OUT, sep="\n", file=sys.stderr)


# `onsuccess` is not the last to print, and is skipped if nothing is to be done.
atexit.register(end_run)


onerror:
    print(*errors_since(STARTED, Path("logs")), sep="\n", file=sys.stderr)
