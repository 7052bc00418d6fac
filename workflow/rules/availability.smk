# The files that the study reads, and the recordings and groups that those at hand allow.
#
# Rules that gather results take these functions, so a missing file costs only what needs it.
# If a file is neither fetched nor in the mirror, they wait for the checkpoint `ask_servers`.

from snakemake.exceptions import IncompleteCheckpointException

from pedlaw.pipeline.availability import (
    not_in_the_mirror,
    not_yet_fetched,
    sources_without_files,
    what_is_left_out,
)
from pedlaw.pipeline.sources import OFFLINE, is_offline, mirror_folder
from pedlaw.study.cases import COUNTERPARTS
from pedlaw.support.files import read_json
from pedlaw.trajectories.source import input_files

PINNED = {source.path: source for sources in SOURCES.values() for source in sources}


def raw(file):
    """Where a file is read from: the study's own are fetched, any other is the user's."""
    return f"results/raw/{file}" if file in PINNED else file


@cache
def recording_files(scene):
    recordings = SOURCE_SCENES.get(scene) or [SETTINGS.all_recordings[scene]]
    named = (file for one in recordings for file in (one.archive or one.file, one.homography))
    return given(input_files(*dict.fromkeys(raw(file) for file in named if file)))


def reading_of(scene):
    if scene in SOURCE_SCENES:
        return [recording.arguments(locate=raw) for recording in SOURCE_SCENES[scene]]
    return SETTINGS.all_recordings[scene].arguments(locate=raw)


def label_files(scenes):
    """The files of parties. A recording's `labels` may also name a column."""
    named = filter(None, (SETTINGS.recordings[scene].labels for scene in scenes))
    return given(raw(file) for file in named if file in PINNED or Path(file).is_file())


def authors_samples(group):
    names = (f"published/{group.capitalize()}_ttc{kind}.csv" for kind in ("", "_scrambled"))
    return given(map(raw, names))


def data_files(scenes, published=()):
    files = [*map(recording_files, scenes), *map(authors_samples, published)]
    return sorted({file for some in files for file in some})


with refusing_bad_input():
    ALL_FILES = data_files(SETTINGS.recordings, PAPER_GROUPS) + label_files(SETTINGS.recordings)
    # A job on a cluster reads these rules again, after its inputs have been fetched and checked.
    TO_FETCH = not_yet_fetched(PINNED.values(), verify=workflow.is_main_process)
    LACKING = [source for source in TO_FETCH if raw(source.path) in ALL_FILES]
    TO_DOWNLOAD = not_in_the_mirror(LACKING, SETTINGS.data)
    TO_COPY = others(LACKING, TO_DOWNLOAD)
    SOURCE_FILES = data_files(SOURCE_SCENES)

# The same for the sources of `other_crowds`. Their copies in the mirror are checked only by the
# job that takes them, so that the default study neither reads nor minds them.
SOURCES_LACK = [source for source in TO_FETCH if raw(source.path) in SOURCE_FILES]
MIRRORED = [
    one for one in SOURCES_LACK if (mirror_folder(SETTINGS.data.mirror) / one.path).is_file()
]
MORE_TO_DOWNLOAD, MORE_TO_COPY = others(SOURCES_LACK, MIRRORED), others(MIRRORED, TO_COPY)
TO_FETCH_SINGLY = others(TO_FETCH, TO_COPY + MORE_TO_COPY)

# Only targets outside the default read these, and they fail without them.
FURTHER_SCENES = others(SETTINGS.further_recordings, SETTINGS.recordings)


def missing_files(wanted=TO_DOWNLOAD, asking="ask_servers"):
    """Why each file that cannot be had is missing."""
    if is_offline() or not wanted:
        return {source.path: OFFLINE for source in wanted}
    if workflow.is_main_process:
        getattr(checkpoints, asking).get()
    return read_json(getattr(rules, asking).output[0])


def missing_so_far(wanted=TO_DOWNLOAD, asking="ask_servers"):
    """The same, but with no request: until the servers have answered, they count as empty."""
    try:
        return missing_files(wanted, asking)
    except (IncompleteCheckpointException, FileNotFoundError):
        return {source.path: None for source in wanted}


def missing_of_sources(how=missing_files):
    return how(MORE_TO_DOWNLOAD, "ask_for_sources")


def is_at_hand(files, missing=missing_files):
    return not any(raw(path) in files for path in missing())


def scenes_at_hand(wildcards=None, missing=missing_files):
    return [scene for scene in SETTINGS.recordings if is_at_hand(recording_files(scene), missing)]


def scenes_so_far():
    """For the params of a rule that reads only what others have gathered."""
    return scenes_at_hand(missing=missing_so_far)


def grouped_scenes(wildcards=None):
    return among([scene for scenes in GROUPS.values() for scene in scenes], scenes_at_hand())


def single_scenes(wildcards=None):
    return others(scenes_at_hand(), grouped_scenes())


def whole_groups(wildcards=None, missing=missing_files):
    at_hand = scenes_at_hand(missing=missing)
    return {group: scenes for group, scenes in GROUPS.items() if not others(scenes, at_hand)}


def with_labels(missing=missing_files):
    """The scenes of each group or single recording that has labels, and all its files at hand."""
    sets = GROUPS | {
        f"scene.{name}": [name] for name in others(SETTINGS.recordings, sum(GROUPS.values(), []))
    }
    return {
        name: scenes
        for name, scenes in sets.items()
        if any(SETTINGS.recordings[scene].labels for scene in scenes)
        and is_at_hand(data_files(scenes) + label_files(scenes), missing)
    }


def files_with_labels(wildcards=None):
    scenes = sum(with_labels().values(), [])
    return data_files(scenes) + label_files(scenes)


def whole_paper_groups(wildcards=None):
    return among(PAPER_GROUPS, whole_groups())


def paper_groups_so_far(wildcards=None):
    return among(PAPER_GROUPS, whole_groups(missing=missing_so_far))


def published_groups(wildcards=None):
    return [group for group in PAPER_GROUPS if is_at_hand(authors_samples(group))]


def if_published(pattern):
    """The file made from the authors' samples of the job's group, if there are any."""
    return lambda wildcards: expand(pattern, group=among([wildcards.group], published_groups()))


def at_hand_among(scenes):
    """A function that gives those of the scenes that are at hand."""
    return lambda wildcards=None: among(scenes, scenes_at_hand())


def recorded_widths(wildcards=None):
    widths = SETTINGS.robustness.necks.widths
    return {scene: widths[scene] for scene in among(widths, scenes_at_hand())}


def compared_groups(wildcards=None):
    """The recorded group that each simulated scenario is compared with."""
    return {scenario: group for scenario, group in COUNTERPARTS.items() if group in whole_groups()}


def whole_sources(wildcards=None):
    """A source is measured whole or not at all."""
    files = {name: recording_files(f"source.{name}") for name in CROWD_SOURCES}
    return [name for name in files if is_at_hand(files[name], missing_of_sources)]


def sources_left_out(wildcards=None):
    lost = others(CROWD_SOURCES, whole_sources())
    return sources_without_files(missing_of_sources(), lost, SETTINGS.data)


def left_out(wildcards=None):
    return what_is_left_out(
        missing_files(),
        {
            "the recordings": others(SETTINGS.recordings, scenes_at_hand()),
            "the groups": others(GROUPS, whole_groups()),
            "the strangers of": others(with_labels(missing=dict), with_labels()),
            "the authors' samples of": others(PAPER_GROUPS, published_groups()),
        },
        SETTINGS.data,
    )


def partial_marks(wildcards=None):
    missing = missing_so_far()
    return {"study.missing_files": " ".join(missing)} if missing else {}


def numbers_files(wildcards=None):
    scenes = scenes_at_hand()
    parts = allowed(
        measurements=scenes or published_groups(),
        simulations=True,
        robustness=True,
        replays=replayed_scenes(),
        corridor=scenes,
    )
    return expand("results/numbers/{part}.json", part=parts)


def measurement_figures():
    scenes, groups = scenes_at_hand(), whole_groups()
    return allowed(
        fig1=SETTINGS.figures.example_scene in scenes and "outdoor" in groups,
        fig2=not others(PAPER_GROUPS, groups),
        fig2_published=not others(PAPER_GROUPS, published_groups()),
        figS1=among(SETTINGS.figures.map_scenes, scenes),
        figS2="outdoor" in groups,
        figS3=not others(PAPER_GROUPS, groups),
        groups=groups,
    )


def figures_on_robustness():
    groups = whole_paper_groups()
    of_scenes = ["crowds", "models", "anticipation", "horizon", "corridor_people"]
    return [
        *allowed(matched=among(groups, published_groups()), estimators=groups, sensitivity=groups),
        *(of_scenes if scenes_at_hand() else []),
    ]


def whole_study(wildcards):
    """All that the files at hand allow. No job for it is planned before those are known."""
    replays = ["results/tables/replays.csv"] if replayed_scenes() else []
    summaries = expand("results/{file}", file=["numbers.json", "scorecard.csv", "report.html"])
    return [*numbers_files(), *summaries, *figures(*all_figures()), *replays, settings_mark()]


def all_figures():
    recorded = [
        *measurement_figures(),
        *figures_on_robustness(),
        *allowed(replays=replayed_scenes()),
    ]
    return [*SIMULATION_FIGURES, *recorded]
