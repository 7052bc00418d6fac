# What is behind each part of numbers.json, and what a run does with them as it ends.
#
# A run of one target plans only that target's jobs. The digests tell it which other parts
# are still current. A test holds each list below to the jobs that really are behind its part.

from contextlib import suppress

from pedlaw.pipeline.config_files import section_at
from pedlaw.pipeline.freshness import (
    NUMBERS,
    OTHER_CROWDS,
    PAGE,
    declare_current,
    digest_file,
    digest_of_values,
    keep_current,
    stale_results,
)
from pedlaw.pipeline.job import errors_since, naming_damage
from pedlaw.pipeline.locks import claim_folder
from pedlaw.pipeline.summary import (
    reading_warnings,
    what_conditions_found,
    what_is_stale,
    what_was_found,
)
from pedlaw.support.notes import warnings_first
from pedlaw.support.terminal import printable

PARTS = ["measurements", "simulations", "robustness", "replays", "corridor"]
MEASURING = "pairs scramble bins curves window anticipation collapse"
RECORDED = f"{MEASURING} kinematics bootstrap lanes verdicts density"
SIMULATING = "simulation/simulate simulation/observe simulation/ensembles report/merge"


def behind(result):
    """The settings, the scripts and the recordings that a result depends on."""
    recordings = list(SETTINGS.recordings)
    return {
        "measurements": (
            f"{RECORDED} figures.example_scene robustness.ratios robustness.screening_cell",
            "measurement/* recordings/*",
            recordings,
        ),
        "simulations": (
            f"{MEASURING} bootstrap simulations models robustness.seeds",
            f"{SIMULATING} simulation/diagram simulation/distances"
            " simulation/time_steps simulation/corridor",
            [],
        ),
        "robustness": (
            f"{RECORDED} simulations models robustness drift",
            f"measurement/* recordings/* robustness/* {SIMULATING} simulation/simulated_ratios",
            recordings,
        ),
        "replays": (
            "replays models model_files",
            "measurement/parse benchmark/replay*",
            among(recordings, REPLAY_SCENES),
        ),
        "corridor": (
            "kinematics",
            "measurement/parse measurement/kinematics recordings/recorded_corridors",
            among(SETTINGS.simulations.corridor.recordings, recordings),
        ),
        "other_crowds": (
            f"{RECORDED} drift robustness.estimators robustness.screening_cell other_crowds"
            " recordings further_recordings other_recordings",
            "measurement/parse measurement/kinematics other_crowds/*",
            [],
        ),
        "report": (" ".join(without(PLAIN, "data")), "*/*", recordings),
    }[result]


@cache
def digest_of_sources(result):
    settings, patterns, scenes = behind(result)
    scripts = [file for name in patterns.split() for file in WORKFLOW.glob(f"scripts/{name}.py")]
    files = [*sorted(RESOURCES.rglob("*.*")), *(TEMPLATES if result == "report" else [])]
    if "replays" in settings.split():
        files += [*replay_files(), *OWN_MODELS.values()]
    return digest_of_values(
        [section_at(PLAIN, setting) for setting in settings.split()],
        [PLAIN["recordings"][scene] for scene in scenes],
        sorted(map(code_digest, scripts)),
        digest_of_contents(files),
        JUPEDSIM if "replays" in settings.split() else None,
    )


def digest(result):
    """A function that gives the present digest of a part of the numbers, or of the report."""

    def present(wildcards=None):
        files = data_files(behind(result)[2], PAPER_GROUPS if result != "simulations" else [])
        files += label_files(behind(result)[2]) if result in ("robustness", "report") else []
        missing = missing_so_far()
        if result == "other_crowds":
            files, missing = SOURCE_FILES, missing_of_sources(missing_so_far)
        pins = [(pin.sha256, path in missing) for path, pin in PINNED.items() if raw(path) in files]
        shown = [digest("other_crowds")()] if result == "report" and other_numbers() else []
        return digest_of_values(digest_of_sources(result), pins, contents(files)(wildcards), *shown)

    return present


def are_current(*parts):
    digests = {file: digest(Path(file).stem)() for file in parts if Path(file).exists()}
    return len(digests) == len(parts) and not stale_results(digests)


def other_numbers(wildcards=None):
    """The numbers of `other_crowds`, if it is a target of this run, or is whole and current."""
    is_target = "other_crowds" in workflow.dag_settings.targets
    is_whole = not missing_of_sources(missing_so_far)
    return [OTHER_CROWDS] if is_target or (is_whole and are_current(OTHER_CROWDS)) else []


def numbers_to_judge(wildcards):
    if more := other_numbers():
        missing_of_sources()  # waits for the servers' answer, which the page's digest holds
    return numbers_files() + more


def summaries_to_renew(wildcards):
    """The scorecard and the page of a finished study. Nothing else of it is built for them."""
    is_built = Path(PAGE).exists() and not workflow.dag_settings.forceall
    return ["results/scorecard.csv", PAGE] if is_built and are_current(*numbers_files()) else []


def settings_mark(wildcards=None):
    """A file named after all settings and code. A target that has it ends with `end_run`."""
    return rules.mark_settings.output[0].format(digest=digest("report")())


def end_run():
    """Leave only current numbers in numbers.json, and say what was found, stale or left out."""
    parts = expand("results/numbers/{part}.json", part=[*PARTS, "other_crowds"])
    tracks = sorted(Path("results/trajectories").glob("[!.]*.parquet"))
    with refusing_bad_input(), naming_damage([*parts, NUMBERS, *tracks]):
        digests = {file: digest(Path(file).stem)() for file in (*parts, PAGE)}
        if workflow.touch:
            declare_current(digests, STARTED)
        stale = stale_results(digests)
        keep_current(parts, stale, partial_marks())
        mark = Path(settings_mark())
        for other in {*mark.parent.glob("*")} - {mark}:
            other.unlink()
        lines = warnings_first(reading_warnings(current_among(tracks, stale)))
        lines += what_was_found(GROUPS, stale) + what_is_stale(stale)
        compared = what_conditions_found(STARTED)
    own_files_only = compared or {*workflow.dag_settings.targets} == {"floors"}
    with suppress(IncompleteCheckpointException):  # no server was asked
        if not own_files_only or any(Path(part).exists() for part in parts):
            lines += left_out()
    for line in lines + compared:
        logger.info(printable(line), extra={"summary": True})


def current_among(tracks, stale):
    """The recordings that this run has parsed, and the others while their measurement is current."""
    measurement = "results/numbers/measurements.json"
    is_current = Path(measurement).exists() and measurement not in stale
    return [
        file
        for file in tracks
        if file.stat().st_mtime >= STARTED or (is_current and file.stem in SETTINGS.recordings)
    ]


def report_errors():
    """Repeat what this run's jobs said about bad input."""
    for error in errors_since(STARTED, Path("logs")):
        logger.error(error)
