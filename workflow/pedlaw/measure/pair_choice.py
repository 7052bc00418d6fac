"""Which pairs count: those of people with the same label, or with different ones."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from pedlaw.measure.frames import PERSON_BITS
from pedlaw.trajectories.table import LABEL, PAIR_KEY, Trajectories

PairChoice = Literal["same", "different"]


def choose_pairs(scenes: Sequence[Trajectories], pairs: PairChoice) -> list[Trajectories]:
    """Return the scenes with a key in each row, by which `is_pair` counts only such pairs.

    A label means the same in every scene. Whoever has none has one of their own.
    """
    labels = [
        scene.data[LABEL] if LABEL in scene.data else pd.Series(np.nan, scene.data.index)
        for scene in scenes
    ]
    known = pd.Index(sorted({name for some in labels for name in some.dropna().unique()}))
    chosen, taken = [], len(known)
    for scene, own in zip(scenes, labels, strict=True):
        person = taken + pd.factorize(scene.data["id"])[0]
        label = np.where(own.isna(), person, known.get_indexer(pd.Index(own)))
        key = label if pairs == "different" else label << PERSON_BITS | person
        data = scene.data.drop(columns=LABEL, errors="ignore").assign(**{PAIR_KEY: key})
        chosen.append(replace(scene, data=data))
        taken = person.max(initial=taken) + 1
    return chosen
