# The checked settings, and helpers that name files.

import os
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path

# The library beside the rules is the one that runs, here and in every job.
WORKFLOW = Path(workflow.basedir) / "workflow"
sys.path.insert(0, str(WORKFLOW))
# Snakemake hands its sys.path to every script, whereas `--sdm conda` drops PYTHONPATH.
sys.path.append(str(WORKFLOW / "scripts"))
SEARCH_PATH = [str(WORKFLOW), os.getenv("PYTHONPATH")]
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, SEARCH_PATH)))

from pedlaw.crowd.scenario.schema import scenario_inputs
from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import PACKAGE, RESOURCES
from pedlaw.support.memory import keep_freed_memory
from pedlaw.pipeline.job import ERROR_PREFIX, shell_safe_python
from pedlaw.study.paper import PAPER_FILE, PAPER_GROUPS, paper_window
from pedlaw.pipeline.settings import load_settings
from pedlaw.pipeline.sources import read_sources

# Snakemake starts each script with this path unquoted, so a space in it would stop them all.
sys.executable = shell_safe_python(Path(".snakemake"))
keep_freed_memory()

ENVIRONMENT = "../../envs/pedlaw.yaml"


@contextmanager
def refusing_bad_input():
    try:
        yield
    except PedlawError as error:
        print(f"{ERROR_PREFIX}{error}", file=sys.stderr)
        sys.exit(2)


with refusing_bad_input():
    SETTINGS = load_settings(config)
    SOURCES = read_sources(SETTINGS.data.sources)

# Snakemake tracks only plain values in params.
PLAIN = SETTINGS.model_dump()
GROUPS = SETTINGS.groups


wildcard_constraints:
    scene="|".join(SETTINGS.all_recordings),
    group="|".join(GROUPS),
    dataset=f"(published/)?({'|'.join(GROUPS)})",


@cache
def code(script):
    """A digest of a script and the library modules it uses, so that editing them reruns it."""
    return code_digest(WORKFLOW / "scripts" / f"{script}.py")


def of_group(pattern):
    """The files that match `pattern` for each scene of the job's group."""
    return lambda wildcards: expand(pattern, scene=GROUPS[wildcards.group])


def flows_of(scenes):
    return {scene: SETTINGS.all_recordings[scene].flow for scene in scenes}


def figures(*names):
    return expand("results/figures/{name}.{kind}", name=names, kind=["png", "pdf", "csv"])


def reported(files, name, category, **options):
    """Outputs marked for `snakemake --report`, with the caption workflow/report/NAME.rst."""
    return report(files, caption=f"../report/{name}.rst", category=category, **options)


def figure(name, category):
    """A figure's three outputs, with the picture marked for `snakemake --report`."""
    picture, *others = figures(name)
    return [reported(picture, name, category, labels={"figure": name}), *others]


def of_batch_set(pattern):
    """The files that match `pattern` for each batch of simulations in the job's set."""
    return lambda wildcards: expand(pattern, batch=BATCH_SETS[wildcards.set])


@cache
def files_of_scenario(name):
    """A scenario's file, and the floor that it names."""
    return list(map(str, scenario_inputs(name)))


def files_of_floor(wildcards):
    with refusing_bad_input():
        return files_of_scenario(SETTINGS.floors.by_name[wildcards.floor])


def scenario_files(cases):
    return sorted({file for case in cases.values() for file in files_of_scenario(case["scenario"])})


def seeds(count):
    return list(range(SETTINGS.simulations.first_seed, SETTINGS.simulations.first_seed + count))


def seeds_of(batch):
    return seeds((SETTINGS.simulations if batch in PAPER_BATCHES else SETTINGS.robustness).seeds)


def model_to_run(wildcards):
    """What `--model` would be given: a built-in model's name, or the path of the user's."""
    return OWN_MODELS.get(wildcards.model, wildcards.model)


def model_file(wildcards):
    return OWN_MODELS.get(wildcards.model, [])


def peer_version(wildcards):
    return JUPEDSIM if wildcards.model in jupedsim_models.MODELS else None


def without(settings, name):
    return {key: value for key, value in settings.items() if key != name}
