"""A label for each person, such as their party or class, from a column or a file of parties."""

from pathlib import Path

import numpy as np
import pandas as pd

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.options import ReadOptions, as_number
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.source import open_source
from pedlaw.trajectories.wording import quoted

LEAST_MATCHED = 0.5  # of the ids in a file of parties


def labels_by_person(recording: RawRecording, options: ReadOptions) -> pd.Series | None:
    """Return the label of each person who has one, or None if `--labels` was not given."""
    if options.labels is None:
        return None
    if isinstance(options.labels, Path):
        return _from_parties(recording, options.labels)
    if recording.label_cells is None:
        raise LoadTrajectoryError(
            f"--labels: {quoted(options.labels)} is no file, and this format has no such column"
        )
    rows = pd.DataFrame(
        {"person": recording.person, "label": recording.label_cells}
    ).drop_duplicates()
    recording.label_cells = None
    labels = rows[rows["label"] != ""].set_index("person")["label"].astype(str)
    if labels.index.has_duplicates:
        person = recording.id_of(labels.index[labels.index.duplicated()][0])
        raise LoadTrajectoryError(
            f"--labels: the column {quoted(options.labels)} changes within the track of "
            f"person {quoted(person)}; it must hold one label for each person"
        )
    return labels


def read_parties(path: Path) -> dict[str, str]:
    """Return each id's party, from a line of ids for each. An id on two lines joins them."""
    from scipy.sparse import coo_array, csgraph  # slow to import

    with open_source(path) as source, source.open_text() as file:
        lines = file.readlines()
    parties = (line.partition("#")[0].replace(",", " ").split() for line in lines)
    links = [(_plain_id(party[0]), _plain_id(member)) for party in parties for member in party]
    if not links:
        raise LoadTrajectoryError(f"--labels: {path} has no ids; give a line of ids for each party")
    ids, ends = np.unique(np.ravel(links), return_inverse=True)
    graph = coo_array((np.ones(len(links)), (ends[::2], ends[1::2])), shape=(len(ids), len(ids)))
    party = csgraph.connected_components(graph, directed=False)[1]
    return dict(zip(ids.tolist(), map(str, party), strict=True))


def _from_parties(recording: RawRecording, path: Path) -> pd.Series:
    parties = read_parties(path)
    ids = {person: _plain_id(recording.id_of(person)) for person in pd.unique(recording.person)}
    labels = pd.Series({person: parties[name] for person, name in ids.items() if name in parties})
    if len(labels) < LEAST_MATCHED * len(parties):
        raise LoadTrajectoryError(
            f"--labels: only {len(labels):,} of the {len(parties):,} ids in {path} are in this "
            "recording; the file needs a line of this recording's ids for each party"
        )
    recording.notes.append(f"{path.name} labels {len(labels):,} of the {len(ids):,} people.")
    return labels


def _plain_id(name: str) -> str:
    """Return an id in one spelling, so that 7, 07 and 7.0 are the same."""
    if name.isdecimal():
        return name.lstrip("0") or "0"
    return str(int(number)) if (number := as_number(name)).is_integer() else name
