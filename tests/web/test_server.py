"""The real server, in a process of its own."""

import socket
import subprocess
import sys
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from tests.support import command
from tests.web.markets import CLUBS
from tests.web.support import serving


def test_a_killed_server_reopens_where_she_was_with_a_new_key(she):
    she.open(CLUBS)
    she.post("/publish/freeze")
    she.post("/changes/add", {"kind": "withdraw", "person": "Ana"})
    browser, keys = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar())), set()
    for _ in range(2):
        with serving(she.folder) as (process, address):
            assert address.hostname == "127.0.0.1"
            with pytest.raises(HTTPError, match="403"):
                browser.open(f"http://{address.netloc}/changes")
            assert browser.open(address.geturl()).url == f"http://{address.netloc}/changes"
            keys.add(address.query)
            process.kill()
            assert process.stdout.read() == ""  # which returns only once its children have ended
    assert len(keys) == 2
    assert "Withdraw Ana" in she.reads("/")


def test_a_port_that_is_taken_and_a_folder_that_is_none(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = command("serve", tmp_path, "--no-browser", "--port", taken.getsockname()[1])
    assert result.exit_code == 2
    assert "Give another, or --port 0" in result.stderr
    (tmp_path / "market.yaml").write_text(CLUBS)
    result = command("serve", tmp_path / "market.yaml", "--no-browser")
    assert result.exit_code == 2
    assert "this is a file" in result.stderr


def test_the_help_loads_no_server():
    words = [sys.executable, "-X", "importtime", "-m", "floormatch", "--help"]
    result = subprocess.run(words, capture_output=True, text=True)
    assert "floormatch.cli.serve" in result.stderr
    assert not any(name in result.stderr for name in ("flask", "waitress", "floormatch.web"))
