"""Noticing people who block each other for long, on their way to opposite goals."""

from collections import deque

import numpy as np
from scipy.spatial import KDTree

from pedlaw.crowd.engine.notes import place_name
from pedlaw.crowd.engine.stepping import Engine
from pedlaw.support.notes import WarningNote

LOOK_EVERY, LOOKS_BACK = 5.0, 3  # s between looks; the earlier look that is compared with
LOCKED_METRES, FACE_TO_FACE = 1.0, 1.5  # walked since then at most; between the two at most
OPPOSED_COSINE = -0.5
# The tests show that these get two streams through a corridor 2 m wide.
PASSING_MODELS = ("headway", "moussaid")


class DeadlockWatch:
    """Looks at a running engine now and then, and keeps the first deadlock that it sees.

    People stand face to face in a queue too. It is a queue as long as others reach their goal.
    In a deadlock, two with different goals have both hardly moved over the last `LOOKS_BACK` looks.
    """

    def __init__(self, engine: Engine) -> None:
        self._engine, gates = engine, engine.gates
        self._goals = np.column_stack(
            [gates[axis] + gates[f"along_{axis}"] * gates["length"] / 2 for axis in "xy"]
        )
        self._goal_number = np.unique(self._goals.round(3), axis=0, return_inverse=True)[1].ravel()
        self._looks: deque[tuple[float, np.ndarray]] = deque(maxlen=LOOKS_BACK + 1)
        self._found: tuple[float, np.ndarray] | None = None

    def look(self) -> None:
        time, people = self._engine.steps * self._engine.time_step, self._engine.people
        if self._found or (self._looks and time < self._looks[-1][0] + LOOK_EVERY):
            return
        walking = (people["present"] > 0) & (people["gate"] < people["end_gate"]) & ~people["held"]
        self._looks.append((time, people[walking]))
        if len(self._looks) > LOOKS_BACK:
            (since, earlier), later = self._looks[0], self._looks[-1][1]
            _, i, j = np.intersect1d(earlier["id"], later["id"], return_indices=True)
            then, now = earlier[i], later[j]
            passed = np.ones(len(earlier), bool)
            passed[i] = _first_choice(now) > _first_choice(then)
            reached = self._goal_number[earlier["gate"][passed]]
            still = np.hypot(now["x"] - then["x"], now["y"] - then["y"]) < LOCKED_METRES
            stuck = now[still & ~np.isin(self._goal_number[now["gate"]], reached)]
            if len(spots := self._face_to_face(stuck)):
                self._found = since, spots[0]

    def note(self, model: str, origin: np.ndarray) -> str | None:
        if not self._found:
            return None
        since, spot = self._found
        other = next(name for name in PASSING_MODELS if name != model)
        return WarningNote(
            f"People who walk in opposite directions were in a deadlock around "
            f"{place_name(*origin + spot)}, from {since:.0f} s on. That may be the model's own "
            f"fault, and not the floor's: try --model {other}, which gets two streams through a "
            "corridor 2 m wide.",
            code="deadlock",
        )

    def _face_to_face(self, people: np.ndarray) -> np.ndarray:
        spots = np.column_stack([people["x"], people["y"]])
        heading = np.column_stack([people["heading_x"], people["heading_y"]])
        goal = self._goals[people["gate"]]
        i, j = KDTree(spots).query_pairs(FACE_TO_FACE, output_type="ndarray").T
        opposed = (
            (np.sum(heading[i] * heading[j], axis=1) < OPPOSED_COSINE)
            & (np.sum(heading[i] * (spots[j] - spots[i]), axis=1) > 0)
            & (np.hypot(*(goal[i] - goal[j]).T) > FACE_TO_FACE)  # not an arch before one door
        )
        pairs = zip(i[opposed], j[opposed], strict=True)
        return spots[[a for a, b in pairs if self._choices(people[a]) != self._choices(people[b])]]

    def _choices(self, person: np.ndarray) -> set[int]:
        """Return the goals that a person may take next. Those who share them need not pass."""
        first = int(_first_choice(person))
        at_exits = first + person["other_exits"] + 1 == person["end_gate"]
        return set(self._goal_number[first : person["end_gate"] if at_exits else first + 1])


def _first_choice(people: np.ndarray) -> np.ndarray:
    """Return the row of each person's next waypoint line, or else of their first exit."""
    return np.minimum(people["gate"], people["end_gate"] - 1 - people["other_exits"])
