"""What people read of a market with several posts: tables, sheets, sentences and refusals."""

import pytest

import floormatch
from floormatch.errors import OutOfTimeError
from floormatch.files.results.reader import load_placements
from floormatch.files.source import read_source
from floormatch.files.tables.reader import read_table
from floormatch.study.procedure import Procedure
from tests.answers.test_posts_matchings import POSTS, TWO_EACH
from tests.support import EXAMPLES, answer, build, command, no_warning, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

SHORT_OF_SEATS = TWO_EACH | {
    "doctors": TWO_EACH["doctors"] | {"dia": ["a"]},
    "posts": TWO_EACH["posts"] | {"ada": 1},
}


def sheet(path, title):
    table = read_table(read_source(path, warn=no_warning), title)
    return [[*row.cells] for row in table.rows]


def test_the_old_keys_describe_the_best_post_and_ranks_count_posts():
    result = answer("solve", write("m.json", TWO_EACH))
    assert result["assignment"] == {"ada": "a", "ben": "a", "cem": "b", "eli": None}
    assert result["rank"] == {"ada": 1, "ben": 1, "cem": 1, "eli": None}
    assert result["post_ranks"] == {"ada": [1, 2], "ben": [1, 2], "cem": [1], "eli": []}
    assert result["unfilled"] == {"ben": 1, "cem": 1}
    assert (result["ranks"]["by_choice"], result["ranks"]["unassigned"]) == ({"1": 3, "2": 2}, 2)


def test_one_post_each_still_gives_posts_if_the_market_has_the_key():
    result = answer("solve", write("m.json", TWO_EACH | {"posts": 1}))
    assert result["posts"] == {"ada": ["a"], "ben": ["a"], "cem": ["b"], "eli": ["c"]}


def test_people_are_told_who_has_none_and_who_has_fewer():
    shown = command("solve", write("m.json", SHORT_OF_SEATS)).stdout
    assert "5 doctors with up to 7 posts" in shown
    assert "Unassigned: dia.\n" in shown  # eli was to have none
    assert "With fewer posts than they may have: cem (1 of 2).\n" in shown


def test_the_workbook_has_a_row_for_each_post_and_nobody_waits_for_her_own():
    answer("solve", write("m.json", SHORT_OF_SEATS), "-o", "r.xlsx")
    assert [row[:2] for row in sheet("r.xlsx", "roster")[1:6]] == [
        ["a", "ada"],
        ["a", "ben"],
        ["b", "ben"],
        ["b", "cem"],
        ["c", "ben"],
    ]
    assert [row[:3] for row in sheet("r.xlsx", "waiting lists")[1:]] == [["a", "1", "dia"]]


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_a_revised_result_records_every_published_post(ending):
    fewer = TWO_EACH | {"posts": TWO_EACH["posts"] | {"ada": 1}}
    kept = answer(
        "solve", write("m.json", fewer), "--keep", write("old.json", POSTS), "-o", f"r.{ending}"
    )
    assert (kept["posts"]["ada"], kept["moved"], kept["kept"]) == (["a"], ["ada"], 4)
    earlier = load_placements(f"r.{ending}", build(fewer), None, "known", no_warning).earlier
    assert {doctor: sorted(own) for doctor, own in earlier.posts.items()} == POSTS


def test_diff_counts_doctors_and_lists_posts():
    new = POSTS | {"ada": ["c"], "ben": ["a", "b", "c"]}
    files = write("m.json", TWO_EACH), write("old.json", POSTS), write("new.json", new)
    shown = command("diff", *files).stdout
    assert shown.startswith("2 doctors change place: 1 better off and 1 worse off.")
    changes = answer("diff", *files, exit_code=1)["changes"]
    assert [(one["doctor"], one["from"], one["to"]) for one in changes] == [
        ("ada", "a", "c"),
        ("ada", "b", None),
        ("ben", None, "b"),
    ]


@pytest.mark.parametrize(
    ("posts", "setting", "written", "count"),
    [
        (1, "posts.ben=2", 2, 2),
        (1, "posts.ben+=1", 2, 2),
        ({"ada": 1}, "posts.ben+=1", 2, 2),
        ({"ben": 3}, "posts.ben.ceiling=2", 2, 2),
        (1, "posts.ben.ceiling+=1", 2, 2),
        (1, "posts.ben=0", 0, 0),
    ],
)
def test_what_if_changes_one_doctors_posts(posts, setting, written, count):
    write("m.json", TWO_EACH | {"posts": posts})
    before = len(answer("solve", "m.json")["posts"]["ben"])
    (scenario,) = answer("what-if", "m.json", "--set", setting)["scenarios"]
    assert list(scenario["set"].values()) == [written]
    own = [one for one in scenario["changes"] if one["doctor"] == "ben"]
    assert before + sum(bool(one["to"]) - bool(one["from"]) for one in own) == count


def test_what_if_adds_and_removes_whole_groups():
    write("m.json", TWO_EACH | {"apart": [["cem", "eli"]]})
    edits = "--set", "apart+=[ada, ben]", "--set", "points=[2, 0.5]"
    (scenario,) = answer("what-if", "m.json", *edits)["scenarios"]
    assert scenario["set"] == {"apart": [["cem", "eli"], ["ada", "ben"]], "points": [2, 0.5]}
    (scenario,) = answer("what-if", "m.json", "--set", "apart-=[eli, cem]")["scenarios"]
    assert scenario["set"] == {"apart": None}
    assert "no such group" in refusal("what-if", "m.json", "--set", "apart-=[ada, cem]")


def test_a_search_for_lies_refuses_posts_and_teams_and_takes_the_rest():
    one_each = {key: value for key, value in TWO_EACH.items() if key != "posts"}
    assert "doesn't take `posts`" in refusal("find-manipulation", write("m.json", TWO_EACH))
    teams = write("m.json", one_each | {"together": [["ada", "ben"]]})
    assert "doesn't take teams (`together`)" in refusal("find-manipulation", teams)
    apart = write("m.json", one_each | {"apart": [["ada", "ben"]]})
    assert answer("find-manipulation", apart)["verdict"] == "none"


def test_a_mechanism_of_ones_own_refuses_posts():
    with pytest.raises(floormatch.InputError, match="gives each doctor one post"):
        floormatch.solve(floormatch.from_dict(TWO_EACH), lambda market: {})


def test_the_library_gives_posts_and_takes_them_back():
    market = floormatch.from_dict(TWO_EACH | {"apart": [["cem", "eli"]]})
    assert (market.posts["ben"], market.points["ada"]) == ((0, 3), (3, 1.5))
    assert (market.apart, market.ceilings) == ((("cem", "eli"),), ())
    solution = floormatch.solve(market)
    assert solution.posts == POSTS
    assert repr(solution) == "<Solution: two-stage, feasible, 5 of 7 posts filled>"
    frame = solution.to_frame()
    assert list(frame["doctor"]) == ["ada", "ada", "ben", "ben", "cem", "eli"]
    assert not floormatch.diff(market, solution, frame)
    assert floormatch.solve(market, keep=solution.posts).kept == 5


def offered(times, activities):
    """A market in which each activity is offered at each time, with both kinds of region."""
    regions = {time: [f"{one} {time}" for one in activities] for time in times}
    regions |= {one: [f"{one} {time}" for time in times] for one in activities}
    return {
        "doctors": {"ada": list(activities)},
        "hospitals": {h: {"capacity": 1} for time in times for h in regions[time]},
        "regions": {name: {"hospitals": own, "per_doctor": 1} for name, own in regions.items()},
        "posts": 2,
        "mechanism": "min-rank",
    }


@pytest.mark.parametrize(
    ("times", "activities"),
    [(["mon", "tue", "wed"], ["kiln", "loom"]), (["I", "II"], ["kiln", "loom", "canoe"])],
)
def test_the_timetable_has_a_column_for_each_time_and_none_for_an_activity(times, activities):
    posts = answer("solve", write("m.json", offered(times, activities)), "-o", "r.xlsx")["posts"]
    header, (_, *cells) = sheet("r.xlsx", "timetable")
    assert header == ["doctor", *times]
    assert {(h.split()[1], h) for h in posts["ada"]} == {
        (time, cell) for time, cell in zip(times, cells, strict=False) if cell
    }


def test_what_if_makes_a_team():
    edit = "--set", "together+=[cem, fay]"
    camp = EXAMPLES / "camp.yaml"
    before = answer("solve", camp)["posts"]
    (scenario,) = answer("what-if", camp, *edit)["scenarios"]
    after = {doctor: set(own) for doctor, own in before.items()}
    for one in scenario["changes"]:
        after[one["doctor"]] = after[one["doctor"]] - {one["from"]} | {one["to"]} - {None}
    assert set(before["cem"]) != set(before["fay"])
    assert after["cem"] == after["fay"]


def test_a_conflict_names_a_load():
    market = TWO_EACH | {"posts": {"cem": {"floor": 2, "ceiling": 2}}, "mechanism": "min-rank"}
    shown = command("solve", write("m.json", market)).stdout
    assert "- cem must have at least 2 posts.\n" in shown
    assert "Lower the floor on the `posts` of cem from 2 to 1." in shown


def test_a_mend_that_was_proved_is_given_though_its_run_is_cut_short(monkeypatch):
    def out_of_time(*_):
        raise OutOfTimeError

    market = TWO_EACH | {"posts": {"cem": {"floor": 2, "ceiling": 2}}}
    monkeypatch.setattr(Procedure, "run", out_of_time)
    conflict = answer("validate", write("m.json", market), exit_code=1)["conflict"]
    assert conflict["mends_left_out"] == "time"
    assert conflict["mends"][0]["set"] == {"posts.cem": {"floor": 1, "ceiling": 2}}
    assert conflict["mends"][0]["ranks"] is None


def test_a_floor_is_short_of_doctors_though_they_have_posts_enough():
    hospitals = TWO_EACH["hospitals"] | {"a": {"capacity": 9, "floor": 4}}
    shown = command("validate", write("m.json", TWO_EACH | {"hospitals": hospitals})).stdout
    assert "The floor of a is 2 posts short: there are too few doctors, given their" in shown


def test_the_warning_on_a_stored_result_says_that_the_default_refuses_the_market():
    teams = write("m.json", TWO_EACH | {"together": [["ada", "cem"]]})
    warning = command("solve", teams, "--mechanism", "min-rank", "-o", "r.json").stderr
    assert "will run two-stage on m.json, and it doesn't take that market" in warning
