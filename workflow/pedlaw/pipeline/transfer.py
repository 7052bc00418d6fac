"""Asking servers for a file: when to try again, how long to wait, and when to give a host up.

A server error, a cut transfer or wrong bytes are tried again after a pause, and a 404 or the like
leads to the next URL. A 429 or Retry-After is obeyed, up to LONGEST_PAUSE. A host is given up for
all files if it cannot be reached, stays silent, has an untrusted certificate, or lies behind a
proxy that wants a password.
"""

import os
import ssl
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import InvalidHeader, MaxRetryError, ReadTimeoutError
from urllib3.util import Retry

from pedlaw.pipeline.sources import OFFLINE, is_offline

FIRST_PAUSE = 0.5  # seconds; doubles with each attempt
LONGEST_PAUSE = 120.0
PATIENCE = 3  # a connected server may be silent for this many timeouts, doubled at each attempt
BUSY_RETRIES = 5  # being told to wait is no failure, and has its own allowance
SILENT_FILES = 2  # in a row, before a host is given up

UNREACHABLE = "the server cannot be reached"
SILENT = "the server is too slow to answer"
BUSY = "the server is busy"
PROXY_LOGIN = "it wants a name and a password, which go in its URL in HTTPS_PROXY or HTTP_PROXY"
CA_BUNDLES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")  # requests takes the first that is set

# Takes a URL, and the seconds to wait for a connection and for each piece of the answer.
Request = Callable[[str, tuple[float, float]], object]


class Unavailable(Exception):
    """A download failed. It is `final` if a retry is of no use; the server asks to `wait`."""

    def __init__(self, cause: str, *, final: bool = False, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.cause, self.final, self.wait = cause, final, wait


class NoConnection(Unavailable):
    """A failure that every file of the same host would meet."""


@dataclass
class Servers:
    """Remembers which hosts are down, so that each costs its waiting only once."""

    retries: int
    timeout: float
    given_up: dict[str, Unavailable] = field(default_factory=dict)
    silences: Counter[str] = field(default_factory=Counter)

    def ask(self, urls: Sequence[str], request: Request) -> None:
        """Make the request of each URL in turn until one succeeds, or raise `Unavailable`."""
        if is_offline():
            raise Unavailable(OFFLINE)
        causes = []
        for url in urls:
            host = urlsplit(url).netloc
            fault = self.given_up.get(host) or self._failure_of(url, request)
            self.silences[host] = self.silences[host] + 1 if str(fault) == SILENT else 0
            if fault is None:
                return
            is_hopeless = isinstance(fault, NoConnection) or fault.cause == BUSY
            if is_hopeless or self.silences[host] >= SILENT_FILES:
                self.given_up[host] = fault
            causes.append(f"{fault} ({url})")
        raise Unavailable("; ".join(causes))

    def _failure_of(self, url: str, request: Request) -> Unavailable | None:
        failures = refusals = 0
        while True:
            try:
                _check_ca_bundle(url)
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
                return fault
            time.sleep(pause)


def _explain(error: requests.RequestException) -> Unavailable:
    inner = error.args[0] if error.args else None
    if isinstance(error, requests.HTTPError) and (answer := error.response) is not None:
        status, wait = answer.status_code, 0.0
        with suppress(KeyError, InvalidHeader):
            wait = Retry().parse_retry_after(answer.headers["Retry-After"])
        if status == 429 or wait:
            return Unavailable(BUSY, wait=wait)
        if status == 407:
            return NoConnection(f"the proxy answered 407: {PROXY_LOGIN}", final=True)
        return Unavailable(f"the server answered {status}", final=status < 500 and status != 408)
    if isinstance(inner, ReadTimeoutError):
        return Unavailable(SILENT)
    if isinstance(inner, MaxRetryError):
        return _why_no_connection(error)
    if isinstance(error, ValueError):
        return Unavailable("the URL is not valid", final=True)
    return Unavailable("the transfer was cut")


def _why_no_connection(error: requests.RequestException) -> NoConnection:
    *_, root = _chain_of(error)
    if isinstance(root, ssl.SSLCertVerificationError):
        cause = f"the server's certificate is not trusted: {root.verify_message}"
        advice = f"If your network has its own authority, name its file in {CA_BUNDLES[0]}"
        return NoConnection(f"{cause}. {advice}", final=True)
    if isinstance(error, requests.exceptions.ProxyError):
        # For HTTPS, Python gives the proxy's answer only as text.
        advice = f": {PROXY_LOGIN}" if " 407 " in f"{root} " else ""
        return NoConnection(
            f"the proxy lets no request through: {root}{advice}", final=bool(advice)
        )
    if isinstance(error, requests.exceptions.SSLError):
        return NoConnection(f"no secure connection could be made: {root}")
    return NoConnection(UNREACHABLE)  # no name, no route, or a closed port


def _chain_of(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def _check_ca_bundle(url: str) -> None:
    name = next(filter(os.environ.get, CA_BUNDLES), None)
    if name and urlsplit(url).scheme == "https":
        bundle = Path(os.environ[name])
        try:
            ssl.create_default_context(**{"capath" if bundle.is_dir() else "cafile": bundle})  # type: ignore[arg-type]
        except OSError as error:
            cause = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
            raise NoConnection(f"{name} names {bundle}: {cause}", final=True) from None
