"""A simulation in one Parquet file, which also opens as plain trajectories."""

import json

import pandas as pd
import pyarrow.parquet as pq

from pedlaw.crowd.result import Simulation
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, plain
from pedlaw.trajectories.table import load, save

SIMULATION_KEY = b"pedlaw.simulation"
# What a simulation adds to a table, without the two fields that JSON cannot hold as they are.
PLAIN_FIELDS = [name for name in Simulation.__annotations__ if name not in ("scenario", "agents")]
# Nothing is rounded. Along a track, the leading bytes of a position hardly change.
TIGHT_PACKING = {
    "use_dictionary": False,
    "compression": "zstd",
    "column_encoding": dict.fromkeys(("id", "frame"), "DELTA_BINARY_PACKED")
    | dict.fromkeys(("x", "y"), "BYTE_STREAM_SPLIT"),
}


def save_simulation(run: Simulation, path: PathLike) -> None:
    details = {name: getattr(run, name) for name in PLAIN_FIELDS}
    details |= {"scenario": run.scenario.model_dump(), "agents": run.agents.to_dict("list")}
    save(run, path, {SIMULATION_KEY: json.dumps(plain(details))}, packing=TIGHT_PACKING)


def load_simulation(path: PathLike) -> Simulation:
    try:
        details = json.loads((pq.read_metadata(path).metadata or {})[SIMULATION_KEY])
    except FileNotFoundError:
        raise PedlawError(f"{path}: no such file") from None
    except (OSError, KeyError, ValueError):
        raise PedlawError(f"{path}: not a simulation saved by pedlaw") from None
    agents = pd.DataFrame(details["agents"])
    with_gaps = [name for name in agents if str(name).endswith("_time") or "exit" in str(name)]
    return Simulation(
        **vars(load(path)),
        **{name: details[name] for name in PLAIN_FIELDS if name in details},
        scenario=Scenario.check(details["scenario"], source=str(path)),
        agents=agents.astype(dict.fromkeys(with_gaps, float)),
    )
