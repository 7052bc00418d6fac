"""Why no connection could be made: certificates and proxies, all on loopback."""

import shutil
import ssl
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from pedlaw.pipeline.download import obstacles
from pedlaw.pipeline.sources import Source
from pedlaw.pipeline.transfer import CA_BUNDLES


@pytest.fixture(autouse=True)
def _plain_environment(monkeypatch):
    proxies = ("http_proxy", "https_proxy", "all_proxy", "no_proxy")
    for name in ("PEDLAW_OFFLINE", *CA_BUNDLES, *proxies, *map(str.upper, proxies)):
        monkeypatch.delenv(name, raising=False)


@contextmanager
def answering(status, certificate=None):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            self.end_headers()

        do_CONNECT = do_GET

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate, certificate.with_suffix(".key"))
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"127.0.0.1:{server.server_port}"
        server.shutdown()


def cause_at(url):
    return obstacles([Source("file", url, "0" * 64)], retries=0, timeout=5).get("file")


def test_an_untrusted_certificate_is_named_and_the_advice_mends_it(tmp_path, monkeypatch):
    if not shutil.which("openssl"):
        pytest.skip("needs the program openssl, to make a certificate")
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=lab"
        " -addext subjectAltName=IP:127.0.0.1 -keyout lab.key -out lab.pem"
    )
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    with answering(200, tmp_path / "lab.pem") as host:
        cause = cause_at(f"https://{host}/")
        assert "certificate is not trusted: self" in cause
        assert "REQUESTS_CA_BUNDLE" in cause
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "lab.pem"))
        assert cause_at(f"https://{host}/") is None


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_that_wants_a_password_is_named(scheme, monkeypatch):
    with answering(407) as proxy:
        monkeypatch.setenv(f"{scheme}_proxy", f"http://{proxy}")
        cause = cause_at(f"{scheme}://{proxy}/")
    assert all(words in cause for words in ("the proxy", "407", "a name and a password"))


@pytest.mark.parametrize(("text", "cause"), [(None, "No such file"), ("x", "holds no certificate")])
def test_a_missing_or_empty_ca_bundle_is_named(text, cause, tmp_path, monkeypatch):
    monkeypatch.setenv("CURL_CA_BUNDLE", str(bundle := tmp_path / "ca.pem"))
    if text:
        bundle.write_text(text)
    with answering(200) as host:
        found = cause_at(f"https://{host}/")
        assert cause_at(f"http://{host}/") is None
    assert found.startswith(f"CURL_CA_BUNDLE names {bundle}: ")
    assert cause in found
