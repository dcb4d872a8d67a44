"""Step 3: the tables of rules, and the mends."""

import pytest
import yaml

from tests.support import EXAMPLES
from tests.web.markets import CLUBS


@pytest.fixture(autouse=True)
def clubs(she):
    she.open(CLUBS)


def test_an_edit_changes_one_line_and_keeps_the_rest(she):
    she.post("/rules/save", {"h2-minimum": "2", "h2-kind": "soft", "h0-capacity": "1"})
    expected = CLUBS.replace("floor: 1}", "floor: 2, soft: true}")
    assert (she.folder / "market.yaml").read_text() == expected
    assert not (she.folder / "market.old.yaml").exists()


def test_a_comment_on_an_edited_line_is_kept_in_a_copy(she):
    she.post("/rules/save", {"h1-minimum": "1", "h1-may_close": ["", "yes"]})
    assert she.market()["hospitals"]["Chess"] == {"capacity": 1, "floor": 1, "may_close": True}
    assert (she.folder / "market.old.yaml").read_text() == CLUBS


@pytest.mark.parametrize("typed", ["many", "", "-1"])
def test_a_bad_cell_is_named_and_nothing_is_saved(she, typed):
    told = she.post("/rules/save", {"h1-capacity": typed, "name": "Other"}, status=422)
    assert "“Seats” of Chess: " in told
    assert (she.folder / "market.yaml").read_text() == CLUBS


def test_regions_are_made_by_typing_their_names(she):
    she.post("/rules/save", {"h0-regions": "St. Ives; Quiet", "h1-regions": "quiet"})
    she.post("/rules/save", {"h0-regions": "Quiet", "r1-minimum": "1", "r1-ceiling": "2"})
    quiet = {"hospitals": ["Robots", "Chess"], "floor": 1, "ceiling": 2}
    assert she.market()["regions"] == {"Quiet": quiet}


def test_a_types_minimum_can_become_a_reserve_and_go(she):
    she.open(CLUBS + "types: {new: [Di]}\n")
    she.post("/rules/add", {"owner": "robots", "type": "new", "new-minimum": "1"})
    assert she.market()["hospitals"]["Robots"]["types"] == {"new": {"floor": 1}}
    she.post("/rules/save", {"h0t0-kind": "reserve"})
    assert she.market()["hospitals"]["Robots"]["types"] == {"new": {"reserve": 1}}
    she.post("/rules/save", {"h0t0-minimum": ""})
    assert not she.market()["hospitals"]["Robots"]["types"]


def test_words_posts_and_a_new_hospital(she):
    page = she.post("/rules/save", {"doctor": "child", "doctor_plural": "pupils", "posts": "2"})
    assert "4 children, 3 clubs" in page
    she.post("/rules/add", {"hospital": "Art.floor", "seats": "4"})
    assert "already a club 'chess'" in she.post("/rules/add", {"hospital": "chess"}, status=422)
    market = she.market()
    assert (market["posts"], market["hospitals"]["Art.floor"]) == (2, {"capacity": 4})


def test_a_written_priority_can_be_had_back(she):
    she.open(CLUBS + "priority: [Di, [Ana, Bo], Cy]\npriority_from: Marks\n")
    before = she.market()
    she.post("/rules/save", {"priority": "lottery"})
    assert she.market() == yaml.safe_load(CLUBS) | {"priority": "lottery"}
    she.post("/rules/save", {"priority": "list"})
    assert she.market() == before


def test_each_mends_button_makes_the_rules_possible(she):
    impossible = CLUBS.replace("capacity: 3, floor: 1", "capacity: 4, floor: 4")
    page = she.open(impossible)
    assert "Only 3 pupils can go to Choir" in page
    assert "Floor A minimum" in page
    assert "Lower the floor of Choir from 4 to 3 Then" in page
    assert "Go ahead with “Minimums as near as possible”, short at Choir (3 of 4) Then" in page
    assert "`" not in page
    assert "Mend the rules" in she.reads("/result")
    she.post("/publish/freeze", status=422)
    mends = she.values("/rules", "mend")
    assert len(mends) >= 3
    for mend in mends:
        she.open(impossible)
        assert "These rules can be met" in she.post("/rules/mend", {"mend": mend})
        assert she.run("validate", "market.yaml").exit_code == 0


def test_a_shortfall_is_named(she):
    page = she.post("/rules/save", {"h2-capacity": "4", "h2-minimum": "4", "h2-kind": "soft"})
    assert "can be met only in part: Choir (3 of 4)" in page
    assert "Short of a minimum: Choir (short by 1)" in she.reads("/result")


def test_a_long_table_comes_in_pages_and_only_the_shown_rows_are_saved(she):
    hospitals = {f"h{number}": {"capacity": 1, "floor": 0} for number in range(130)}
    she.open(yaml.safe_dump({"doctors": {"a": ["h0"]}, "unlisted": "last", "hospitals": hospitals}))
    assert "Hospitals 121 to 130 of 130" in she.reads("/rules", page=9)
    page = she.post("/rules/save", {"h0-capacity": "5", "find": "h12"})
    assert "h129" in page
    assert "h13" not in page
    assert she.market()["hospitals"] == hospitals | {"h0": {"capacity": 5, "floor": 0}}


@pytest.mark.parametrize("name", ["rural-residencies", "subjects", "supervisors"])
def test_no_page_names_a_flag_or_leaves_a_term_unexplained(she, name):
    she.open((EXAMPLES / f"{name}.yaml").read_bytes())
    meanings = {"floor": "A minimum", "Pareto": "No other result", "strategy-proof": "untrue list"}
    for address in ("/rules", "/result", "/result/audit", "/result/alternatives", "/publish"):
        page = she.reads(address).replace("floormatch", "")
        assert not any(sign in page for sign in ("--", "`", "check-stability"))
        assert all(meaning in page for term, meaning in meanings.items() if term in page)
