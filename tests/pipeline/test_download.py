"""Downloads, from a server on loopback."""

import hashlib
import re
import socket
import threading
import time
from contextlib import suppress
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import numpy as np
import pytest

from pedlaw.pipeline import download, transfer
from pedlaw.pipeline.sources import Source, read_sources
from pedlaw.support.errors import PedlawError

CONTENT = b"1 0 0.5 0.5\n" * 1000
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture(autouse=True)
def online(monkeypatch):
    monkeypatch.delenv("PEDLAW_OFFLINE")


class Handler(BaseHTTPRequestHandler):
    """Gives the server's next answer: a word, a status, or a status and its Retry-After."""

    def do_GET(self):
        answer = self.server.answers.pop(0)
        if answer in ("slow", "silent"):
            self.server.closing.wait(0.4 if answer == "slow" else None)
        status, _, wait = answer.partition(" ") if answer[0].isdigit() else ("200", "", "")
        with suppress(OSError):  # the client may have given up
            self.send_response(int(status))
            if wait:
                self.send_header("Retry-After", wait)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write({"cut": CONTENT[:100], "wrong": CONTENT[::-1]}.get(answer, CONTENT))

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.closing = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def closed_port():
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        yield port.getsockname()[1]


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    seconds = []
    monkeypatch.setattr(transfer, "time", SimpleNamespace(sleep=seconds.append))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return seconds


def sources_at(ports, names):
    first, *others = (f"http://127.0.0.1:{port}/" for port in np.atleast_1d(ports))
    return [Source(name, first + name, CHECKSUM, [url + name for url in others]) for name in names]


@pytest.fixture
def fetch(tmp_path):
    def fetch_from(ports, names=("lab/run.txt",), timeout=5):
        options = {"mirror": tmp_path / "mirror", "retries": 2, "timeout": timeout}
        download.fetch(sources_at(ports, names), tmp_path / "raw", **options)

    return fetch_from


def fetched(folder):
    return [path.read_bytes() for path in (folder / "raw").rglob("*") if path.is_file()]


@pytest.mark.parametrize("answers", [["whole"], ["cut", "wrong", "whole"]])
def test_a_download_is_retried_until_it_is_whole(answers, server, fetch, tmp_path, capsys):
    server.answers = list(answers)
    fetch(server.server_port)
    assert (fetched(tmp_path), server.answers) == ([CONTENT], [])
    assert "[1/1] lab/run.txt" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("answer", "cause"), [("cut", "was cut"), ("wrong", "wrong SHA-256"), ("404", "404")]
)
def test_a_bad_transfer_leaves_no_file(answer, cause, server, fetch, tmp_path):
    server.answers = [answer] * 3
    with pytest.raises(PedlawError, match=f"lab/run.txt: .*{cause}"):
        fetch(server.server_port)
    assert fetched(tmp_path) == []


def test_the_mirror_comes_first_and_is_checked_too(server, fetch, tmp_path):
    server.answers = ["whole"]
    (tmp_path / "mirror").mkdir()
    (tmp_path / "mirror/good.txt").write_bytes(CONTENT)
    (tmp_path / "mirror/bad.txt").write_bytes(b"edited")
    with pytest.raises(PedlawError, match=r"bad\.txt: the mirror's copy has the wrong SHA-256"):
        fetch(server.server_port, ["good.txt", "bad.txt"])
    assert (fetched(tmp_path), server.answers) == ([CONTENT], ["whole"])


def test_with_no_connection_one_file_is_tried_and_all_are_listed(
    closed_port, fetch, tmp_path, pauses
):
    with pytest.raises(PedlawError, match="cannot be reached") as caught:
        fetch(closed_port, ["a.txt", "b/c.txt"])
    assert pauses == [0.5, 1]
    for needed in (str(tmp_path / "mirror"), "PEDLAW_DATA", "a.txt: ", "b/c.txt: "):
        assert needed in str(caught.value)
    assert fetched(tmp_path) == []


def test_a_server_slower_than_the_timeout_is_waited_for(server, fetch, tmp_path):
    server.answers = ["slow"] * 3
    fetch(server.server_port, timeout=0.3)
    assert fetched(tmp_path) == [CONTENT]


def test_one_silent_file_does_not_cost_the_others(server, fetch, tmp_path):
    server.answers = ["silent"] * 3 + ["whole"] * 3
    with pytest.raises(PedlawError, match=r"(?s)^1 of .*a\.txt: the server is too slow"):
        fetch(server.server_port, ["a.txt", "b.txt"], timeout=0.04)
    assert fetched(tmp_path) == [CONTENT]


def test_a_host_that_never_answers_is_given_up_after_two_files(server, fetch, pauses):
    server.answers = ["silent"] * 12
    with pytest.raises(PedlawError, match=r"^4 of "):
        fetch(server.server_port, ["a", "b", "c", "d"], timeout=0.01)
    assert pauses == [0.5, 1] * 2


@pytest.mark.parametrize(
    ("answers", "waited"),
    [
        (["429 7", "503 9"], [7, 9]),
        (["429"] * 4, [0.5, 1, 2, 4]),
        (["429 soon"], [0.5]),
        (["500", "502"], [0.5, 1]),
    ],
)
def test_a_busy_server_gets_the_pause_that_it_asks_for(answers, waited, server, fetch, pauses):
    server.answers = [*answers, "whole"]
    fetch(server.server_port)
    assert pauses == waited


def test_retry_after_may_be_a_date(server, fetch, pauses):
    server.answers = [f"429 {formatdate(time.time() + 100, usegmt=True)}", "whole"]
    fetch(server.server_port)
    assert pauses == [pytest.approx(75, abs=25)]


def test_a_server_that_asks_for_an_hour_is_left_alone(server, fetch, pauses):
    server.answers = ["429 3600", "whole"]
    with pytest.raises(PedlawError, match=r"(?s)^2 of .*busy"):
        fetch(server.server_port, ["a", "b"])
    assert (pauses, server.answers) == ([], ["whole"])


def test_a_source_falls_back_on_its_next_url(server, closed_port, fetch, tmp_path, pauses):
    server.answers = ["404", "whole", "whole"]
    fetch([closed_port, server.server_port, server.server_port], ["a", "b"])
    assert (fetched(tmp_path), pauses) == ([CONTENT] * 2, [0.5, 1])


def test_a_list_of_sources_takes_one_url_or_several(tmp_path):
    pins = f"{{a: {{url: x, sha256: {CHECKSUM}}}, b: {{url: [y, z], sha256: {CHECKSUM}}}}}"
    (tmp_path / "list.yaml").write_text(f"paper: {pins}")
    sources = read_sources(str(tmp_path / "list.yaml"))["paper"]
    assert [source.urls for source in sources] == [["x"], ["y", "z"]]


def test_an_obstacle_is_a_file_not_on_offer(server, monkeypatch):
    def obstacles():
        return download.obstacles(sources_at(server.server_port, ["a", "b"]), retries=0, timeout=5)

    server.answers = ["whole", "whole", "whole", "404", "whole", "whole"]
    assert obstacles() == {}
    ((name, cause),) = obstacles().items()
    assert (name, cause[:23]) == ("b", "the server answered 404")
    monkeypatch.setenv("PEDLAW_OFFLINE", "1")
    assert obstacles() == dict.fromkeys("ab", "PEDLAW_OFFLINE is set")
    assert len(server.answers) == 2


def test_every_source_is_pinned_to_a_commit_and_a_checksum():
    sources = [source for some in read_sources(None).values() for source in some]
    assert sources
    for source in sources:
        assert re.fullmatch(r"https://.*/[0-9a-f]{40}/.+", source.url)
        assert re.fullmatch(r"[0-9a-f]{64}", source.sha256)


@pytest.mark.parametrize("text", ["[1, 2]", "set: {a.txt: {url: here}}", ""])
def test_a_malformed_list_of_sources_is_refused(text, tmp_path):
    (tmp_path / "list.yaml").write_text(text)
    with pytest.raises(PedlawError, match=r"list\.yaml: "):
        read_sources(str(tmp_path / "list.yaml"))
