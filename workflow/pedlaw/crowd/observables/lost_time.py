"""The delay of simulated people, split into slowing down and detours."""

import numpy as np

from pedlaw.crowd.result import Simulation

STARTING_SECONDS = 2.0  # left out, as everybody is still gathering speed


def delays(run: Simulation) -> dict[str, float]:
    """Return the mean seconds lost by walking below the preferred speed, and by detours."""
    walking = run.data[run.data["frame"] >= STARTING_SECONDS * run.fps]
    tracks = walking.groupby("id")[["x", "y"]]
    path = np.hypot(*tracks.diff().to_numpy().T)
    length = walking.assign(step=path).groupby("id")["step"].sum()
    straight = np.hypot(*(tracks.last() - tracks.first()).to_numpy().T)
    speed = run.agents.set_index("id")["preferred_speed"][length.index]
    seconds = (tracks.size() - 1) / run.fps
    return {
        "delay_slowing": (seconds - length / speed).mean(),
        "delay_detour": ((length - straight) / speed).mean(),
    }
