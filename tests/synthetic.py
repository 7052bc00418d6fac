"""Crowds and samples whose answer is known."""

import struct
import zlib
from functools import cache

import numpy as np
import pandas as pd

import pedlaw
from pedlaw.measure.counts import time_scrambled
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import all_collisions
from pedlaw.measure.settings import TauBins
from pedlaw.measure.stored_scene import StoredScene
from pedlaw.study.published import published_energy
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories


@cache
def simulated(scenario, model, seed):
    """A whole run, which the tests share and so must not change."""
    return pedlaw.simulate(scenario, model=model, seed=seed)


def independent_walkers(people=600, seconds=200, fps=10, seed=0):
    """People who cross a square in straight lines and take no notice of each other."""
    random = np.random.default_rng(seed)
    frames, length = seconds * fps, 8 * fps
    start = random.integers(-length, frames, (people, 1))
    middle = random.uniform(-4, 4, (people, 2)) @ [1, 1j]
    velocity = random.uniform(0.8, 1.6, people) * np.exp(2j * np.pi * random.random(people))
    place = middle[:, None] + velocity[:, None] * (np.arange(length) - length / 2) / fps
    data = pd.DataFrame(
        {
            "id": np.repeat(np.arange(people), length),
            "frame": (start + np.arange(length)).ravel(),
            "x": place.real.ravel(),
            "y": place.imag.ravel(),
        }
    )
    seen = data[data["frame"].between(0, frames - 1)].reset_index(drop=True)
    return Trajectories(data=seen, fps=fps)


def open_crowd(people, *, density, frames, fps=5, seed=0):
    """So many people in every frame, who walk straight on in all directions on a square."""
    random = np.random.default_rng(seed)
    start = random.uniform(0, np.sqrt(people / density), (people, 2)) @ [1, 1j]
    velocity = random.uniform(0.8, 1.6, people) * np.exp(2j * np.pi * random.random(people))
    place = (start[:, None] + velocity[:, None] * np.arange(frames) / fps).ravel()
    person, frame = np.divmod(np.arange(people * frames), frames)
    data = pd.DataFrame({"id": person, "frame": frame, "x": place.real, "y": place.imag})
    return Trajectories(data=data, fps=fps)


def frames_of(trajectories):
    return Frames.of(kinematics_of(trajectories, cutoff=0))


def stored_scene(frames, method, keep):
    """What the chain stores of a scene, with the pairs of the first `keep` scrambles."""
    arrangements = [frames, *frames.scrambles(method.with_scramble(count=keep).scramble)]
    seen, *kept = (all_collisions(one, method.radius) for one in arrangements)
    frame = frames.kinematics.data["frame"].to_numpy()[seen.first]
    return StoredScene(method, kept, time_scrambled(frames, method, kept), (frame, seen.tau))


def tau_samples_with(exponent, *, size, k=1.0, seed=0):
    """Observed and scrambled τ. A pair is observed with the chance exp(−k / τ^exponent)."""
    random = np.random.default_rng(seed)
    candidates, scrambled = random.uniform(0, 8.1, (2, size))
    return candidates[random.random(size) < np.exp(-k / candidates**exponent)], scrambled


def energy_with(exponent, *, size=1_000_000, **options):
    return published_energy(*tau_samples_with(exponent, size=size, **options), TauBins())


def swapping_lanes(*, period, pause=0, seconds=120, rate=5, fps=10, seed=0):
    """Two streams who ignore each other, in lanes that change sides every `period` seconds.

    People keep the side on which they entered, and nobody enters in a period's last `pause`.
    """
    random, length = np.random.default_rng(seed), 6 * fps
    start = random.integers(0, seconds * fps, rate * seconds)
    start = start[start % (period * fps) < (period - pause) * fps, None]
    way = random.choice([-1, 1], start.shape)
    side = way * (-1) ** (start // (period * fps)) * random.uniform(0.1, 2, start.shape)
    time = (np.arange(length) - length / 2) / fps
    x = way * random.normal(1.3, 0.1, start.shape) * time
    y = side + random.normal(0, 0.02, start.shape) * time
    person, frame = np.repeat(np.arange(len(start)), length), (start + np.arange(length)).ravel()
    data = pd.DataFrame({"id": person, "frame": frame, "x": x.ravel(), "y": y.ravel()})
    return Trajectories(data=data, fps=fps)


def rar_archive(members):
    """The bytes of a RAR 4 archive that stores each name's content uncompressed."""

    def block(kind, flags, fields):
        header = struct.pack("<BHH", kind, flags, 7 + len(fields)) + fields
        return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header

    archive = b"Rar!\x1a\x07\x00" + block(0x73, 0, bytes(6))
    for name, content in members.items():
        sizes = struct.pack("<IIBI", len(content), len(content), 3, zlib.crc32(content))
        stored = struct.pack("<IBBHI", 0, 20, 0x30, len(name), 0o100644)
        archive += block(0x74, 0x8000, sizes + stored + name.encode()) + content
    return archive
