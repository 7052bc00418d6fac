"""Read trajectories from a file."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.trajectories.table import COLUMNS, Trajectories, load


def read_trajectories(
    source: Any,
    *,
    fps: Any = None,
    unit: Any = None,
    format: Any = None,
    columns: Any = None,
    homography: Any = None,
) -> Trajectories:
    """Read one of the study's recordings."""
    if isinstance(source, Trajectories):
        return source
    path = Path(source)
    if path.suffix == ".parquet":
        return load(path)
    if format == "ucy":
        lines = iter(path.read_text().splitlines())
        tracks = []
        for person in range(1, int(next(lines).split()[0]) + 1):
            count = int(next(lines).split()[0])
            x, y, t = np.array([next(lines).split()[:3] for _ in range(count)], dtype=float).T
            frame = np.arange(t[0], t[-1] + 1)
            pixels = [np.interp(frame, t, x), np.interp(frame, t, y), np.ones(len(frame))]
            u, v, w = np.loadtxt(homography) @ pixels
            tracks.append(pd.DataFrame({"id": person, "frame": frame, "x": u / w, "y": v / w}))
        data = pd.concat(tracks)
    else:
        order = [1, 0, 2, 4] if format == "eth" else [0, 1, 2, 3]
        data = pd.read_csv(path, sep=r"\s+", header=None)[order].set_axis(COLUMNS, axis=1)
        data["frame"] //= data.groupby("id")["frame"].diff().median()
        data[["x", "y"]] /= {"cm": 100, "mm": 1000}.get(unit, 1)
    data = data.astype({"id": "int64", "frame": "int64"})
    data = data.sort_values(["id", "frame"], ignore_index=True)
    return Trajectories(data=data, fps=float(fps), name=path.name)
