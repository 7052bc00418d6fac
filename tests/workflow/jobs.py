"""The jobs that the real Snakefile plans in a folder, found in this process by a dry run."""

import os
import sys
from contextlib import chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

from snakemake.api import SnakemakeApi
from snakemake.settings.enums import Quietness
from snakemake.settings.types import ConfigSettings, DAGSettings, OutputSettings, ResourceSettings


@dataclass(eq=False)
class Job:
    """What a script knows as `snakemake`. Its paths are relative to the folder."""

    rule: str
    script: Path | None  # None for a rule that only names a target
    input: list
    output: list
    params: list
    wildcards: list
    log: list
    threads: int
    config: dict


@contextmanager
def opened(folder, config=None, **options):
    """Yield Snakemake's API to the folder's workflow."""
    with (
        chdir(folder),
        # The Snakefile changes all of these, as it expects a process of its own.
        patch.dict(os.environ, PEDLAW_DATA="", no_proxy="127.0.0.1"),
        patch.multiple(sys, path=list(sys.path), executable=sys.executable),
        SnakemakeApi(OutputSettings(dryrun=True, quiet={Quietness.ALL})) as api,
    ):
        yield api.workflow(
            ResourceSettings(cores=1),
            ConfigSettings(config=config or {}, **options),
            snakefile=Path("Snakefile").absolute(),
        )


def plan(folder, *targets, config=None):
    """Return every job behind the targets, finished or not, each after those that it needs.

    `config` overrides the folder's settings, as `--config` does. Refused settings raise SystemExit.
    """
    with opened(folder, config) as workflow:
        workflow.dag(DAGSettings(targets=set(targets), forceall=True)).execute_workflow("dryrun")
        levels = workflow._workflow.dag.toposorted()  # the API has no public way to the jobs
        return [_plain(job) for level in levels for job in sorted(level, key=_name)]


def jobs_after(rules, jobs):
    """Return the planned `jobs` of these rules, and those that read what they write."""
    later, stale = [], set()
    for job in jobs:
        if job.rule in rules or stale & {*job.input}:
            stale |= {*job.output}
            later.append(job)
    return later


def with_all_after(rules, jobs):
    return rules | {job.rule for job in jobs_after(rules, jobs)}


def _name(job):
    return job.rule.name, list(job.output)


def _plain(job):
    rule = job.rule
    return Job(
        rule=rule.name,
        script=Path(str(rule.basedir), rule.script).resolve() if rule.script else None,
        input=job.input._plainstrings(),
        output=job.output._plainstrings(),
        params=job.params,
        wildcards=job.wildcards,
        log=job.log._plainstrings(),
        threads=job.threads,
        config=rule.workflow.config,
    )
