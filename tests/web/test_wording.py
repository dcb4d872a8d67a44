"""No page, over many kinds of round, speaks the terminal's language outside its box of commands."""

import re

import pytest

from tests.web.markets import CLUBS, FORM
from tests.web.support import text_of

OF_COMMANDS = (
    r"(?<![\w-])--[a-z]|floormatch (solve|validate|import|init|explain|compare|report)"
    r"|check-stability|check-pareto|what-if|find-manipulation"
)
OF_THE_TERMINAL = re.compile(OF_COMMANDS + r"|`|\b[a-z]+_[a-z]+\b|\b(FILE|HEADER|JSON's|flags?)\b")

MONDAY = "regions: {Monday: {hospitals: [Robots, Chess], per_doctor: 1}}\n"
JUNIORS = "types: {junior: [Cy, Di]}\n"
ROUNDS = {
    "plain": CLUBS,
    "too few are willing": CLUBS.replace("capacity: 3, floor: 1", "capacity: 4, floor: 4"),
    "a pin clashes": CLUBS.replace("floor: 1", "floor: 3") + "fixed: {Bo: Chess}\n",
    "a team clashes": CLUBS.replace("floor: 1", "floor: 3")
    + "together: [[Ana, Bo]]\nmechanism: min-rank\n",
    "a group apart clashes": CLUBS.replace("floor: 1", "floor: 3") + "apart: [[Bo, Cy]]\n",
    "posts clash": CLUBS.replace("capacity: 3, floor: 1", "capacity: 9, floor: 9") + "posts: 2\n",
    "a club closes": CLUBS.replace("3, floor: 1", "4, floor: 4, may_close: true"),
    "a soft floor": CLUBS.replace("3, floor: 1", "4, floor: 4, soft: true"),
    "a reserve": CLUBS.replace("floor: 1", "types: {junior: {reserve: 1}}") + JUNIORS,
    "a reserve, refused": CLUBS.replace("floor: 1", "types: {junior: {reserve: 1}}")
    + JUNIORS
    + "mechanism: min-rank\n",
    "teams, refused": CLUBS + "together: [[Bo, Cy]]\n",
    "slots, refused": CLUBS + "posts: 2\n" + MONDAY,
    "posts, refused": CLUBS + "posts: 2\nmechanism: acda\n",
    "partial lists, refused": CLUBS + "mechanism: acda\n",
    "groups apart, ignored": CLUBS + "apart: [[Cy, Di]]\nmechanism: da\n",
    "most placed": CLUBS + "place: most\nforbidden: {Di: [Choir]}\n",
}
TABLES = {
    "no seats": FORM,
    "a typo": FORM + "Di,Robts,Chess,,6\nEd,Robots,Chess,,6\n",
    "no choices": "id,child,age,wish\n1,Ana,9,North\n2,Bo,7,South\n3,Cy,12,East\n",
    "answered twice": FORM + "Ana,Chess,Choir,,5\n",
    "words for ranks": "Name,Art,Judo\nAna,U,P\nBo,W,U\n",
    "periods and friends": (
        "Name,Period 1 first choice,Period 1 second choice,"
        "Period 2 first choice,Period 2 second choice,Together with\n"
        "Ana,Art,Judo,Chess,Art,Bo\nBo,Art,Judo,Chess,Swim,Ana\nCy,Judo,Art,Swim,Chess,\n"
    ),
}


def require_plain(response):
    assert response.status_code < 500
    text = text_of(response.text)
    found = OF_THE_TERMINAL.search(text)
    assert not found, text[max(0, found.start() - 200) : found.end() + 200]


def press(she, address, **fields):
    return she.finished(she.client.post(address, data={"stamp": she.stamp(), **fields}))


@pytest.mark.parametrize("kind", ROUNDS)
def test_a_round_is_told_in_the_pages_words(she, kind):
    she.open(ROUNDS[kind])
    for address in ("/rules", "/result", "/result/audit", "/result/alternatives", "/publish"):
        require_plain(she.get(address))
    require_plain(she.get("/result", person="Di", how="pin", hospital="Chess"))
    require_plain(press(she, "/publish/freeze"))
    require_plain(press(she, "/changes/add", kind="withdraw", person="Ana"))
    require_plain(she.get("/publish/letters", result=1))
    report = text_of(she.get("/publish/report", result=1).text)
    assert not re.search(OF_COMMANDS, report)


@pytest.mark.parametrize("kind", TABLES)
def test_an_import_is_told_in_the_pages_words(she, kind):
    she.upload("doctors", "form.csv", TABLES[kind])
    page = she.get("/check")
    assert 'id="question-1"' in page.text
    for _ in range(6):
        require_plain(page)
        if 'id="question-1"' not in page.text:
            return
        page = press(she, "/check/reply", question=0, reply=0, number=2, **{"item-3": 1})
    pytest.fail("The questions never ended.")


def test_the_reports_advice_names_a_control(she):
    she.open(
        "doctors: {Ana: [Art, Judo], Bo: [Art]}\nunlisted: {doctors: unacceptable}\n"
        "hospitals: {Art: {capacity: 1, ranking: [Ana, Bo]}, Judo: {capacity: 1}}\n"
    )
    she.post("/publish/freeze")
    assert "“Place as many as possible: yes” would place 2" in she.reads(
        "/publish/report", result=1
    )


def test_a_users_name_that_reads_like_a_remedy_is_left_alone(she):
    name = "Pottery: try check-stability"
    she.open(ROUNDS["too few are willing"].replace("Choir", f'"{name}"'))
    assert f"Lower the floor of {name} from 4" in she.reads("/rules")


def test_a_refusal_calls_the_methods_by_their_labels(she):
    she.open(ROUNDS["slots, refused"].replace("Monday", "greedy"))
    text = she.reads("/result")
    assert "“First claim by order” doesn't take time slots ('greedy')" in text
    assert "“One queue” take this market. Choose below." in text


def test_a_fault_in_a_market_file_keeps_the_key_that_an_editor_must_find(she):
    (she.folder / "market.yaml").write_text(CLUBS.replace("Chess: {capacity: 1}", "Chess: {}"))
    assert "`capacity` is missing" in text_of(she.get("/rules").text)


def test_a_market_file_that_is_not_utf8_is_sent_to_an_editor(she):
    content = CLUBS.replace("Spring clubs", "Кружки осени").encode("cp1251")
    uploaded = she.upload("market", "round.yaml", content, status=422)
    (she.folder / "market.yaml").write_bytes(content)
    for text in (uploaded, text_of(she.get("/rules").text)):
        assert "save it with the encoding UTF-8" in text
        assert "Text encoding" not in text


def test_her_own_words_are_asked_for_until_she_gives_them(she):
    she.upload("doctors", "form.csv", FORM.replace("Pupil", "Name"))
    assert "until you give your own words" in she.reads("/check")
    text = she.post("/check/words", {"doctor": "child", "hospital": "club"})
    assert "3 children, 3 clubs" in text
    assert "until you give your own words" not in text
