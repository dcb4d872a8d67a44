import html
import os
import re
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.answers.report import report
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.show.report import findings
from floormatch.show.sentences.outcome import headline
from floormatch.show.sentences.words import Words
from tests.markets import models
from tests.show.rounds import ROUND
from tests.study.rounds import ANY, INPUTS, capped, mechanisms_taking
from tests.support import EXAMPLES, answer, build, command, run, write
from tests.twins import optimal, verdicts
from tests.twins.model import Model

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
    cells = re.findall(r"<bdi>(.*?)</bdi>", dom.partition('id="roster"')[2])
    assert list(map(html.unescape, cells)) == ["city", HOSTILE, HOSTILE, "李"]
    assert "<title>run" not in dom
    browse(f"--print-to-pdf={folder / 'report.pdf'}")
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")


def test_a_report_of_da_shows_the_missed_floor(folder):
    assert (
        command("report", EXAMPLES / "small.yaml", "--mechanism", "da", "-o", "r.html").exit_code
        == 1
    )
    assert "short by 1" in (folder / "r.html").read_text(encoding="utf-8")


def text_of(path):
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def test_a_committee_reads_no_term_of_art_before_the_appendix(folder):
    result = answer("report", write("m.json", ROUND), "-o", "r.html")
    body, appendix = text_of(folder / "r.html").split(" Appendix ")
    jargon = "two-stage|deferred|cutoff|pareto|strategy|envy|coalition|responsive|mean rank"
    assert re.findall(jargon, body.lower()) == []
    assert "Strategy-proof No intern can gain" in appendix
    parts = [
        "All floors and ceilings are met.",
        "Withdrawn: hal. The priority is merely the order of the file.",
        "North (maths) 1 1 2 just met",
        "Coast 1 1 3 full",
        "South Coast 1 3 2 free",
        f"leaves {result['cost']['worse_off']} intern",
        "The result passes",
        "North 2 of 2 Ada Aksoy ( ada ) 1st choice eli 1st choice",
    ]
    places = list(map(body.index, parts))
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("matching", "exit_code", "verdict", "expected"),
    [
        ("{ada: city, ben: city, cem: hills}", 0, "stable", "The result passes"),
        ("{ada: hills, ben: coast, cem: city}", 0, "blocked", "can be challenged"),
        ("{ada: hills, ben: hills}", 1, "infeasible", "above its capacity of 1"),
    ],
)
def test_a_given_matching_is_promised_nothing(folder, matching, exit_code, verdict, expected):
    arguments = "report", EXAMPLES / "small.yaml", "--matching", write("given.yaml", matching)
    result = answer(*arguments, "-o", "r.html", exit_code=exit_code)
    assert (result["mechanism"], result["audit"]["verdict"]) == (None, verdict)
    assert not any(result["guarantees"].values())
    text = text_of(folder / "r.html")
    assert expected in text
    assert "Guaranteed" not in text
    assert ("All floors are met" in text) == (not exit_code)


def without_rankings(document):
    def unranked(owners):
        return {n: {k: v for k, v in spec.items() if k != "ranking"} for n, spec in owners.items()}

    return document | {key: unranked(document.get(key, {})) for key in ("hospitals", "regions")}


@settings(max_examples=settings().max_examples // 2)
@given(ANY | capped(), st.booleans(), st.randoms(use_true_random=True))
def test_the_first_lines_of_a_report_are_true_as_they_are_worded(model, unranked, rng):
    if unranked:
        model = Model(without_rankings(model.document))
    name = rng.choice(["two-stage", "min-rank", rng.choice([*mechanisms_taking(model.document)])])
    result = report(build(model.document), mechanism_named(name), 60)
    matching = dict(result.assignment)
    if model.document.get("place") != "most" and not model.may_close:
        assert headline(result).startswith(("All", "Solved")) == (matching in model.feasible)
    finding = findings.audit_lines(Words(), result)[0]
    ranks = "'ranking'" in str(model.document)
    assert result.optimal == (name in optimal.AIMS and not ranks)
    if result.optimal:
        verdicts.check_optimum(model, model.document["doctors"], matching, name)
    else:
        verdicts.check_finding(model, matching, finding)


@given(models(shapes=("own",), unlisted=("last",)))
def test_a_difference_is_put_down_to_the_rules_only_where_they_alone_can_make_one(model):
    hospitals = {h: spec | {"floor": 0} for h, spec in model.document["hospitals"].items()}
    market = build(model.document | {"hospitals": hospitals})
    for name in findings.DA_WITHOUT_RULES:
        assert list(run(name, market).matching) == list(run("da", market).matching)


def test_a_report_says_what_a_full_region_leaves_out_of_its_verdict(folder):
    assert command("report", INPUTS / "free-seat.yaml", "-o", "r.html").exit_code == 0
    body = text_of(folder / "r.html").split(" Appendix ")[0]
    assert "another place, so long as no hospital gains a seat under a full ceiling." in body
    assert "1 doctor could move up to a free seat" in body
    assert "it turned down the one ranked lowest" in body


def test_where_no_hospital_ranks_an_optimal_report_leads_with_the_optimum(folder):
    path = INPUTS / "two-mechanisms.yaml"
    assert command("solve", path, "--mechanism", "min-rank", "-o", "r.xlsx").exit_code == 0
    arguments = "report", path, "--matching", "r.xlsx", "-o", "r.html"
    result, printed = answer(*arguments), " ".join(command(*arguments).stdout.split())
    assert (result["mechanism"], result["optimal"]) == ("min-rank", True)
    assert printed.startswith("This is the best result possible within the rules.")
    assert "min-rank, run again, gives the same" in printed
    text = text_of(folder / "r.html")
    assert "The outcome This is the best result possible" in text
    assert "What the rules cost" not in text  # it has none
    assert "floormatch solve two-mechanisms.yaml --mechanism min-rank" in text
    assert not re.search("challenge|fired|Blocked:", text + printed)


def test_what_another_mechanism_changes_is_not_all_put_down_to_the_rules(folder):
    arguments = "report", EXAMPLES / "small.yaml", "-o", "r.html", "--mechanism"
    for mechanism, is_hedged in (("two-stage", False), ("min-rank", True)):
        assert command(*arguments, mechanism).exit_code == 0
        assert ("not all of the difference need be" in text_of(folder / "r.html")) == is_hedged


def test_a_report_of_a_revised_result_says_so_and_promises_nothing(folder):
    path, earlier = EXAMPLES / "small.yaml", write("e.yaml", "{ada: hills, ben: city, cem: city}")
    assert command("solve", path, "--keep", earlier, "-o", "r.json").exit_code == 0
    result = answer("report", path, "--matching", "r.json", "-o", "r.html")
    assert (result["kept"], result["assignment"]["ada"]) == (3, "hills")
    text = text_of(folder / "r.html")
    assert "It revises an earlier one." in text
    assert "floormatch check-stability small.yaml r.json" in text
    assert "Guaranteed" not in text


def test_no_page_without_an_outcome(folder):
    market = write("m.json", {"doctors": {}, "hospitals": {"h": {"capacity": 1, "floor": 1}}})
    assert command("report", market, "-o", "r.html").exit_code == 1
    assert not (folder / "r.html").exists()
