"""SUMO's floating car data as CSV, whose columns are named `ELEMENT_ATTRIBUTE`.

The tool xml2csv gives people and vehicles their own columns. SUMO itself writes both in one set.
"""

from dataclasses import replace

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions
from pedlaw.trajectories.parsing.batches import Filter, Table, with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells, to_numbers
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table

TIME = "timestep_time"
# Attributes that tell a person on foot. Only vehicles have a lane, and only riders a vehicle.
ON_FOOT = {
    "id": (bool, "of vehicles or empty steps"),
    "tag": (lambda tag: tag == "person", "of vehicles"),
    "lane": (lambda lane: not lane, "of vehicles"),
    "vehicle": (lambda vehicle: not vehicle, "of passengers"),
}


def _plain_name(name: str) -> str:
    return "_".join(name.partition("[")[0].lower().split())


class _Riders:
    """Flags the passengers, whose rows follow their vehicle's and share its position."""

    def __init__(self) -> None:
        self.last_vehicle = complex(np.nan)  # of the batch before

    def __call__(self, marker: ColumnCells, *columns: ColumnCells) -> np.ndarray:
        """`marker` is empty or "person" in the rows of people. Then come vehicle x, y and x, y."""
        labels, codes = marker.distinct()
        is_vehicle = ~np.isin(labels.to_pylist(), ["", "person"])[codes]
        vehicle_x, vehicle_y, x, y = map(to_numbers, columns)
        places = np.append(self.last_vehicle, (vehicle_x + 1j * vehicle_y)[is_vehicle])
        self.last_vehicle = places[-1]
        return ~is_vehicle & (x + 1j * y == places[np.cumsum(is_vehicle)])


def is_sumo(names: list[str]) -> bool:
    return TIME in map(_plain_name, names)


def read_sumo(table: Table, options: ReadOptions) -> RawRecording:
    """Read the people on foot from a table with SUMO's columns, whatever file it came in."""
    table = replace(table, names=list(map(_plain_name, table.names)))
    element = "person" if "person_id" in table.names else "vehicle"
    if element == "vehicle" and not {"vehicle_tag", "vehicle_edge"} & set(table.names):
        raise LoadTrajectoryError(
            "holds no people: it has no column person_id, as SUMO's CSV would"
        )
    filters = [
        Filter(table.names.index(name), *rule)
        for attribute, rule in ON_FOOT.items()
        if (name := f"{element}_{attribute}") in table.names
    ]
    markers = ["vehicle_x"] if element == "person" else ["vehicle_tag", "vehicle_lane"]
    marker = next((name for name in markers if name in table.names), markers[0])
    needed = [marker, "vehicle_x", "vehicle_y", f"{element}_x", f"{element}_y"]
    if set(needed) <= set(table.names):
        table = with_columns(table, {"riding": (list(map(table.names.index, needed)), _Riders())})
        filters.append(Filter(table.width - 1, lambda rides: rides == "false", "of passengers"))
    columns = [f"time[s]={TIME}", *(f"{role}={element}_{role}" for role in ("id", "x", "y"))]
    recording = read_table(replace(table, filters=tuple(filters)), options, columns)
    recording.usually_metres = True
    return recording


FORMAT = Format(
    title="SUMO CSV",
    recognises=lambda source: is_sumo(header_of(source)),
    read=lambda source, options: read_sumo(text_table(source, options), options),
)
