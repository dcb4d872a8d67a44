"""A method whose time runs out leaves the best result that it had found."""

import pytest

from floormatch.errors import OutOfTimeError
from floormatch.optimal import pursuit
from floormatch.web.steps.routes import respond
from floormatch.web.work import Job
from tests.web.markets import CLUBS
from tests.web.support import Coordinator


class InThisProcess:
    """Workers that have no children, so that a test's patches reach the steps."""

    def start(self, visit, conclude):
        job = Job(visit)
        job.response = conclude(visit, respond(visit, lambda _: None))
        job.ended.set()
        return job


@pytest.fixture
def she(tmp_path, monkeypatch):
    """A coordinator whose method always runs out of time after the aims that all methods share."""
    shared_aims = pursuit.shared_aims

    def cut_short(market):
        yield from shared_aims(market)
        raise OutOfTimeError

    monkeypatch.setattr(pursuit, "shared_aims", cut_short)
    monkeypatch.chdir(tmp_path)
    coordinator = Coordinator(tmp_path, InThisProcess())
    coordinator.open(CLUBS + "mechanism: min-rank\n")
    return coordinator


def test_the_best_result_found_is_published_as_the_command_writes_it(she):
    assert "only the best result that was found" in she.reads("/result")
    (digest,) = she.values("/result", "found")
    assert "4 of 4 pupils placed" in she.post("/result/best-found", {"found": digest})
    assert she.run("solve", "market.yaml", "-o", "own.json", "-o", "own.csv").exit_code == 3
    for ending in ("json", "csv"):
        published = she.folder / f"results/1/result.{ending}"
        assert published.read_bytes() == (she.folder / f"own.{ending}").read_bytes()


def test_its_pages_and_papers_agree_with_it(she):
    she.post("/result/best-found", {"found": she.values("/result", "found")[0]})
    letters = she.reads("/publish/letters", result=1)
    for pupil, club in she.result(1)["best_found"]["assignment"].items():
        assert f"Dear {pupil}, You have been placed at {club}" in letters
    assert "only the best result that was found" in she.reads("/result", person="Ana")
    assert "Choir" in she.reads("/publish/lists", result=1)
    for address in ("/result/audit", "/result/alternatives", "/publish/report", "/changes"):
        assert she.get(address, result=1).status_code == 200


def test_a_result_that_was_not_shown_is_not_published(she):
    assert "Nothing was published" in she.post("/result/best-found", {"found": "other"}, 422)
    she.post("/publish/freeze")
    assert not (she.folder / "results").exists()
