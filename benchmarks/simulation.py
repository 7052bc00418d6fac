"""The simulator's speed, beside JuPedSim's on the same crowd.

One-thread figures are CPU time and the best of several runs, taken in turns so that a busy
machine slows both alike. Placing the people and compiling are left out.
"""

import importlib
import json
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import shapely

from pedlaw.crowd.models import model_names
from pedlaw.crowd.scenario import Scenario
from pedlaw.crowd.simulation import Simulation, simulate

TIME_STEP, RADIUS, HALLWAY_SECONDS = 0.005, 0.25, 20.0
DENSITY = 0.3  # people/m², as in the hallway's starting blocks
SIZES = (1_000, 10_000, 100_000)
REPEATS = 4
# JuPedSim's social force has a fixed range of 2.5 m.
HELBING = {"time_step": TIME_STEP, "sensing_range": 2.5, "min_radius": RADIUS, "max_radius": RADIUS}
HOT_LOOPS = {
    "courses": ["flag_courses"],
    "models.powerlaw": ["pair_forces", "add_wall_forces"],
    "models.helbing": ["crowd_force"],
    "models.moussaid": ["look_at_people", "look_at_wall", "crowd_squeeze"],
}
# Float32 multiplication on whole registers: x86's SSE to AVX-512, and Arm's NEON and SVE.
PACKED = re.compile(
    r"\b(?:v?mulps|vfn?m(?:add|sub)\d+ps)\s.*%([xyz])mm|\bfm(?:ul|la)\S*\s.*(?:\.4s|z\d+\.s)"
)
REGISTER_BITS = {"x": 128, "y": 256, "z": 512, "": 128}

Row = dict[str, Any]


def measure() -> list[Row]:
    """Return rows with the keys work, value, unit, target, met and details."""
    for model in ("powerlaw", "helbing"):
        simulate("hallway", model=model, duration=0.1)
    return [*_against_jupedsim(), *_scaling(), _two_threads(), *_compilation()]


def _row(work: str, value: float, unit: str, target: str, met: bool, details: str) -> Row:
    return {
        "work": work,
        "value": value,
        "unit": unit,
        "target": target,
        "met": met,
        "details": details,
    }


def _rate(scenario: Any, **options: Any) -> float:
    """Agent-steps per CPU second, from the first report of progress to the last."""
    clock: list[float] = []
    run = simulate(scenario, progress=lambda done: clock.append(time.process_time()), **options)
    return run.agent_steps / (clock[-1] - clock[0])


def _jupedsim_rate(run: Simulation) -> float:
    """JuPedSim's social force, with the run's starting points, speeds, radii and time step."""
    import jupedsim

    floor = shapely.MultiLineString(run.scenario.walls).envelope
    peer = jupedsim.Simulation(model=jupedsim.SocialForceModel(), geometry=floor, dt=TIME_STEP)
    routes = {}
    for group in run.scenario.groups:
        stage = peer.add_exit_stage(
            shapely.LineString(group.route[-1]).buffer(0.5, cap_style="flat")
        )
        journey = peer.add_journey(jupedsim.JourneyDescription([stage]))
        routes[group.name] = {"stage_id": stage, "journey_id": journey}
    for person in run.agents.merge(run.data[run.data["frame"] == 0]).to_dict("records"):
        agent = jupedsim.SocialForceModelAgentParameters(
            position=(person["x"], person["y"]),
            orientation=(1, 0),
            desired_speed=person["preferred_speed"],
            radius=person["radius"],
            **routes[person["group"]],
        )
        peer.add_agent(agent)
    agent_steps, started = 0, time.process_time()
    for _ in range(round(HALLWAY_SECONDS / TIME_STEP / 20)):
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
        _row(
            f"{name}, hallway, one thread, against JuPedSim's social force",
            rate / peer,
            "times",
            f"at least {target}",
            rate / peer >= target,
            f"{rate / 1e6:.2f} against {peer / 1e6:.2f} million agent-steps/s",
        )
        for name, rate, target in (("Power law", powerlaw, 14), ("Helbing's model", helbing, 5))
    ]


def _square(size: int) -> Scenario:
    """One second of people who walk every way in a closed square."""
    side = math.sqrt(size / DENSITY)
    wall = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
    group = {"name": "all", "count": size, "start": [(0, 0), (side, side)]}
    return Scenario.check({"duration": 1, "walls": [wall], "groups": [group]}, source="benchmark")


def _scaling() -> list[Row]:
    cost = dict.fromkeys(SIZES, math.inf)
    for _ in range(REPEATS - 1):
        for size in SIZES:
            cost[size] = min(cost[size], 1e9 / _rate(_square(size)))
    spread = max(cost.values()) / min(cost.values())
    costs = ", ".join(f"{cost[size]:.0f} ns with {size:,}" for size in SIZES)
    peak = _in_child("memory")
    return [
        _row(
            "Cost of an agent-step, 1,000 to 100,000 agents",
            spread,
            "times",
            "at most 1.5",
            spread <= 1.5,
            costs,
        ),
        _row(
            "Memory with 100,000 agents",
            peak,
            "GB",
            "under 1",
            peak < 1,
            "peak of a whole process, for 1 simulated second",
        ),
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
    return _row(
        "Two threads against one, 10,000 agents",
        one / two,
        "times",
        "at least 1.6, with identical results",
        identical and one / two >= 1.6,
        f"results {'identical' if identical else 'differ'}; {one:.3f} s against {two:.3f} s; "
        f"two separate runs at once gain {2 * one / side_by_side:.2f} times on this machine",
    )


def _compilation() -> list[Row]:
    with tempfile.TemporaryDirectory() as empty_cache:
        seconds, bits = _in_child("compile", NUMBA_CACHE_DIR=empty_cache)
    vectorised = sum(width > 0 for width in bits.values())
    return [
        _row(
            "Simulator's hot loops that are vectorised",
            vectorised,
            "loops",
            f"all {len(bits)}",
            vectorised == len(bits),
            "widest float32 arithmetic in the assembly, in bits: "
            + ", ".join(f"{name} {width}" for name, width in bits.items()),
        ),
        _row(
            "Compiling the simulator, once",
            sum(seconds.values()),
            "s",
            "none",
            True,
            ", ".join(f"{name} {value:.1f} s" for name, value in seconds.items())
            + "; the first includes the engine",
        ),
    ]


def _in_child(task: str, **environment: str) -> Any:
    command = [sys.executable, __file__, task]
    return json.loads(subprocess.check_output(command, env=os.environ | environment))


def _peak_memory() -> float:
    simulate(_square(SIZES[-1]))
    # Linux's ru_maxrss would include the parent's peak.
    if (status := Path("/proc/self/status")).exists():
        return int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def _compile_and_inspect() -> tuple[dict[str, float], dict[str, int]]:
    seconds, bits = {}, {}
    for model in model_names():
        started = time.process_time()
        simulate("crossing", model=model, duration=0.1)
        seconds[model] = time.process_time() - started
    for module, names in HOT_LOOPS.items():
        for name in names:
            loop = getattr(importlib.import_module(f"pedlaw.crowd.{module}"), name)
            registers = PACKED.findall(loop.inspect_asm(loop.signatures[0]))
            bits[name] = max((REGISTER_BITS[register] for register in registers), default=0)
    return seconds, bits


if __name__ == "__main__":
    tasks = {"memory": _peak_memory, "compile": _compile_and_inspect, "all": measure}
    print(json.dumps(tasks[sys.argv[1] if sys.argv[1:] else "all"](), indent=1))
