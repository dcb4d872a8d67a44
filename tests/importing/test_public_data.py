"""Public tables give the markets and the matches that were published."""

import pytest
import yaml

from tests.support import SHARED, answer, command, needs_shared

pytestmark = pytest.mark.usefixtures("folder")


def public(folder, *names):
    kinds = ("--doctors", "--hospitals", "--rankings")
    return [
        "import",
        *(p for k, n in zip(kinds, names, strict=False) for p in (k, SHARED / "data" / folder / n)),
    ]


@needs_shared
def test_public_score_matrices_give_the_published_market():
    tables = public(
        "wpi-2019", "student_preference.csv", "project_capacity.csv", "project_preference.csv"
    )
    ours = answer(*tables, "--unlisted", "last")
    text = (SHARED / "data/wpi-2019/market.yaml").read_text()
    theirs = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))

    def bare(entries):
        return [entry[1:] if isinstance(entry, str) else bare(entry) for entry in entries]

    assert ours["doctors"] == {d[1:]: bare(listed) for d, listed in theirs["doctors"].items()}
    assert [s["ranking"] for s in ours["hospitals"].values()] == [
        bare(s["ranking"]) for s in theirs["hospitals"].values()
    ]


@needs_shared
def test_public_columns_give_the_published_match():
    tables = public(
        "carms", "candidate_choices_test.csv", "program_places.csv", "program_choices_test.csv"
    )
    answer(*tables, "--unlisted", "unacceptable", "-o", "m.yaml")
    places = list(answer("solve", "m.yaml")["assignment"].values())
    assert places == [None, None, "Mercy", "General", "City", "State", "City", "State"]


@needs_shared
def test_public_choice_columns_with_repeats_and_empty_responses():
    tables = public("tutorial", "students.csv", "projects.csv")
    made = answer(*tables, "--unlisted", "unacceptable", "-o", "m.yaml")["repairs"]
    rows = {
        kind: {r["place"].split(", ")[1] for r in made if r["kind"] == kind}
        for kind in {r["kind"] for r in made}
    }
    assert {kind: len(found) for kind, found in rows.items()} == {
        "repeated choice": 71,
        "empty response": 3,
    }
    assert command("solve", "m.yaml").exit_code == 0
