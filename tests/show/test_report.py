import html
import os
import re
import shutil
import subprocess

import pytest

from tests.support import EXAMPLES, answer, command, write

pytestmark = pytest.mark.usefixtures("folder")

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
HOSTILE = "<script>document.title='run'</script><img src=x>\"'&amp;"
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"]


@pytest.fixture
def page(folder):
    market = {
        "name": HOSTILE,
        "doctors": {HOSTILE: ["city", HOSTILE], "李": ["city", HOSTILE]},
        "hospitals": {"city": {"capacity": 2}, HOSTILE: {"capacity": 1, "floor": 1}},
        "regions": {HOSTILE: {"hospitals": [HOSTILE, "city"], "floor": 1}},
    }
    result = answer("report", write("m.json", market), "-o", "report.html")
    return folder / "report.html", result


def test_the_page_is_self_contained_and_escapes_every_name(page):
    path, result = page
    text = path.read_text(encoding="utf-8")
    assert not re.search(r"<(script|img|link)|https?:|url\(", text)
    for part in (
        HOSTILE,
        result["market_sha256"],
        "All floors are met.",
        "Stable:",
        "--seed 0",
        "plda",
    ):
        assert part in html.unescape(text)


@pytest.mark.skipif(not CHROMIUM, reason="there is no Chromium")
def test_a_browser_shows_names_as_text_and_prints_the_page(page, folder):
    def browse(flag):
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        flags = ["--headless", *QUIET, *as_root, f"--user-data-dir={folder / 'profile'}", flag]
        return subprocess.run(
            [CHROMIUM, *flags, page[0].as_uri()], capture_output=True, check=True, timeout=120
        ).stdout.decode()

    dom = browse("--dump-dom")
    cells = re.findall(r"<bdi>(.*?)</bdi>", dom.partition('id="assignments"')[2])
    assert list(map(html.unescape, cells)) == [HOSTILE, "city", "李", HOSTILE]
    assert "<title>run" not in dom
    browse(f"--print-to-pdf={folder / 'report.pdf'}")
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")


def test_a_report_of_da_shows_the_missed_floor(folder):
    assert (
        command("report", EXAMPLES / "small.yaml", "--mechanism", "da", "-o", "r.html").exit_code
        == 1
    )
    assert "short by 1" in (folder / "r.html").read_text(encoding="utf-8")


def test_no_page_without_an_outcome(folder):
    market = write("m.json", {"doctors": {}, "hospitals": {"h": {"capacity": 1, "floor": 1}}})
    assert command("report", market, "-o", "r.html").exit_code == 1
    assert not (folder / "r.html").exists()
