# The files that the study reads, and the recordings and groups that those at hand allow.

from pedlaw.pipeline.availability import missing_files, not_yet_fetched, what_is_left_out
from pedlaw.trajectories.source import input_files

PINNED = {source.path: source for sources in SOURCES.values() for source in sources}


def raw(file):
    """Where a file is read from: the study's own are fetched, any other is the user's."""
    return f"results/raw/{file}" if file in PINNED else file


def recording_files(scene):
    recording = SETTINGS.all_recordings[scene]
    named = [raw(file) for file in (recording.file, recording.homography) if file]
    return [str(path) for path in input_files(*named)]


def authors_samples(group):
    return [raw(f"published/{group.capitalize()}_ttc{kind}.csv") for kind in ("", "_scrambled")]


def data_files(scenes, published=()):
    files = [*map(recording_files, scenes), *map(authors_samples, published)]
    return sorted({file for some in files for file in some})


def at_hand(files):
    return not any(raw(path) in files for path in MISSING)


def among(names, known):
    return [name for name in names if name in known]


def others(names, known):
    return [name for name in names if name not in known]


with refusing_bad_input():
    ALL_FILES = data_files(SETTINGS.recordings, PAPER_GROUPS)
    TO_FETCH = not_yet_fetched(PINNED.values(), verify=workflow.is_main_process)
    # A job on a cluster reads these rules again, after its inputs have been fetched.
    MISSING = missing_files(
        [source for source in TO_FETCH if raw(source.path) in ALL_FILES],
        SETTINGS.data,
        ask_servers=workflow.is_main_process,
    )

# The rules that gather results take these, so a missing file costs only what needs it.
SCENES = [scene for scene in SETTINGS.recordings if at_hand(recording_files(scene))]
GROUPED_SCENES = among([scene for scenes in GROUPS.values() for scene in scenes], SCENES)
WHOLE_GROUPS = {group: scenes for group, scenes in GROUPS.items() if not others(scenes, SCENES)}
WHOLE_PAPER_GROUPS = among(PAPER_GROUPS, WHOLE_GROUPS)
PUBLISHED_GROUPS = [group for group in PAPER_GROUPS if at_hand(authors_samples(group))]
BOTH_PAPER_GROUPS = not others(PAPER_GROUPS, WHOLE_GROUPS)
# Only targets outside the default read these, and they fail without them.
FURTHER_SCENES = others(SETTINGS.further_recordings, SETTINGS.recordings)

LEFT_OUT = what_is_left_out(
    MISSING,
    {
        "the recordings": others(SETTINGS.recordings, SCENES),
        "the groups": others(GROUPS, WHOLE_GROUPS),
        "the authors' samples of": others(PAPER_GROUPS, PUBLISHED_GROUPS),
    },
    SETTINGS.data,
)
PARTIAL_MARKS = {"study.missing_files": " ".join(MISSING)} if MISSING else {}


def allowed(**conditions):
    """The names whose condition holds."""
    return [name for name, holds in conditions.items() if holds]


def if_published(group, *patterns):
    """Files made from the authors' samples of a group, if there are any."""
    return expand(patterns, group=among([group], PUBLISHED_GROUPS))
