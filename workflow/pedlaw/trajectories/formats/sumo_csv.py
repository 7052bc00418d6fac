"""SUMO's floating car data as CSV, whose columns are named `ELEMENT_ATTRIBUTE`.

The tool xml2csv gives people and vehicles their own columns. SUMO itself writes both in one set.
"""

from dataclasses import replace

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import Filter, with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells, to_numbers
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table

TIME = "timestep_time"
POSITIONS = ["vehicle_x", "vehicle_y", "person_x", "person_y"]
# Attributes that tell a person on foot. Only vehicles have a lane, and only riders a vehicle.
ON_FOOT = {
    "id": (bool, "of vehicles or empty steps"),
    "tag": (lambda tag: tag == "person", "of vehicles"),
    "lane": (lambda lane: not lane, "of vehicles"),
    "vehicle": (lambda vehicle: not vehicle, "of passengers"),
}


def _plain_name(name: str) -> str:
    return "_".join(name.partition("[")[0].lower().split())


def _rides(*columns: ColumnCells) -> np.ndarray:
    """Flag the passengers, whose rows follow their vehicle's and share its position."""
    vehicle_x, vehicle_y, x, y = map(to_numbers, columns)
    last = np.maximum.accumulate(np.where(np.isnan(vehicle_x), 0, np.arange(len(x))))
    return (x == vehicle_x[last]) & (y == vehicle_y[last])


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    table = text_table(source, options)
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
    if set(POSITIONS) <= set(table.names):
        table = with_columns(table, {"riding": (list(map(table.names.index, POSITIONS)), _rides)})
        filters.append(Filter(table.width - 1, lambda rides: rides == "false", "of passengers"))
    columns = [f"time[s]={TIME}", *(f"{role}={element}_{role}" for role in ("id", "x", "y"))]
    recording = read_table(replace(table, filters=tuple(filters)), options, columns)
    recording.usually_metres = True
    return recording


FORMAT = Format(
    title="SUMO CSV",
    recognises=lambda source: TIME in map(_plain_name, header_of(source)),
    read=_read,
)
