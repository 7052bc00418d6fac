"""A replay in JuPedSim, which moves the people while pedlaw sets their targets and speeds."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely

from pedlaw.comparison.guidance import AT_THE_EXIT
from pedlaw.comparison.jupedsim_models import classes, defaults, package
from pedlaw.comparison.plan import CATCH_UP
from pedlaw.comparison.solid_walls import thin_faces, with_solid_walls
from pedlaw.crowd.scenario.doors import IN_THE_WALL, left_of
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.crowd.scenario.schema import Person, Scenario, edges_of
from pedlaw.support.errors import SimulationError

STEERING_INTERVAL = 0.1  # s, at most
MARGIN = 30.0  # m of floor around everything, since JuPedSim fails if somebody leaves it
HALF_WALL = 0.01  # m; JuPedSim's walls are holes in the floor, so a line needs a thickness
PORCH, TOO_NEAR = 1.0, 0.6  # m of floor added behind an exit that has a wall this near
GAP = 0.01  # m left around a body that enters
FASTEST = 10.0  # m/s, JuPedSim's limit
ROUNDING = 1e-6
MOST_TURNS = 200  # of a way to an exit
# Where somebody whose place is taken may enter: on a sunflower's spiral, so the nearest first.
FARTHEST_NUDGE, _TURNS = 0.5, np.arange(100)  # m; a longer one would widen a door
NUDGES = FARTHEST_NUDGE * np.sqrt(_TURNS / 100) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * _TURNS)


class JuPedSimRun(NamedTuple):
    data: pd.DataFrame
    notes: tuple[str, ...]
    agent_steps: int
    stepping_seconds: float
    remaining: int


class _SteeredAgent:
    """One person's itinerary or exit. Points are complex, in the floor's local coordinates."""

    def __init__(self, number: int, person: Person, exits: np.ndarray, floor: Floor) -> None:
        self.number, self.person = number, person
        self.until = math.inf if person.until is None else person.until
        self.entry = complex(*floor.local(person.position))
        self.exit = [complex(*end) for end in exits.reshape(-1, 2)]
        self._edges = (
            [(complex(*a), complex(*b)) for a, b in edges_of(exits.tolist())] if self.exit else []
        )
        self.waypoints = [(t, complex(*floor.local(spot))) for t, *spot in person.itinerary]

    def steer(self, here: complex, now: float, radius: float) -> tuple[complex, float]:
        """Return the point to head for, and the preferred speed."""
        if self.exit:
            return self._on_exit(here, radius), self.person.speed or 0.0
        if len(self.waypoints) < 2:
            return self.entry, 0.0
        while len(self.waypoints) > 2 and self.waypoints[1][0] <= now:
            del self.waypoints[0]
        (since, start), (until, end) = self.waypoints[:2]
        own = (end - start) / (until - since)
        wanted = own + (start + own * (now - since) - here) / CATCH_UP
        return here + (wanted / abs(wanted) if wanted else 1), min(abs(wanted), FASTEST)

    def has_arrived(self, here: complex) -> bool:
        return bool(self.exit) and abs(self._on_exit(here, 0) - here) < AT_THE_EXIT

    def way(self, routing: Any, radius: float) -> shapely.Geometry:
        """Return the line that they would walk alone, by JuPedSim's own routing."""
        way = [self.entry, *(spot for _, spot in self.waypoints)]
        while self.exit and not self.has_arrived(here := way[-1]) and len(way) < MOST_TURNS:
            target = self._on_exit(here, radius)  # it moves along the exit as they walk
            ends = (here.real, here.imag), (target.real, target.imag)
            if not all(map(routing.is_routable, ends)):
                break
            turns = (complex(*turn) for turn in routing.compute_waypoints(*ends))
            way.append(next((turn for turn in turns if abs(turn - here) > GAP), target))
        return shapely.LineString([(spot.real, spot.imag) for spot in (self.entry, *way)])

    def _on_exit(self, here: complex, inset: float) -> complex:
        spots = []
        for start, end in self._edges:
            keep_off = min(inset / abs(end - start), 0.5)
            share = min(max(((here - start) / (end - start)).real, keep_off), 1 - keep_off)
            spots.append(start + share * (end - start))
        return min(spots, key=lambda spot: abs(spot - here))


def _porches(ends: tuple[complex, ...], free: shapely.Geometry) -> list[shapely.Polygon]:
    """Return floor for each side of an exit on which a wall would keep people from reaching it."""
    line = np.column_stack([np.real(ends), np.imag(ends)])
    middle, left = line.mean(axis=0), left_of(line)
    return [
        shapely.MultiPoint([*line - IN_THE_WALL * way, *line + PORCH * way]).convex_hull
        for way in (left, -left)
        if not free.covers(
            shapely.LineString([middle + IN_THE_WALL * way, middle + TOO_NEAR * way])
        )
    ]


def _most_entered(free: shapely.Geometry, walkers: list[_SteeredAgent]) -> shapely.Polygon:
    entries = np.array([walker.entry for walker in walkers])
    return max(
        shapely.get_parts(free),
        key=lambda part: shapely.contains_xy(part, entries.real, entries.imag).sum(),
    )


class _SteeredCrowd:
    def __init__(
        self, scene: Scenario, model: str, values: Mapping[str, float], seed: int, dt: float
    ) -> None:
        self.floor = Floor(scene)
        # The centrifugal force model's bodies are ellipses, so only JuPedSim knows where one fits.
        self.tries = 1 if "radius" in values else len(NUDGES)
        self.radius = values.get("radius") or (values["a_min"] + values["b_max"]) / 2
        people = [(person, group.exits) for group in scene.groups for person in group.people]
        walkers = [
            _SteeredAgent(number, person, self.floor.local(np.reshape(exits, (-1, 2))), self.floor)
            for number, (person, exits) in enumerate(people)
        ]
        self.coming = deque(sorted(walkers, key=lambda walker: walker.person.time))
        self.present: dict[int, _SteeredAgent] = {}
        self.moved = 0
        jupedsim, (shared, self.agent_class) = package(model), classes(model)
        self.ground, self.thin_metres = self._ground(walkers), 0.0
        if any(thin_faces(self.ground)):
            routing = jupedsim.RoutingEngine(self.ground)
            ways = [walker.way(routing, self.radius) for walker in walkers]
            solid, self.thin_metres = with_solid_walls(self.ground, ways)
            self.ground = _most_entered(solid, walkers)
        self.roomy = self.ground.buffer(-self.radius - GAP)
        self.inner = self.ground.buffer(-GAP)
        shapely.prepare([self.inner, self.roomy])

        settings: dict[str, float] = {name: values[name] for name in defaults(shared)}
        if hasattr(shared, "rng_seed"):
            settings["rng_seed"] = seed
        self.simulation = jupedsim.Simulation(model=shared(**settings), geometry=self.ground, dt=dt)
        stage = self.simulation.add_direct_steering_stage()
        journey = self.simulation.add_journey(jupedsim.JourneyDescription([stage]))
        self.agent: dict[str, Any] = {name: values[name] for name in defaults(self.agent_class)}
        self.agent |= {"stage_id": stage, "journey_id": journey}

    def _ground(self, walkers: list[_SteeredAgent]) -> shapely.Polygon:
        """Return the connected part of the free floor on which most people enter."""
        spots = [z for w in walkers for z in (w.entry, *w.exit, *(spot for _, spot in w.waypoints))]
        everything = shapely.multipoints(np.column_stack([np.real(spots), np.imag(spots)]))
        extent = shapely.envelope(everything).buffer(MARGIN).envelope
        walls = self.floor.thin_walls.buffer(HALF_WALL, cap_style="square", join_style="mitre")
        free = self.floor.free_part(extent).difference(walls)
        lines = dict.fromkeys(tuple(walker.exit) for walker in walkers if len(walker.exit) == 2)
        for porch in [porch for line in lines for porch in _porches(line, free)]:
            free = free.union(porch)
        # JuPedSim feels each edge, so a straight wall must be a single one.
        return _most_entered(free.simplify(ROUNDING), walkers)

    def let_in(self, now: float) -> None:
        """Add those who are due. By our rule, one whose place is taken enters nearby or waits."""
        if not self.coming or self.coming[0].person.time > now + ROUNDING:
            return
        waiting = []
        others = np.array([complex(*agent.position) for agent in self.simulation.agents()])
        while self.coming and self.coming[0].person.time <= now + ROUNDING:
            walker = self.coming.popleft()
            spots = islice(self._free_spots(walker.entry, others), self.tries)
            if (spot := next((z for z in spots if self._add(walker, z)), None)) is not None:
                others = np.append(others, spot)
                self.moved += spot != walker.entry or now > walker.person.time + STEERING_INTERVAL
            elif now < walker.until:
                waiting.append(walker)
        self.coming.extendleft(reversed(waiting))

    def _free_spots(self, wanted: complex, others: np.ndarray) -> Iterator[complex]:
        spots, apart = wanted + NUDGES, 2 * self.radius + GAP
        near = others[np.abs(others - wanted) < apart + FARTHEST_NUDGE]
        spots = spots[(np.abs(spots[:, None] - near) > apart).all(axis=1)]
        for spot in spots[shapely.contains_xy(self.roomy, spots.real, spots.imag)]:
            way = shapely.LineString([(wanted.real, wanted.imag), (spot.real, spot.imag)])
            if not way.crosses(self.floor.lines):
                yield complex(spot)

    def _add(self, walker: _SteeredAgent, spot: complex) -> bool:
        own = self.agent | {"position": (spot.real, spot.imag)}
        velocity = complex(*walker.person.velocity or (0, 0))
        heading = velocity / abs(velocity) if velocity else 1 + 0j
        motion = {
            "velocity": (velocity.real, velocity.imag),
            "speed": abs(velocity),
            "orientation": (heading.real, heading.imag),
        }
        own |= {name: value for name, value in motion.items() if hasattr(self.agent_class, name)}
        try:
            self.present[self.simulation.add_agent(self.agent_class(**own))] = walker
        except RuntimeError as error:
            if "too close to" not in str(error):
                raise
            return False  # JuPedSim also looks at where the others were a step ago
        return True

    def steer(self, now: float) -> list[tuple[int, complex]]:
        """Set everybody's target, remove those who are done, and return who is where."""
        places = []
        for agent in self.simulation.agents():
            walker, here = self.present[agent.id], complex(*agent.position)
            if now <= walker.until + ROUNDING:
                places.append((walker.number, here))
            target, agent.model.desired_speed = walker.steer(here, now, self.radius)
            agent.target = self._on_the_floor(target) if walker.exit else (target.real, target.imag)
            if now >= walker.until - ROUNDING or walker.has_arrived(here):
                self.simulation.mark_agent_for_removal(agent.id)
                del self.present[agent.id]
        return places

    def _on_the_floor(self, target: complex) -> tuple[float, float]:
        """Return the floor's nearest point, since JuPedSim takes no target inside a wall."""
        spot = target.real, target.imag
        if shapely.contains_xy(self.inner, *spot):
            return spot
        return shapely.shortest_line(self.inner, shapely.Point(spot)).coords[0]


def run_jupedsim(
    scene: Scenario,
    *,
    model: str,
    parameters: Mapping[str, float],
    seed: int,
    fps: float,
    progress: Callable[[float], object] | None = None,
) -> JuPedSimRun:
    """Run a scenario whose people have itineraries or one exit each, as `simulate` would."""
    ticks_per_frame = math.ceil(1 / (fps * STEERING_INTERVAL) - ROUNDING)
    rate = fps * ticks_per_frame
    steps = math.ceil(1 / (rate * parameters["time_step"]) - ROUNDING)
    rows, agent_steps, tick = [], 0, 0
    try:
        crowd = _SteeredCrowd(scene, model, parameters, seed, 1 / (rate * steps))
        started = time.perf_counter()
        while (crowd.present or crowd.coming) and tick <= scene.duration * rate:
            if not crowd.present:
                tick = max(tick, math.floor(crowd.coming[0].person.time * rate))
            crowd.let_in(tick / rate)
            places = crowd.steer(tick / rate)
            if tick % ticks_per_frame == 0:
                rows += [(who, tick // ticks_per_frame, z.real, z.imag) for who, z in places]
                if progress:
                    progress(tick / rate / scene.duration)
            crowd.simulation.iterate(steps)
            agent_steps += steps * len(crowd.present)
            tick += 1
    except RuntimeError as error:
        cause = " ".join(str(error).split())
        raise SimulationError(
            f"{scene.name}: {model} stopped after {tick / rate:.1f} s: {cause:.200}"
        ) from None
    seconds = time.perf_counter() - started
    data = pd.DataFrame(rows, columns=["id", "frame", "x", "y"])
    data = data.astype({"id": "int64", "frame": "int64", "x": float, "y": float})
    data[["x", "y"]] += crowd.floor.origin
    remaining = len(crowd.present) + len(crowd.coming)
    counts = {
        "entered beside their recorded place, or late, as it was taken": crowd.moved,
        "never found room to enter": scene.size - data["id"].nunique(),
        f"were still on their way at the time limit of {scene.duration:g} s": remaining,
    }
    notes = tuple(f"{n} of {scene.size} people {what}." for what, n in counts.items() if n)
    if crowd.thin_metres:
        notes += (
            f"{crowd.thin_metres:.1f} m of wall have people on both sides, and so stay thin. "
            "JuPedSim counts both faces of such a wall, which pushes harder than a solid one.",
        )
    return JuPedSimRun(data, notes, agent_steps, seconds, remaining)
