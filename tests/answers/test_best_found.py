"""What `solve` gives when an optimal mechanism's time runs out, wherever in its search that is."""

import json
from itertools import count
from pathlib import Path

import pytest

import floormatch
from floormatch import clock
from floormatch.errors import OutOfTimeError
from tests.answers.test_posts_rounds import as_twin
from tests.support import answer, command, write
from tests.twins.posts import PostsModel

pytestmark = pytest.mark.usefixtures("folder")

MARKET = {
    "doctors": {"ada": ["a", "b", "c"], "ben": ["a", "c"], "cem": ["b", "a"], "dia": ["a", "c"]},
    "hospitals": {"a": {"capacity": 2}, "b": {"capacity": 2}, "c": {"capacity": 2, "floor": 1}},
    "regions": {"morning": {"hospitals": ["a", "b"], "per_doctor": 1}},
    "posts": 2,
    "together": [["ben", "dia"]],
    "points": [3, 1.5],
    "unlisted": "unacceptable",
    "mechanism": "max-points",
}


def figures(matching):
    """How the matching does by each aim of `max-points`, in order."""
    choices = [MARKET["doctors"][d].index(h) for d, own in matching.items() for h in own]
    return {
        "placed": sum(len(own) >= 1 for own in matching.values()),
        "with_2_posts": sum(len(own) >= 2 for own in matching.values()),
        "within_lists": len(choices),
        "points": sum([3, 1.5, 0][choice] for choice in choices),
    }


def cut_short(monkeypatch, checks, run):
    """What `run` returns if the time runs out at this look at the clock."""
    looks = count()

    def check():
        if next(looks) >= checks:
            raise OutOfTimeError

    with monkeypatch.context() as patch:
        patch.setattr(clock, "check", check)
        return run()


def interrupted(monkeypatch):
    """Each look at the clock at which the time can run out with a matching found, and the JSON."""
    write("m.json", MARKET)
    for checks in count():
        result = cut_short(monkeypatch, checks, lambda: command("solve", "m.json", "--json"))
        if result.exit_code == 0:
            return
        assert result.exit_code == 3, result.output
        if "best_found" in (data := json.loads(result.stdout)):
            yield checks, data


def test_what_is_proved_and_the_bound_hold_wherever_the_time_runs_out(monkeypatch):
    model, proved_counts = PostsModel(MARKET), set()
    for _, data in interrupted(monkeypatch):
        found = data["best_found"]
        assert (data["verdict"], data["assignment"]) == ("unknown", None)
        assert (matching := as_twin(model, found)) in model.feasible
        rivals = list(map(figures, model.feasible))
        for aim in found["proved"]:
            name = aim["aim"]
            assert aim["value"] == figures(matching)[name] == max(one[name] for one in rivals)
            rivals = [one for one in rivals if one[name] == aim["value"]]
        if aim := found["next"]:
            assert aim["value"] == figures(matching)[aim["aim"]]
            assert aim["bound"] == aim["value"] + aim["could_improve_by"]
            assert aim["bound"] >= max(one[aim["aim"]] for one in rivals)
        proved_counts.add(len(found["proved"]))
    assert len(proved_counts) > 1


@pytest.mark.parametrize("ending", ["json", "yaml", "csv", "xlsx"])
def test_the_best_found_is_shown_written_and_read_again(monkeypatch, ending):
    checks, data = next(interrupted(monkeypatch))
    shown = cut_short(monkeypatch, checks, lambda: command("solve", "m.json", "-o", f"r.{ending}"))
    assert shown.exit_code == 3
    assert "only the best matching that was found" in shown.stdout
    assert "Guaranteed" not in shown.stdout
    assert answer("validate", "m.json", "--matching", f"r.{ending}")["feasible"]
    assert answer("solve", "m.json", "--keep", f"r.{ending}")["moved"] == []
    posts = write("posts.json", data["best_found"]["posts"])
    assert answer("diff", "m.json", posts, f"r.{ending}")["verdict"] == "same"


@pytest.mark.parametrize("ending", ["json", "yaml", "csv", "xlsx"])
def test_the_report_of_the_best_found_says_that_the_time_ran_out(monkeypatch, ending):
    checks, _ = next(interrupted(monkeypatch))
    arguments = "report", "m.json", "--matching", f"r.{ending}", "-o", "report.html"
    cut_short(monkeypatch, checks, lambda: command("solve", "m.json", "-o", f"r.{ending}"))
    assert answer(*arguments)["given"]["best_found"]
    page = Path("report.html").read_text(encoding="utf-8")
    assert "The time ran out when" in page.partition('class="intro"')[0]
    assert "has been edited" not in page

    command("solve", "m.json", "-o", f"r.{ending}")
    assert "best_found" not in answer(*arguments)["given"]
    assert "time ran out when" not in Path("report.html").read_text(encoding="utf-8")


def test_the_library_raises_with_the_best_found(monkeypatch):
    checks, data = next(interrupted(monkeypatch))
    market = floormatch.from_dict(MARKET)
    with pytest.raises(floormatch.OutOfTimeError) as raised:
        cut_short(monkeypatch, checks, lambda: floormatch.solve(market))
    found = raised.value.best_found
    assert (found.verdict, found.posts) == ("unknown", data["best_found"]["posts"])
    assert floormatch.solve(market, keep=found).moved == ()


def test_a_best_found_that_is_not_proved_since_is_not_taken_for_an_edited_result(monkeypatch):
    _, data = next(interrupted(monkeypatch))
    stored = write("r.json", data)
    shown = command("report", "m.json", "--matching", stored, "-o", "r.html", "--time-limit", 0)
    for text in (" ".join(shown.stdout.split()), Path("r.html").read_text(encoding="utf-8")):
        assert "The time ran out when this result was made" in text
        assert "This is the best result possible" not in text
