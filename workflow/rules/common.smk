# The checked settings, and helpers that name files.

import time
from functools import cache
from pathlib import Path

from pedlaw.comparison.models import resolve_model
from pedlaw.crowd.scenario.schema import scenario_inputs
from pedlaw.pipeline.config_files import local_config, read_config, study_config
from pedlaw.pipeline.freshness import digest_of_contents
from pedlaw.pipeline.job import refusing_bad_input
from pedlaw.pipeline.settings import load_settings
from pedlaw.pipeline.sources import RAW, read_sources
from pedlaw.study.paper import PAPER_FILE, PAPER_GROUPS, paper_window
from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import PACKAGE, RESOURCES

STARTED = time.time()
ENVIRONMENT = "../../envs/pedlaw.yaml"
IS_IMPORTED = Path(workflow.basedir).resolve() != WORKFLOW.parent.resolve()

# `configfile:` would drop a repeated key in silence, and is skipped in a module. Here `config`
# holds what the command line or the importing workflow changes.
with refusing_bad_input():
    CONFIG_FILES = [] if IS_IMPORTED else local_config()
    NAMED_FILES = [] if IS_IMPORTED else [Path(file) for file in workflow.configfiles]
    for file in NAMED_FILES:
        read_config(file)
    ORIGINS = [*map(str, CONFIG_FILES + NAMED_FILES), *(["the command line"] if config else [])]
    if not (config and workflow.config_settings.replace_workflow_config):
        config = study_config(WORKFLOW.parent / "config.yaml", CONFIG_FILES, config)
    SETTINGS = load_settings(
        config, "config" if IS_IMPORTED else " or ".join(ORIGINS) or "settings"
    )
    SOURCES = read_sources(SETTINGS.data.sources)

# Snakemake tracks only plain values in params.
PLAIN = SETTINGS.model_dump()
GROUPS = SETTINGS.groups
CROWD_SOURCES = SETTINGS.crowd_sources
# To the first rules of the paper's chain, all recordings of a source are one scene.
SOURCE_SCENES = {f"source.{name}": [*some.values()] for name, some in CROWD_SOURCES.items()}


wildcard_constraints:
    scene="|".join([*SETTINGS.all_recordings, *SOURCE_SCENES]),
    group="|".join(GROUPS),
    dataset=f"(published/)?({'|'.join(GROUPS)})",


@cache
def code(script):
    """A digest of a script and the library modules it uses, so that editing them reruns it."""
    return code_digest(WORKFLOW / "scripts" / f"{script}.py")


def given(files):
    """Files that are read where they lie, also in a module that has a prefix."""
    with refusing_bad_input():
        for file in map(str, files := list(files)):
            if "{" in file and "}" in file:
                raise PedlawError(f"{file}: Snakemake takes braces for a wildcard; rename it")
    return [local(str(file)) for file in files]


def contents(files):
    """A param with a digest of input files that no rule makes, since their age proves nothing."""

    def digest(wildcards):
        named = files(wildcards) if callable(files) else files
        return digest_of_contents(file for file in named if not Path(file).is_relative_to(RAW))

    return digest


def among(names, known):
    return [name for name in names if name in known]


def others(names, known):
    return [name for name in names if name not in known]


def allowed(**conditions):
    """The names whose condition holds."""
    return [name for name, holds in conditions.items() if holds]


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
    return given(scenario_inputs(name))


def files_of_floor(wildcards):
    with refusing_bad_input():
        return files_of_scenario(SETTINGS.floors.by_name[wildcards.floor])


def files_of_batch(wildcards):
    cases = BATCHES[wildcards.batch]
    return sorted({file for case in cases.values() for file in files_of_scenario(case["scenario"])})


def steady_scenario(wildcards):
    return [str(RESOURCES / f"steady/{wildcards.scenario}.yaml")]


def steady_run(wildcards):
    parameters = PLAIN["models"][wildcards.model]
    return {"parameters": parameters, "fps": SIMULATIONS.fps, "duration": SIMULATIONS.duration}


def seeds(count):
    return list(range(SETTINGS.simulations.first_seed, SETTINGS.simulations.first_seed + count))


def seeds_of(batch):
    return seeds((SETTINGS.simulations if batch in PAPER_BATCHES else SETTINGS.robustness).seeds)


def model_to_run(wildcards):
    """What `--model` would be given: a built-in model's name, or the path of the user's."""
    return OWN_MODELS.get(wildcards.model, wildcards.model)


def model_file(wildcards):
    return given(OWN_MODELS[name] for name in among([wildcards.model], OWN_MODELS))


@cache
def files_of_walls(walls):
    return given(geometry_files(walls))


def wall_files(scenes):
    """For each scene, its file of walls and then the floor that this names."""
    return [files_of_walls(REPLAYS.walls[scene]) for scene in scenes]


@cache
def replay_files():
    return sum(wall_files(among(REPLAYS.walls, SETTINGS.recordings)), [])


def peer_version(wildcards):
    return resolve_model(wildcards.model).version


def without(settings, name):
    return {key: value for key, value in settings.items() if key != name}


TEMPLATES = given(sorted(PACKAGE.glob("plots/templates/*.html")))
