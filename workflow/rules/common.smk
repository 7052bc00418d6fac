# The checked settings, and helpers that name files.

import atexit
import os
import sys
import time
from functools import cache
from pathlib import Path

# The library beside the rules is the one that runs, here and in every job.
WORKFLOW = Path(workflow.basedir) / "workflow"
sys.path.insert(0, str(WORKFLOW))
# Snakemake hands its sys.path to every script, whereas `--sdm conda` drops PYTHONPATH.
sys.path.append(str(WORKFLOW / "scripts"))
SEARCH_PATH = [str(WORKFLOW), os.getenv("PYTHONPATH")]
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, SEARCH_PATH)))

from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import PACKAGE, RESOURCES
from pedlaw.pipeline.availability import what_is_left_out
from pedlaw.pipeline.job import ERROR_PREFIX, claim_folder, errors_since, shell_safe_python
from pedlaw.pipeline.numbers import gather_finished
from pedlaw.trajectories.folders import input_files
from pedlaw.study.paper import PAPER_FILE, PAPER_GROUPS, paper_window
from pedlaw.pipeline.settings import load_settings
from pedlaw.pipeline.sources import read_sources

# Snakemake starts each script with this path unquoted, so a space in it would stop them all.
sys.executable = shell_safe_python(Path(".snakemake"))

STARTED = time.time()
ENVIRONMENT = "../../envs/pedlaw.yaml"
NUMBERS = expand(
    "results/numbers/{part}.json",
    part=["measurements", "simulations", "robustness", "replays", "corridor"],
)

try:
    SETTINGS = load_settings(config)
    SOURCES = read_sources(SETTINGS.data.sources)
except PedlawError as error:
    print(f"{ERROR_PREFIX}{error}", file=sys.stderr)
    sys.exit(2)

# Snakemake tracks only plain values in params.
PLAIN = SETTINGS.model_dump()
GROUPS = SETTINGS.groups
GROUPED_SCENES = [scene for scenes in GROUPS.values() for scene in scenes]


wildcard_constraints:
    scene="|".join(SETTINGS.recordings),
    group="|".join(GROUPS),
    dataset=f"(published/)?({'|'.join(GROUPS)})",


def code(script):
    """A digest of a script and the library modules it uses, so that editing them reruns it."""
    return code_digest(WORKFLOW / "scripts" / f"{script}.py")


def raw(file):
    """Where a file is read from: the study's own are fetched, any other is the user's."""
    listed = any(file == source.path for sources in SOURCES.values() for source in sources)
    return f"results/raw/{file}" if listed else file


def recording_files(scene):
    recording = SETTINGS.recordings[scene]
    named = [raw(file) for file in (recording.file, recording.homography) if file]
    return [str(path) for path in input_files(*named)]


def authors_samples(group):
    return [raw(f"published/{group.capitalize()}_ttc{kind}.csv") for kind in ("", "_scrambled")]


def all_data_files():
    files = [*map(recording_files, SETTINGS.recordings), *map(authors_samples, PAPER_GROUPS)]
    return sorted({file for some in files for file in some})


@cache
def left_out():
    """What a run without recordings lacks, in words. Only a target that needs to know asks."""
    try:
        lines = what_is_left_out(SOURCES.values(), all_data_files(), SETTINGS.data)
    except PedlawError as error:
        sys.exit(f"{ERROR_PREFIX}{error}")
    if lines:  # `onsuccess` is not the last to print, and is skipped if nothing is to be done
        atexit.register(print, "", *lines, sep="\n", file=sys.stderr)
    return lines


def if_whole(whole, partial=()):
    """An input or parameter that depends on whether the recordings can be had."""
    return lambda wildcards: partial if left_out() else whole


def number_parts(wildcards):
    simulated = ["results/numbers/simulations.json", *NUMBERS_WITHOUT_RECORDINGS]
    return simulated if left_out() else NUMBERS


def gather_numbers():
    """Leave in numbers.json what has been built, also after a run of one target."""
    if not (left_out.cache_info().currsize and left_out()):
        gather_finished(NUMBERS, "results/numbers.json")


def of_group(pattern):
    """The files that match `pattern` for each scene of the job's group."""
    return lambda wildcards: expand(pattern, scene=GROUPS[wildcards.group])


def figures(*names):
    return expand("results/figures/{name}.{kind}", name=names, kind=["png", "pdf", "csv"])


def figure(name, category):
    """A figure's three outputs, with the picture marked for `snakemake --report`."""
    picture, *others = figures(name)
    return [report(picture, category=category, labels={"figure": name}), *others]


def of_batch_set(pattern):
    """The files that match `pattern` for each batch of simulations in the job's set."""
    return lambda wildcards: expand(pattern, batch=BATCH_SETS[wildcards.set])


def scenario_files(cases):
    return sorted(
        {str(RESOURCES / f"scenarios/{case['scenario']}.yaml") for case in cases.values()}
    )


def seeds(count):
    return list(range(SETTINGS.simulations.first_seed, SETTINGS.simulations.first_seed + count))


def seeds_of(batch):
    return seeds((SETTINGS.simulations if batch in PAPER_BATCHES else SETTINGS.robustness).seeds)


def published_energy_of(group):
    return [f"results/energy/published/{group}.parquet"] if group in PAPER_GROUPS else []


def without(settings, name):
    return {key: value for key, value in settings.items() if key != name}
