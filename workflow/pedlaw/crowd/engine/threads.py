"""Threads that share the cells of each step.

A step takes about a millisecond, so the time to wake a thread matters. Plain queues hand work over
faster than an executor's futures, and the calling thread takes just enough of the cells to
finish last, which saves it from having to be woken in turn.
"""

import bisect
import itertools
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import Any

import numpy as np

from pedlaw.crowd.engine.neighbours import FEWEST_PEOPLE_PER_THREAD, Cells

AFTER_WAITING, AFTER_FINISHING_LAST = 1.02, 0.99  # factors on the calling thread's weight


class Team:
    def __init__(self, threads: int) -> None:
        self._inboxes: list[SimpleQueue[Any]] = [SimpleQueue() for _ in range(threads - 1)]
        self._results: SimpleQueue[Any] = SimpleQueue()
        self._threads: list[Thread] = []
        self._own_weight = 1.0  # each helper's is 1
        self._helpers = self._cells = 0
        self._cost: list[int] = []

    def plan(self, cells: Cells) -> None:
        """Estimate the cells' cumulative cost, and start as many threads as it justifies."""
        self._cells = len(cells.starts) - 1
        worth = int(cells.starts[-1, 0]) // FEWEST_PEOPLE_PER_THREAD - 1
        self._helpers = max(0, min(len(self._inboxes), worth))
        if self._helpers:
            people, listed, _ = (cells.starts[1:] - cells.starts[:-1]).T
            self._cost = np.cumsum(people * listed).tolist()
        for inbox in self._inboxes[len(self._threads) : self._helpers]:
            self._threads.append(Thread(target=self._serve, args=[inbox], daemon=True))
            self._threads[-1].start()

    @property
    def alone(self) -> bool:
        return not self._helpers

    def share(self, work: Callable[[int, int], Any]) -> list[Any]:
        """Call `work(first, last)` on runs that cover the cells. Results come in any order."""
        if not self._helpers:
            return [work(0, self._cells)]
        unit = self._cost[-1] / (self._helpers + self._own_weight)
        cuts = [bisect.bisect(self._cost, unit * n) for n in range(self._helpers + 1)]
        cuts[0] = 0
        for inbox, run in zip(self._inboxes, itertools.pairwise(cuts), strict=False):
            inbox.put((work, run))
        results = [work(cuts[-1], self._cells)]
        waits = self._results.qsize() < self._helpers
        weight = self._own_weight * (AFTER_WAITING if waits else AFTER_FINISHING_LAST)
        self._own_weight = min(max(weight, 0.5), 2.0)
        results += [self._results.get() for _ in range(self._helpers)]
        for result in results:
            if isinstance(result, Exception):
                raise result
        return results

    def close(self) -> None:
        for inbox, thread in zip(self._inboxes, self._threads, strict=False):
            inbox.put(None)
            thread.join()

    def _serve(self, inbox: SimpleQueue[Any]) -> None:
        for work, run in iter(inbox.get, None):
            try:
                self._results.put(work(*run))
            except Exception as error:  # raised again by the calling thread
                self._results.put(error)
