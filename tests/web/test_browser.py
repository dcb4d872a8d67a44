"""A whole round in Chromium, by keyboard alone, with axe and a narrow screen at each step."""

import json
import shutil
from contextlib import chdir

import pytest

from tests.support import command
from tests.web.markets import FORM
from tests.web.support import serving

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium isn't installed")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
WIDE, NARROW = {"width": 1400, "height": 900}, {"width": 375, "height": 700}
MOST_TABS = 80
SEATS = b"Club,Places,Minimum,Region\nRobots,1,,Capital\nChess,1,,Capital\nChoir,2,1,Captial\n"
"""Its last region raises a doubt."""
AS_DROPPED_FILE = """text => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "form.csv"));
    return transfer;
}"""


@pytest.fixture
def page(tmp_path):
    """A browser on a new round. The page must raise no error, and ask nothing of any other host."""
    from playwright.sync_api import sync_playwright

    errors, requests = [], []
    with serving(tmp_path) as (_, address), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page(viewport=WIDE)
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda line: "Policy" in line.text and errors.append(line.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address.geturl())
        yield page
        browser.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(f"http://{address.netloc}/")] == []


def shows(page, text):
    """Wait until the page says this, and has nothing more to fetch."""
    page.get_by_text(text).first.wait_for()
    page.wait_for_load_state()
    page.wait_for_selector("[aria-busy], #working", state="detached")


def reach(page, selector, *keys, by="Tab"):
    """Press Tab until the control has the focus, and then press the keys."""
    control = page.wait_for_selector(selector, state="attached")
    for _ in range(MOST_TABS):
        if control.evaluate("control => control === document.activeElement"):
            break
        page.keyboard.press(by)
    else:
        pytest.fail(f"{selector} can't be reached by keyboard")
    for key in keys:
        page.keyboard.press(key)


def require_accessible(page):
    from axe_playwright_python.sync_playwright import Axe

    page.set_viewport_size(NARROW)
    assert page.evaluate("document.documentElement.scrollWidth") <= NARROW["width"]
    page.set_viewport_size(WIDE)
    violations = Axe().run(page).response["violations"]
    assert [(one["id"], one["nodes"][0]["html"]) for one in violations] == []


def test_a_whole_round(page, tmp_path):
    add_files(page)
    check(page)
    set_rules(page, tmp_path / "market.yaml")
    look_at_the_result(page)
    publish(page, tmp_path)
    withdraw(page)
    with chdir(tmp_path):
        afresh = command("solve", "results/1/market.yaml", "--json").stdout
        kept = command("solve", "market.yaml", "--keep", "results/1/result.json", "--json").stdout
    assert (tmp_path / "results/1/result.json").read_text() == afresh
    assert (tmp_path / "results/2/result.json").read_text() == kept
    assert json.loads(kept)["assignment"] == {"Bo": "Choir", "Cy": "Chess"}


def add_files(page):
    shows(page, "Start with the responses")
    dropped = page.evaluate_handle(AS_DROPPED_FILE, FORM)
    page.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    shows(page, "form.csv is added")
    with page.expect_file_chooser() as chooser:
        reach(page, "#file-hospitals", "Space")
    chooser.value.set_files({"name": "seats.csv", "mimeType": "text/csv", "buffer": SEATS})
    shows(page, "seats.csv is added")
    require_accessible(page)
    reach(page, "#onward a", "Enter")


def check(page):
    shows(page, "1 question to answer")
    require_accessible(page)
    reach(page, "#question-1 button", "Enter")
    shows(page, "doubt to look at")
    reach(page, "#doctors-D", "K", by="Shift+Tab")
    shows(page, "Keep as a detail: column D")
    reach(
        page, "#accept", "Enter", "Space"
    )  # the first leads to the doubt, and the second ticks it
    shows(page, "3 pupils and 3 clubs are read")
    reach(page, "#accept", "Enter")


def set_rules(page, market):
    shows(page, "These rules can be met")
    # Typing goes on in the next cell while the first is being saved.
    reach(page, "[name=h2-capacity]", "3", "Tab", "3", "Tab")
    shows(page, "These rules can't be met")
    assert "Choir: {capacity: 3, floor: 3}" in market.read_text()
    require_accessible(page)
    market.write_text(market.read_text() + "name: By hand\n")
    reach(page, "[name=h2-minimum]", "1", "Enter", by="Shift+Tab")
    shows(page, "Nothing was overwritten")
    page.click("[data-reload]")
    shows(page, "By hand")
    reach(page, "#mends button:has-text('Lower')", "Enter")
    shows(page, "These rules can be met")
    reach(page, "[name=h2-minimum]", "1")
    page.click("#onward a")  # which must wait for that last change to be saved


def look_at_the_result(page):
    shows(page, "The result passes")
    reach(page, "#ask-1 :checked", "ArrowDown")
    shows(page, "What is best overall?")
    reach(page, "#person", "b", "o", "Enter")
    shows(page, "Dear Bo,")
    reach(page, "[value=pin]", "Enter")
    shows(page, "Nobody would move")
    require_accessible(page)
    reach(page, "#onward a", "Enter")


def publish(page, folder):
    shows(page, "Ready when you are")
    reach(page, "#freezing button", "Enter")
    shows(page, "Result 1 is published")
    require_accessible(page)
    with page.expect_download() as download:
        reach(page, ".paper", "Enter")
    assert download.value.path().read_bytes() == (folder / "results/1/result.xlsx").read_bytes()
    reach(page, "#onward a", "Enter")


def withdraw(page):
    shows(page, "Nothing has changed")
    reach(page, "#ask-withdraw summary", "Enter", "Tab", "A", "n", "a", "Enter")
    shows(page, "Leaves")
    require_accessible(page)
    reach(page, "#onward button", "Enter")
    shows(page, "Result 2 is published")
