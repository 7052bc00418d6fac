# The checked settings, and helpers that name files.

import os
import sys
import time
from pathlib import Path

# The library beside the rules is the one that runs, here and in every job.
WORKFLOW = Path(workflow.basedir) / "workflow"
sys.path.insert(0, str(WORKFLOW))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(WORKFLOW), os.getenv("PYTHONPATH")]))

from pedlaw.digests import code_digest
from pedlaw.errors import PedlawError
from pedlaw.study.job import ERROR_PREFIX, claim_folder, errors_since
from pedlaw.study.numbers import gather_finished
from pedlaw.study.paper import PAPER_GROUPS, paper_window
from pedlaw.study.settings import load_settings
from pedlaw.study.sources import read_sources

STARTED = time.time()
ENVIRONMENT = "../../envs/pedlaw.yaml"
NUMBERS = expand("results/numbers/{part}.json", part=["measurements", "simulations", "robustness"])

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


def recording_files(wildcards):
    recording = SETTINGS.recordings[wildcards.scene]
    return [raw(file) for file in (recording.file, recording.homography) if file]


def authors_samples(group):
    return [raw(f"published/{group.capitalize()}_ttc{kind}.csv") for kind in ("", "_scrambled")]


def of_group(pattern):
    """The files that match `pattern` for each scene of the job's group."""
    return lambda wildcards: expand(pattern, scene=GROUPS[wildcards.group])


def figures(*names):
    return expand("results/figures/{name}.{kind}", name=names, kind=["png", "pdf", "csv"])


def figure(name, category):
    """A figure's three outputs, with the picture marked for `snakemake --report`."""
    picture, *others = figures(name)
    return [report(picture, category=category, labels={"figure": name}), *others]
