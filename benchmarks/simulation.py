"""The simulator's speed, beside JuPedSim's on the same crowd.

One-thread figures are CPU time and the best of several runs, taken in turns so that a busy
machine slows both alike. Placing the people and compiling are left out.
"""

import importlib
import math
import time
import timeit
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
import shapely

from benchmarks.tools import (
    Row,
    at_least,
    at_most,
    compilation_rows,
    timed,
    vector_bits,
    whole_process,
)
from pedlaw.api.simulate import simulate_seeds
from pedlaw.crowd.drawing import check_drawing
from pedlaw.crowd.engine.routing import Router
from pedlaw.crowd.models import model_names
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.crowd.simulation import Simulation, simulate

TIME_STEP, RADIUS, HALLWAY_SECONDS = 0.005, 0.25, 20.0
PEER_STEP = 0.01  # s; JuPedSim's default, which it recommends
DENSITY = 0.3  # people/m², as in the hallway's starting blocks
SIZES = (1_000, 10_000, 100_000)
REPEATS = 4
# JuPedSim's social force has a fixed range of 2.5 m.
HELBING = {"time_step": TIME_STEP, "sensing_range": 2.5, "min_radius": RADIUS, "max_radius": RADIUS}
HOT_LOOPS = {
    "models.parts.collision_filter": ["flag_courses"],
    "models.powerlaw": ["pair_forces", "add_wall_forces"],
    "models.helbing": ["crowd_force"],
    "models.headway": ["react"],
    "engine.sight": ["hide"],
    "models.moussaid": ["look_at_people", "look_at_wall", "crowd_squeeze"],
}


def measure() -> Iterator[Row]:
    for model in ("powerlaw", "helbing", "headway"):
        simulate("hallway", model=model, duration=0.1)
    yield from _against_jupedsim()
    yield _headway_against_jupedsim()
    yield from _routing()
    yield _drawing_check()
    yield from _scaling("powerlaw")
    yield from _scaling("headway")
    yield _two_threads()
    yield from _ten_seeds()
    yield from compilation_rows("the simulator", compile_and_inspect)


def _rate(scenario: Any, **options: Any) -> float:
    """Agent-steps per CPU second, from the first report of progress to the last."""
    clock: list[float] = []
    run = simulate(scenario, progress=lambda done: clock.append(time.process_time()), **options)
    return run.agent_steps / (clock[-1] - clock[0])


def _jupedsim_rate(run: Simulation, model: str = "SocialForce", step: float = TIME_STEP) -> float:
    """Agent-steps per CPU second of a JuPedSim model, with the run's people."""
    import jupedsim

    floor = shapely.MultiLineString(run.scenario.walls).envelope
    peer = jupedsim.Simulation(model=getattr(jupedsim, f"{model}Model")(), geometry=floor, dt=step)
    facing = {"orientation": (1, 0)} if model == "SocialForce" else {}
    routes = {}
    for group in run.scenario.groups:
        stage = peer.add_exit_stage(
            shapely.LineString(group.route[-1]).buffer(0.5, cap_style="flat")
        )
        journey = peer.add_journey(jupedsim.JourneyDescription([stage]))
        routes[group.name] = {"stage_id": stage, "journey_id": journey}
    for person in run.agents.merge(run.data[run.data["frame"] == 0]).to_dict("records"):
        agent = getattr(jupedsim, f"{model}ModelAgentParameters")(
            position=(person["x"], person["y"]),
            **facing,
            desired_speed=person["preferred_speed"],
            radius=person["radius"],
            **routes[person["group"]],
        )
        peer.add_agent(agent)
    agent_steps, started = 0, time.process_time()
    for _ in range(round(HALLWAY_SECONDS / step / 20)):
        agent_steps += 20 * peer.agent_count()
        peer.iterate(20)
    return agent_steps / (time.process_time() - started)


def _against_jupedsim() -> list[Row]:
    start = simulate("hallway", duration=0.1)
    peer = powerlaw = helbing = 0.0
    for _ in range(REPEATS):
        peer = max(peer, _jupedsim_rate(start))
        for _ in range(3):
            powerlaw = max(powerlaw, _rate("hallway", duration=HALLWAY_SECONDS))
            helbing = max(
                helbing,
                _rate("hallway", duration=HALLWAY_SECONDS, model="helbing", parameters=HELBING),
            )
    return [
        at_least(
            target,
            f"{name}, hallway, one thread, against JuPedSim's social force",
            rate / peer,
            "times",
            f"{rate / 1e6:.2f} against {peer / 1e6:.2f} million agent-steps/s",
        )
        for name, rate, target in (("Power law", powerlaw, 20), ("Helbing's model", helbing, 5))
    ]


def _headway_against_jupedsim() -> Row:
    """Each model takes its own time step, so the rates are in simulated time."""
    start = simulate("hallway", model="headway", duration=0.1)
    peer = ours = 0.0
    for _ in range(REPEATS):
        peer = max(peer, _jupedsim_rate(start, "CollisionFreeSpeed", PEER_STEP) * PEER_STEP)
        for _ in range(3):
            rate = _rate("hallway", duration=HALLWAY_SECONDS, model="headway")
            ours = max(ours, rate * start.parameters["time_step"])
    return at_least(
        20,
        "Headway model, hallway, one thread, against JuPedSim's collision-free speed model",
        ours / peer,
        "times",
        f"{ours / start.pedestrians:.0f} against {peer / start.pedestrians:.1f} simulated s per s",
    )


def _pillared_hall(size: float = 1.0) -> Scenario:
    """300 people cross a hall with 249 tilted blocks: 1,000 wall segments in all."""
    rng = np.random.default_rng(0)
    centres = [complex(14 + 5 * (n // 16), 4 + 5 * (n % 16)) for n in range(249)]
    blocks = [
        centre + np.exp(1j * rng.uniform(0, np.pi)) * size * np.array([1.2, 1j, -1.2, -1j])
        for centre in centres + rng.uniform(-0.4, 0.4, 249) * 1j
    ]
    exits = [[(96, y), (96, y + 2)] for y in (10, 70)]
    document = {
        "duration": 40,
        "walls": [[(0, 0), (98, 0), (98, 83), (0, 83), (0, 0)]],
        "obstacles": [[(z.real, z.imag) for z in block] for block in blocks],
        "groups": [{"name": "all", "count": 300, "start": [(0, 0), (12, 83)], "exits": exits}],
    }
    return Scenario.check(document, source="benchmark")


def _routing_cost(scenario: Any, **options: Any) -> tuple[float, float]:
    """CPU seconds until the first step, and the router's time over the rest of stepping."""
    clock, steering, steer = [time.process_time()], [], Router.steer

    def timed_steer(*arguments: Any) -> None:
        steering.append(timed(partial(steer, *arguments))[0] * (len(clock) > 1))

    with patch.object(Router, "steer", timed_steer):
        simulate(scenario, progress=lambda done: clock.append(time.process_time()), **options)
    return clock[1] - clock[0], sum(steering) / (clock[-1] - clock[1] - sum(steering))


def _routing() -> list[Row]:
    ready, share = _routing_cost(_pillared_hall())
    open_share = min(_routing_cost("hallway", duration=HALLWAY_SECONDS)[1] for _ in range(REPEATS))
    return [
        at_most(5, "Routes on 1,000 wall segments, ready", ready, "s", "with placing 300 people"),
        at_most(25, "Routing there, added to a step", 100 * share, "%", "power law, first 40 s"),
        at_most(5, "Routing in the open hallway, added to a step", 100 * open_share, "%", ""),
    ]


def _drawing_check() -> Row:
    """With larger blocks, the hall has narrow passages to look into."""
    seconds: list[float] = []

    def timed_check(*arguments: Any) -> list[str]:
        seconds.append(timed(partial(check_drawing, *arguments))[0])
        return []

    with patch("pedlaw.crowd.simulation.check_drawing", timed_check):
        for size in (1.0, 2.0):
            simulate(_pillared_hall(size), duration=0.1)
    details = f"{seconds[0]:.2f} s with wide passages, {seconds[1]:.2f} s with narrow ones"
    return at_most(1, "Checking a drawing of 1,000 wall segments", max(seconds), "s", details)


def _square(size: int) -> Scenario:
    """One second of people who walk every way in a closed square."""
    side = math.sqrt(size / DENSITY)
    wall = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
    group = {"name": "all", "count": size, "start": [(0, 0), (side, side)]}
    return Scenario.check({"duration": 1, "walls": [wall], "groups": [group]}, source="benchmark")


def _scaling(model: str) -> list[Row]:
    cost = dict.fromkeys(SIZES, math.inf)
    for _ in range(REPEATS - 1):
        for size in SIZES:
            cost[size] = min(cost[size], 1e9 / _rate(_square(size), model=model))
    spread = max(cost.values()) / min(cost.values())
    costs = ", ".join(f"{cost[size]:.0f} ns with {size:,}" for size in SIZES)
    largest = f"import {__name__} as m; m.simulate(m._square({SIZES[-1]}), model={model!r})"
    peak = whole_process(["-c", largest])[1]
    return [
        at_most(1.5, f"Cost of an agent-step, 1,000 to 100,000, {model}", spread, "times", costs),
        at_most(1, f"Memory with 100,000 agents, {model}", peak, "GB", "peak of the whole process"),
    ]


def _two_threads() -> Row:
    scenario = _square(10_000)
    one = two = side_by_side = math.inf
    identical = True
    for _ in range(2 * REPEATS):
        alone, shared = (simulate(scenario, threads=threads) for threads in (1, 2))
        identical &= alone.data.equals(shared.data)
        one, two = min(one, alone.stepping_seconds), min(two, shared.stepping_seconds)
        with ThreadPoolExecutor(2) as pool:
            both = pool.map(simulate, [scenario, scenario])
            side_by_side = min(side_by_side, max(run.stepping_seconds for run in both))
    return Row(
        "Two threads against one, 10,000 agents",
        one / two,
        "times",
        "at least 1.6, with identical results",
        identical and one / two >= 1.6,
        f"results {'identical' if identical else 'differ'}; {one:.3f} s against {two:.3f} s; "
        f"two separate runs at once gain {2 * one / side_by_side:.2f} times on this machine",
    )


def _ten_seeds() -> Iterator[Row]:
    """Seconds on the clock, of the whole command and of the call in a process that is ready."""
    command = ["-m", "pedlaw", "simulate", "evacuation", "--cores", 2, "--seeds"]
    whole, call = {}, {}
    for seeds in (1, 10):
        whole[seeds] = min(whole_process([*command, seeds])[0] for _ in range(REPEATS))
        run = partial(simulate_seeds, "evacuation", seeds=seeds, cores=2)
        call[seeds] = min(timeit.repeat(run, number=1, repeat=REPEATS))
    for what, seconds in (("the whole command", whole), ("in Python", call)):
        work = f"Ten seeds of a room of 150 against one, on two cores, {what}"
        details = f"{seconds[10]:.1f} s against {seconds[1]:.1f} s"
        yield at_most(6, work, seconds[10] / seconds[1], "times", details)


def compile_and_inspect() -> tuple[dict[str, float], dict[str, int]]:
    """The first model's seconds include the engine."""
    seconds = {
        model: timed(partial(simulate, "crossing", model=model, duration=0.1))[0]
        for model in model_names()
    }
    bits = {
        name: vector_bits(getattr(importlib.import_module(f"pedlaw.crowd.{module}"), name))
        for module, names in HOT_LOOPS.items()
        for name in names
    }
    return seconds, bits
