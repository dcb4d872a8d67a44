"""Steps 4 to 6: the result, its papers, and later changes, against what the commands give."""

import json

import pytest

from tests.web.markets import CLUBS


@pytest.fixture(autouse=True)
def clubs(she):
    she.open(CLUBS)


def test_the_answers_pick_the_mechanism_for_the_commands_too(she):
    page = she.reads("/result")
    assert "1st choice 1 25% 2nd choice 3 75%" in page
    assert "Choir Minimum 1 2 of 3" in page
    assert "What is best overall?" not in page
    assert "What is best overall?" in she.post("/result/method", {"mechanism": "min-rank"})
    assert json.loads(she.run("solve", "market.yaml", "--json").stdout)["mechanism"] == "min-rank"
    alternatives = she.reads("/result/alternatives")
    assert "First claim by order 1 1.75 0 0 0" in alternatives
    assert "Most first choices 2 1.75 0 0 1" in alternatives
    she.post("/result/method", {"mechanism": "two-stage", "place": "most"})
    assert she.market()["place"] == "most"


def test_a_mechanism_that_refuses_the_market_leaves_the_questions(she):
    she.open(CLUBS + "mechanism: esda\n")
    assert "These rules can be met" in she.reads("/rules")
    page = she.reads("/result")
    assert "“First claim by order” takes this market. Choose below." in page
    assert "What matters most?" in she.reads("/result/method")
    assert "4 of 4 pupils placed" in she.post("/result/method", {"mechanism": "two-stage"})


def test_the_audit_is_in_plain_words(she):
    assert "The result passes: no group of pupils and clubs" in she.reads("/result/audit")


def test_the_search_shows_the_commands_letter(she):
    explained = json.loads(she.run("explain", "market.yaml", "--doctor", "Bo", "--json").stdout)
    letter = explained["doctors"][0]["text"].replace("\n- ", " ")
    assert " ".join(letter.split()) in she.reads("/result", person="bo")
    assert "Dear Ana" in she.reads("/result", person="example.org")
    assert "No pupil in this round has that name" in she.reads("/result", person="Zed")


def test_a_pair_is_tried_before_it_counts(she):
    pair = {"person": "Di", "hospital": "Robots", "how": "pin"}
    page = she.reads("/result", **pair)
    assert "Ana Robots (1st choice) Chess (2nd choice) Worse off" in page
    assert (she.folder / "market.yaml").read_text() == CLUBS
    tried = json.loads(she.run(*she.commands("/result", **pair)[-1], "--json").stdout)
    assert "3 pupils change place" in page
    assert json.dumps(tried).count('"change"') == 3
    she.post("/result/pair", pair)
    assert she.market()["fixed"] == {"Di": "Robots"}
    she.post("/result/pair", pair | {"how": "forbid"})
    assert (she.market()["fixed"], she.market()["forbidden"]) == ({}, {"Di": ["Robots"]})
    assert "Nobody would move" in she.reads("/result", **pair | {"how": "free"})


def require_same_report(from_the_page, commands_file):
    """Hold the page's report to the command's. They differ only where that one names a flag."""
    ours, theirs = from_the_page.splitlines(), commands_file.read_text("utf-8").splitlines()
    (command,) = (line for line in theirs if line.startswith("<p><code>floormatch "))
    theirs.remove(command)
    for line, other in zip(ours, theirs, strict=True):
        assert line == other or " --" in other


def test_the_published_files_are_those_of_the_commands(she):
    she.post("/publish/freeze")
    solve, explain, report = she.commands("/publish")
    folder = she.folder / "results/1"
    frozen = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert set(frozen) == {"market.yaml", "result.json", "result.xlsx", "result.csv"}
    assert she.get("/publish/file", result=1, kind="workbook").data == frozen["result.xlsx"]
    for words in (solve, explain, report):
        assert she.run(*words).exit_code == 0
    assert frozen == {path.name: path.read_bytes() for path in folder.iterdir()}
    letters = (she.folder / "letters.csv").read_bytes()
    assert she.get("/publish/mail-merge", result=1).data == letters
    require_same_report(she.get("/publish/report", result=1).text, she.folder / "report.html")


def test_a_published_result_stays_as_it_was(she):
    she.post("/publish/freeze")
    she.post("/publish/freeze")
    assert [path.name for path in (she.folder / "results").iterdir()] == ["1"]
    first = she.result(1)
    she.post("/rules/save", {"h0-capacity": "3"})
    assert "not the published result 1" in she.reads("/result")
    assert "Against result 1, 2 pupils change place" in she.reads("/publish")
    she.post("/publish/freeze")
    assert (she.result(1), she.result(2)["assignment"]["Bo"]) == (first, "Robots")
    lists = she.reads("/publish/lists", result=1)
    assert "Robots 1 of 1 seat room: 12 Pupil Email Result Ana ana@example.org 1st choice" in lists
    assert "Dear Di, You have been placed at Choir" in she.reads("/publish/letters", result=1)
    (she.folder / "results/1/market.yaml").write_text(CLUBS + "seed: 1\n")
    assert "is not as it was published" in she.get("/publish/letters", result=1).text


def test_changes_are_seen_first_and_then_give_the_commands_result(she):
    she.post("/publish/freeze")
    told = she.post("/changes/add", {"kind": "withdraw", "person": "Anna"}, status=422)
    assert "Did you mean 'Ana'?" in told
    she.post("/changes/add", {"kind": "seats", "hospital": "Robots", "seats": "9"})
    she.post("/changes/drop", {"change": "0"})
    she.post("/changes/add", {"kind": "withdraw", "person": "ana"})
    she.post("/changes/add", {"kind": "add", "person": "E. Fry", "choice": ["choir", ""]})
    page = she.post("/changes/add", {"kind": "cancel", "hospital": "Chess"})
    assert "1 pupil must move" in page
    assert "Bo Chess (2nd choice) Robots (1st choice) Better off" in page
    assert (she.folder / "market.yaml").read_text() == CLUBS
    ((*words, _),) = she.commands("/changes")
    assert "Result 2 is published" in she.post("/changes/accept")
    places = {"Bo": "Robots", "Cy": "Choir", "Di": "Choir", "E. Fry": "Choir"}
    assert she.result(2)["assignment"] == places
    she.run(*words, "again.json")
    assert json.loads((she.folder / "again.json").read_text()) == she.result(2)
    assert "This is result 2, as it was published" in she.reads("/result")


def test_a_newcomer_joins_the_priority_and_the_rankings(she):
    ranked = CLUBS.replace("floor: 1}", "floor: 1, ranking: [Di, Cy]}")
    she.open(ranked + "priority: [Ana, Bo, Cy, Di]\ntypes: {new: []}\n")
    she.post("/publish/freeze")
    she.post("/changes/add", {"kind": "add", "person": "Ed", "choice": "Choir", "type": "new"})
    she.post("/changes/accept")
    market = she.market()
    assert (market["priority"][-1], market["types"]) == ("Ed", {"new": ["Ed"]})
    assert she.result(2)["assignment"]["Ed"] == "Choir"


def test_a_change_that_breaks_the_rules_has_mends_too(she):
    she.post("/publish/freeze")
    page = she.post("/changes/add", {"kind": "seats", "hospital": "Choir", "seats": "0"})
    assert "The rules can't be met after these changes" in page
    she.post("/changes/accept", status=422)
    she.post("/changes/add", {"mend": she.values("/changes", "mend")[0]})
    assert "Result 2 is published" in she.post("/changes/accept")


def test_the_waiting_list_moves_up(she):
    she.post("/publish/freeze")
    page = she.post("/changes/add", {"kind": "withdraw", "person": "Ana"})
    assert "Better off" not in page
    page = she.post("/changes/move-up", {"move_up": "yes"})
    assert "Bo Chess (2nd choice) Robots (1st choice) Better off" in page
    ((*words, _),) = she.commands("/changes")
    she.post("/changes/accept")
    assert she.result(2)["assignment"] == {"Bo": "Robots", "Cy": "Chess", "Di": "Choir"}
    she.run(*words, "again.json")
    assert json.loads((she.folder / "again.json").read_text()) == she.result(2)


def test_several_posts_each(she):
    she.post("/rules/save", {"posts": "2", "h0-capacity": "2", "h1-capacity": "2"})
    page = she.reads("/result", person="Bo")
    assert "have a place 4 of 4 got a first choice 3 75%" in page
    assert "Fewer places than they may have: Ana, Di." in page
    assert "Bo: Robots (1st choice), Chess (2nd choice)" in page
    page = she.reads("/result", person="Bo", hospital="Chess", how="forbid")
    assert "Bo Chess (2nd choice) Choir (3rd choice) Worse off" in page
    assert "Dear Bo," in page
    she.post("/publish/freeze")
    assert "Chess 2 of 2 seats Pupil Email Result Bo 2nd choice Cy 1st choice" in (
        she.reads("/publish/lists", result=1)
    )
    she.post("/changes/add", {"kind": "withdraw", "person": "Ana"})
    she.post("/changes/move-up", {"move_up": "yes"})
    she.post("/changes/accept")
    posts = {"Bo": ["Robots", "Chess"], "Cy": ["Chess", "Choir"], "Di": ["Robots", "Choir"]}
    assert she.result(2)["posts"] == posts


def test_time_slots_lead_to_a_mechanism_that_takes_them(she):
    she.open(CLUBS + "posts: 2\nregions: {Monday: {hospitals: [Robots, Chess], per_doctor: 1}}\n")
    assert "There is no result yet" in she.reads("/result")
    by_order = she.values("/result", "mechanism")[0]
    assert "Who goes where" in she.post("/result/method", {"mechanism": by_order})
    assert "The result keeps every rule" in she.reads("/result/audit")
    assert "Best average choice" in she.reads("/result/alternatives")
    she.post("/publish/freeze")
    assert she.reads("/publish/letters", result=1).count("Dear ") == 4
    assert "Roster by club" in she.reads("/publish/report", result=1)


def test_points_add_their_own_method(she):
    she.open(CLUBS + "points: [5, 1]\nmechanism: min-rank\n")
    assert "The most points" in she.reads("/result")
    assert "Points in all: 11." in she.post("/result/method", {"mechanism": "max-points"})


def test_a_team_stays_together_through_publishing_and_a_cancellation(she):
    market = CLUBS.replace("Chess: {capacity: 1}", "Chess: {capacity: 2}")
    she.open(market + "together: [[Bo, Cy]]\nmechanism: min-rank\n")
    assert "You are in a team of 2" in she.reads("/result", person="Bo")
    assert "The result keeps every rule" in she.reads("/result/audit")
    she.post("/publish/freeze")
    assert she.result(1) == json.loads(she.run("solve", "market.yaml", "--json").stdout)
    she.post("/changes/add", {"kind": "cancel", "hospital": "Chess"})
    she.post("/changes/accept")
    for number, club in [(1, "Chess"), (2, "Choir")]:
        places = she.result(number)["assignment"]
        assert (places["Bo"], places["Cy"]) == (club, club)


def test_the_search_passes_over_accents(she):
    she.open(CLUBS.replace("Di:", "Zoë Elm:"))
    assert "Dear Zoë Elm" in she.reads("/result", person="zoe")


def test_the_page_says_when_the_order_of_the_rows_decided(she):
    assert "merely the order of the rows" in she.reads("/result")
    she.open(CLUBS + "priority: lottery\n")
    assert "merely the order of the rows" not in she.reads("/result")


def test_the_page_says_how_to_get_the_methods_that_a_reserve_rules_out(she):
    market = CLUBS + "types: {junior: [Cy, Di]}\n"
    she.open(market.replace("floor: 1", "types: {junior: {reserve: 1}}"))
    assert "can't reserve seats" in she.reads("/result")
    she.open(market.replace("floor: 1", "types: {junior: {floor: 1, soft: true}}"))
    text = she.reads("/result")
    assert "Give the best choices overall" in text
    assert "can't reserve seats" not in text
