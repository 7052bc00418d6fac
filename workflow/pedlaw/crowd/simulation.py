"""Running a scenario with a model."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field

from pedlaw.crowd.drawing import check_drawing
from pedlaw.crowd.engine import notes
from pedlaw.crowd.engine.deadlocks import DeadlockWatch
from pedlaw.crowd.engine.itineraries import assign_legs
from pedlaw.crowd.engine.recording import Recorder
from pedlaw.crowd.engine.routing import Router
from pedlaw.crowd.engine.state import (
    NO_GATE,
    NOT_ARRIVED,
    NOT_ENTERED,
    draw_premovement,
    gate_table,
    populate,
    segments,
)
from pedlaw.crowd.engine.stepping import Engine
from pedlaw.crowd.engine.timetable import ROUNDING, Timetable, times_of
from pedlaw.crowd.models import load_model
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.limits import MAX_AGENT_STEPS, MAX_ROWS, MAX_STEPS, refuse_past
from pedlaw.crowd.scenario.schema import Scenario, edges_of, load_scenario
from pedlaw.support.cores import available_cores
from pedlaw.support.files import PathLike
from pedlaw.support.validation import Checked

__all__ = ["Simulation", "simulate"]


class _RunOptions(Checked):
    seed: int = Field(ge=0)
    duration: float = Field(gt=0, le=1e9)
    threads: int = Field(ge=1)
    fps: float = Field(ge=0.01, le=10_000)


def simulate(
    scenario: PathLike | Scenario,
    *,
    model: str = "powerlaw",
    seed: int = 0,
    duration: float | None = None,
    threads: int = 1,
    fps: float = 10.0,
    parameters: Mapping[str, Any] | None = None,
    variables: Mapping[str, Any] | None = None,
    progress: Callable[[float], object] | None = None,
) -> Simulation:
    """Let a model walk a scenario, until everybody has arrived or the time is up.

    Args:
        scenario: The name of a built-in scenario, a YAML file, or a `Scenario`.
        model: `powerlaw`, `helbing`, `moussaid`, `least_effort` or `headway`; or `none`, in
            which nobody reacts to anybody.
        seed: The seed of every random draw.
        duration: The time limit in seconds, in place of the scenario's.
        threads: Crowds of a thousand or more can use several. The result is the same.
        fps: Positions kept per second. The motion is the same at any rate.
        parameters: Values in place of the model's defaults, in SI units.
        variables: Values in place of the defaults that the scenario's file declares.
        progress: Called now and then with the fraction done.

    Returns:
        The trajectories in metres, with a table of the people, and notes on what went wrong.

    Raises:
        PedlawError: If a setting is bad, people do not fit or an exit cannot be reached.
        SimulationError: If the run breaks down, as it does when the time step is too long.

    Example:
        >>> run = pedlaw.simulate("bottleneck", seed=1, variables={"neck_width": 2})
        >>> run.pedestrians, run.remaining
        (150, 0)
    """
    scene = load_scenario(scenario, variables)
    source = scene.name if isinstance(scenario, Scenario) else str(scenario)
    limit = scene.duration if duration is None else duration
    options = _RunOptions.check(
        {"seed": seed, "duration": limit, "threads": threads, "fps": fps}, source=source
    )
    scene = scene.model_copy(update={"duration": options.duration})
    model_module = load_model(model)
    settings = model_module.Parameters.check(dict(parameters or {}), source=f"model {model}")
    steps = max(math.ceil(options.duration / settings.time_step - ROUNDING), 1)
    _refuse_too_much(scene, settings.time_step, options.fps, source)

    floor = Floor(scene)
    people = populate(scene, settings, options.seed, source, floor)
    people["x"], people["y"] = floor.local(np.column_stack([people["x"], people["y"]])).T
    gates = gate_table(scene, floor)
    legs = assign_legs(scene, floor, people)
    timetable = Timetable(scene, floor, people, settings, draw_premovement(scene, options.seed))
    may_turn = len(gates) and (floor.outlines or people["other_exits"].any())
    router = Router(scene, floor, people, gates, source) if may_turn else None
    doubts = check_drawing(scene, floor, people, router)
    walls = segments(router.outlines if router else floor.outlines)
    fences = [*(door for door, _ in floor.outer_doors), *(router.cleared if router else ())]
    with Engine(
        *(model_module, settings, people, walls, gates),
        threads=min(options.threads, available_cores()),
        source=source,
        timetable=timetable,
        router=router,
        legs=legs,
        seed=options.seed,
        fences=segments(fences),
    ) as engine:
        cap = getattr(settings, "max_acceleration", math.inf)
        recorder = Recorder(engine, timetable, options.fps, cap)
        watch = DeadlockWatch(engine)

        def each_frame(done: float) -> None:
            watch.look()
            if progress:
                progress(done)

        started = time.perf_counter()
        recorder.run(steps, each_frame)
        stepping_seconds = time.perf_counter() - started

    data, agents = recorder.table(floor.origin), _agents(scene, people, engine, timetable)
    agents = agents.assign(**_exits_taken(scene, engine.fates, timetable, floor.origin))
    entry, arrival = engine.fates["entry_step"], engine.fates["arrival_step"]
    has_gate = people["end_gate"] > people["first_gate"]
    has_goal = has_gate | np.isfinite(timetable.until)
    remaining = int(np.sum(has_goal & (arrival == NOT_ARRIVED)))
    walked = np.where(arrival == NOT_ARRIVED, engine.steps, arrival) - entry
    deepest = engine.deepest_overlap, recorder.deepest_frame
    found = (
        *doubts,
        notes.time_limit_note(remaining, int(has_goal.sum()), options.duration),
        notes.crossing_note(engine.fates, floor.origin),
        notes.standstill_note(data, np.where(has_gate, timetable.sets_out, np.inf), options.fps),
        watch.note(model, floor.origin),
        notes.overlap_note(data, people["radius"], *deepest, options.fps),
        notes.waiting_note(agents),
    )
    return Simulation(
        data=data,
        fps=options.fps,
        name=scene.name,
        notes=tuple(filter(None, found)),
        scenario=scene,
        model=model,
        parameters=settings.model_dump(),
        seed=options.seed,
        agents=agents,
        agent_steps=int(walked[entry != NOT_ENTERED].sum()),
        stepping_seconds=stepping_seconds,
        remaining=remaining,
        timed_out=remaining > 0,
        deepest_overlap=engine.deepest_overlap,
        wall_crossings=int(engine.fates["wall_crossings"].sum()),
        waited=int((agents["waiting_time"] > 0).sum()),
        capped_share=recorder.capped_rows / max(recorder.rows, 1) if cap < math.inf else None,
    )


def _refuse_too_much(scene: Scenario, time_step: float, fps: float, source: str) -> None:
    due, until = times_of(scene)
    seconds = (np.minimum(until, scene.duration) - due).clip(0).sum()
    for limit, amount, what, advice in (
        (MAX_STEPS, scene.duration / time_step, "steps", "lengthen the time step"),
        (MAX_AGENT_STEPS, seconds / time_step, "agent-steps", "simulate fewer people"),
        (MAX_ROWS, seconds * fps + scene.size, "rows of output", "lower the frame rate"),
    ):
        refuse_past(limit, amount, what, source=source, advice=f"shorten the duration or {advice}")


def _agents(scene: Scenario, people: np.ndarray, engine: Engine, table: Timetable) -> pd.DataFrame:
    names, sizes = zip(*((group.name, group.size) for group in scene.groups), strict=True)
    entry, arrival = engine.fates["entry_step"], engine.fates["arrival_step"]
    waited_until = np.where(entry == NOT_ENTERED, engine.steps, entry)
    waiting = (waited_until - table.due_step).clip(0) * engine.time_step
    arrival_time = np.minimum(arrival * engine.time_step, table.until)
    return pd.DataFrame(
        {
            "id": people["id"].astype(np.int64),
            "group": np.repeat(names, sizes),
            "radius": people["radius"],
            "preferred_speed": people["speed"].astype(float),
            "arrival_time": np.where(arrival == NOT_ARRIVED, np.nan, arrival_time),
            "entry_time": np.where(entry == NOT_ENTERED, np.nan, table.due + waiting),
            "waiting_time": np.minimum(waiting, table.until - table.due),
            "premovement": table.premovement,
        }
    )


def _exits_taken(
    scene: Scenario, fates: np.ndarray, table: Timetable, origin: np.ndarray
) -> dict[str, np.ndarray]:
    """Return each person's `exit`, counted from 1, and the place just past it; NaN for none."""
    numbers = {frozenset(way_out): n for n, way_out in enumerate(scene.exits(), start=1)}
    of_gate = [
        numbers.get(frozenset(goal), np.nan)
        for group in scene.groups
        for goal in (*group.route, *group.exits)
        for _ in edges_of(goal)
    ]
    crossed = fates["exit_gate"] != NO_GATE
    gate = np.where(crossed, fates["exit_gate"], table.starts_in)
    gate[fates["arrival_step"] == NOT_ARRIVED] = NO_GATE
    return {
        "exit": np.array([*of_gate, np.nan])[gate],  # NO_GATE picks the last
        "exit_x": np.where(crossed, fates["exit_x"] + origin[0], np.nan),
        "exit_y": np.where(crossed, fates["exit_y"] + origin[1], np.nan),
    }
