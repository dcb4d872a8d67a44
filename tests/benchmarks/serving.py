"""`serve`: the time of each step against its command, and the size of a national round's pages."""

import html
import re
import shlex
import sys
import tempfile
import time
from contextlib import chdir, contextmanager
from http.cookiejar import CookieJar
from statistics import median
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.benchmarks import targets
from tests.benchmarks.processes import measure
from tests.support import SHARED
from tests.web.support import serving

WPI = SHARED / "data/wpi-2019"
WPI_TABLES = {
    "doctors": "student_preference.csv",
    "hospitals": "project_capacity.csv",
    "rankings": "project_preference.csv",
}
COMPARED = ("two-stage", "serial-dictatorship", "min-rank", "greedy", "generous")
STEPS = ("Step", "Its command", "The page's time over the command's")
PAGES = ("Market", "Its largest page", "Size")


class Browser:
    """Someone who asks for pages over HTTP, and waits for long work."""

    def __init__(self, address):
        self._origin = f"http://{address.netloc}"
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
        self.get(f"/?{address.query}")

    def _finished(self, request):
        while (response := self._opener.open(request)).status == 202:
            request = self._origin + re.search(r'action="(/work/\w+)"', response.read().decode())[1]
        self.was_page = "attachment" not in response.headers.get("Content-Disposition", "")
        return response.read().decode(errors="replace")

    def get(self, route):
        return self._finished(self._origin + route)

    def post(self, route, **fields):
        boundary, body = encode_multipart({"stamp": self.get("/stamp"), **fields})
        headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        return self._finished(Request(self._origin + route, body, headers))

    def upload(self, control, path):
        with path.open("rb") as file:
            return self.post("/files/add", **{control: FileStorage(file, path.name)})

    def accept_tables(self):
        seen = re.findall(r'name="seen" value="(\w+)"', self.get("/check"))
        return self.post("/check/doubts", seen=seen, accept="yes")


@contextmanager
def new_round():
    with tempfile.TemporaryDirectory() as folder, serving(folder) as (_, address), chdir(folder):
        yield Browser(address)


def commands_on(page):
    return [html.unescape(line) for line in re.findall(r"<code>floormatch (.*?)</code>", page)]


def seconds_of_steps():
    """For each step of one round on wpi-2019, its command, and the seconds of page and command."""
    seconds = {}

    def step(name, ask, command=None):
        start = time.perf_counter()
        page = ask()
        ours = time.perf_counter() - start
        words = shlex.split(command or commands_on(page)[0].replace("market.yaml", "out.yaml"))
        cost = measure([sys.executable, "-m", "floormatch", *words])
        assert cost.exit_code == 0, words
        seconds[name] = words[0], ours, cost.elapsed
        return page

    with new_round() as browser:
        for table, name in WPI_TABLES.items():
            browser.upload(table, WPI / name)
        step("check", lambda: browser.post("/check/settings", unlisted="last"))
        step("rules", browser.accept_tables, "validate market.yaml -o out.json")
        step("result", lambda: browser.get("/result"), "solve market.yaml -o out.json")
        audit = "check-stability market.yaml -o out.json"
        step("audit", lambda: browser.get("/result/audit"), audit)
        mechanisms = " ".join(f"--mechanism {name}" for name in COMPARED)
        compare = f"compare market.yaml {mechanisms} -o out.json"
        step("alternatives", lambda: browser.get("/result/alternatives"), compare)
        solve = "solve market.yaml --json -o out.json -o out.csv -o out.xlsx"
        step("publish", lambda: browser.post("/publish/freeze"), solve)
        stored = "market.yaml --matching results/1/result.json"
        letters = f"explain {stored} --all -o out.csv"
        page = step("letters", lambda: browser.get("/publish/letters?result=1"), letters)
        report = f"report {stored} -o out.html"
        step("report", lambda: browser.get("/publish/report?result=1"), report)
        person = re.search(r"Result 1 · <bdi>(.*?)</bdi>", page)[1]
        keep = "solve market.yaml --keep results/1/result.json --json -o out.json"
        step("changes", lambda: browser.post("/changes/add", kind="withdraw", person=person), keep)
    return seconds


def sizes_of_pages(market):
    """The bytes of each page of a round on this market. A file to save is no page."""
    with new_round() as browser:
        pages = {"rules": browser.upload("market", market)}
        pages["publish"] = browser.post("/publish/freeze")
        pages["letters"] = browser.get("/publish/letters?result=1")
        person = re.search(r"Result 1 · <bdi>(.*?)</bdi>", pages["letters"])[1]
        pages["result"] = browser.get(f"/result?{urlencode({'person': person})}")
        pages["changes"] = browser.post("/changes/add", kind="withdraw", person=person)
        for route in ("result/audit", "result/alternatives", "publish/lists", "publish/report"):
            page = browser.get(f"/{route}?result=1")
            if browser.was_page:
                pages[route] = page
    return {name: len(page.encode()) for name, page in pages.items()}


def compare_steps(benchmark):
    """Each step's time by the clock, since the server is one process for all, and pages' sizes."""
    if WPI.is_dir():
        rounds = [seconds_of_steps() for _ in range(benchmark.options.repeats)]
        for name in rounds[0]:
            commands, pages, processes = zip(*(one[name] for one in rounds), strict=True)
            ratio = median(pages) / median(processes)
            benchmark.row(STEPS, name.capitalize(), f"`{commands[0]}`", f"{ratio:.1f}")
            benchmark.at_most(f"The page's {name} over its command", ratio, targets.PAGE_TIME)
    else:
        print(f"The page's steps are not timed, since there is no {WPI}.", file=sys.stderr)
    sizes = sizes_of_pages(benchmark.market("national").resolve())
    largest = max(sizes, key=sizes.get)
    megabytes = sizes[largest] / 1e6
    benchmark.row(PAGES, "`national`", largest.capitalize(), f"{megabytes:.2f} MB")
    benchmark.at_most("The megabytes of the largest page", megabytes, targets.PAGE_MEGABYTES)
