"""Asking servers for a file: when to try again, how long to wait, and when to give a host up."""

import os
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import InvalidHeader, MaxRetryError, ReadTimeoutError
from urllib3.util import Retry

FIRST_PAUSE = 0.5  # seconds; doubles with each attempt
LONGEST_PAUSE = 120.0
PATIENCE = 3  # a connected server may be silent for this many timeouts, doubled at each attempt
BUSY_RETRIES = 5  # being told to wait is no failure, and has its own allowance
SILENT_FILES = 2  # in a row, before a host is given up

UNREACHABLE = "the server cannot be reached"
SILENT = "the server is too slow to answer"
BUSY = "the server is busy"

# Takes a URL, and the seconds to wait for a connection and for each piece of the answer.
Request = Callable[[str, tuple[float, float]], object]


class Unavailable(Exception):
    """A download failed. It is `final` if a retry is of no use; the server asks to `wait`."""

    def __init__(self, cause: str, *, final: bool = False, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.cause, self.final, self.wait = cause, final, wait


@dataclass
class Servers:
    """Remembers which hosts are down, so that each costs its waiting only once."""

    retries: int
    timeout: float
    given_up: dict[str, str] = field(default_factory=dict)
    silences: Counter[str] = field(default_factory=Counter)

    def ask(self, urls: Sequence[str], request: Request) -> None:
        """Make the request of each URL in turn until one succeeds, or raise `Unavailable`."""
        if os.environ.get("PEDLAW_OFFLINE"):
            raise Unavailable("PEDLAW_OFFLINE is set")
        causes = []
        for url in urls:
            host = urlsplit(url).netloc
            cause = self.given_up.get(host) or self._failure_of(url, request)
            self.silences[host] = self.silences[host] + 1 if cause == SILENT else 0
            if cause is None:
                return
            if cause in (UNREACHABLE, BUSY) or self.silences[host] >= SILENT_FILES:
                self.given_up[host] = cause
            causes.append(f"{cause} ({url})")
        raise Unavailable("; ".join(causes))

    def _failure_of(self, url: str, request: Request) -> str | None:
        failures = refusals = 0
        while True:
            try:
                request(url, (self.timeout, PATIENCE * self.timeout * 2**failures))
                return None
            except requests.RequestException as error:
                fault = _explain(error)
            except Unavailable as error:
                fault = error
            pause = max(fault.wait, min(FIRST_PAUSE * 2 ** (failures + refusals), LONGEST_PAUSE))
            refusals += fault.cause == BUSY
            failures += fault.cause != BUSY
            spent = failures > self.retries or refusals > BUSY_RETRIES
            if spent or fault.final or pause > LONGEST_PAUSE:
                return fault.cause
            time.sleep(pause)


def _explain(error: requests.RequestException) -> Unavailable:
    inner = error.args[0] if error.args else None
    if isinstance(error, requests.HTTPError) and (answer := error.response) is not None:
        status, wait = answer.status_code, 0.0
        with suppress(KeyError, InvalidHeader):
            wait = Retry().parse_retry_after(answer.headers["Retry-After"])
        if status == 429 or wait:
            return Unavailable(BUSY, wait=wait)
        return Unavailable(f"the server answered {status}", final=status < 500 and status != 408)
    if isinstance(inner, ReadTimeoutError):
        return Unavailable(SILENT)
    if isinstance(inner, MaxRetryError):  # no name, no route, a closed port, or no TLS
        return Unavailable(UNREACHABLE)
    if isinstance(error, ValueError):
        return Unavailable("the URL is not valid", final=True)
    return Unavailable("the transfer was cut")
