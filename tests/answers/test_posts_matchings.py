"""Matching files that give a doctor several hospitals, and `validate --matching`."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.markets import varied_documents, with_posts
from tests.support import answer, command, refusal, write
from tests.twins.posts import PostsModel

pytestmark = pytest.mark.usefixtures("folder")

TWO_EACH = {
    "doctors": {"ada": ["a", "b", "c"], "ben": ["a", "c", "b"], "cem": ["b"], "eli": ["c"]},
    "hospitals": {"a": {"capacity": 2}, "b": {"capacity": 2}, "c": {"capacity": 2, "floor": 1}},
    "posts": {"ada": 2, "ben": 3, "cem": 2, "eli": 0},
    "points": [3, 1.5],
    "unlisted": "unacceptable",
}
POSTS = {"ada": ["a", "b"], "ben": ["a", "c"], "cem": ["b"], "eli": []}


@given(varied_documents(with_posts, most_doctors=4, most_hospitals=3), st.randoms())
def test_validate_agrees_with_the_twin_on_any_matching(document, rng):
    model = PostsModel(document)
    write("m.json", document)
    start = rng.choice(model.feasible or model.matchings or [dict.fromkeys(model.doctors, ())])
    held = {d: list(own) for d, own in start.items()}
    if rng.random() < 0.5:
        held[rng.choice(model.doctors)] = rng.choices(model.hospitals, k=rng.randint(0, 3))
    as_twin = {d: tuple(sorted(own, key=model.hospitals.index)) for d, own in held.items()}
    meets = as_twin in model.feasible
    found = answer("validate", "m.json", "--matching", write("r.json", held), exit_code=1 - meets)
    assert (found["feasible"], bool(found["breaches"])) == (meets, not meets)


def test_each_breach_of_a_doctors_own_rules_has_its_sentence():
    market = TWO_EACH | {
        "posts": {"ada": 2, "ben": 2, "cem": {"floor": 2, "ceiling": 2}},
        "regions": {"morning": {"hospitals": ["a", "b"], "per_doctor": 1}},
        "together": [["ada", "ben"]],
        "apart": [["ben", "eli"]],
    }
    held = {"ada": ["a", "b"], "ben": ["c"], "cem": "b", "eli": ["c", "c"]}
    result = command("validate", write("m.json", market), "--matching", write("r.json", held))
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "This matching has 7 breaches.",
        "c has 3 doctors, above its capacity of 2.",
        "cem has 1 post, and must have at least 2.",
        "eli has 2 posts, and may have at most 1.",
        "eli is at c twice.",
        "ada has a and b, and may have at most 1 post in morning.",
        "ada and ben are to be together, and don't share a, b and c.",
        "ben and eli are to be apart, and share c.",
        "Points in all: 15.",
    ]


def test_validate_judges_two_rows_in_a_market_without_posts():
    market = {key: value for key, value in TWO_EACH.items() if key != "posts"}
    files = write("m.json", market), "--matching", write("r.csv", "doctor,hospital\nada,a\nada,c\n")
    assert answer("validate", *files, exit_code=1)["breaches"] == [
        {"breach": "posts", "doctor": "ada", "floor": 0, "ceiling": 1, "count": 2}
    ]
    assert "'ada' is placed twice" in refusal("check-stability", "m.json", files[-1])


@pytest.mark.parametrize("ending", ["json", "yaml", "csv", "xlsx"])
def test_a_stored_result_is_read_whole(ending):
    write("m.json", TWO_EACH)
    assert answer("solve", "m.json", "-o", f"r.{ending}")["posts"] == POSTS
    assert answer("diff", "m.json", f"r.{ending}", write("p.json", POSTS))["changes"] == []
    assert answer("validate", "m.json", "--matching", f"r.{ending}")["total_points"] == 12


@pytest.mark.parametrize(
    "form",
    [
        {"posts": POSTS},
        {"a": ["ada", "ben"], "b": ["ada", "cem"], "c": ["ben"]},
        {"assignment": None, "best_found": {"assignment": {"ada": "a"}, "posts": POSTS}},
    ],
)
def test_every_form_of_mapping_gives_the_same_posts(form):
    files = write("m.json", TWO_EACH), write("old.json", POSTS), write("new.json", form)
    assert answer("diff", *files)["changes"] == []


def test_an_edit_of_assignment_alone_is_not_passed_over_in_silence():
    edited = write("r.json", {"assignment": {"ada": "c"}, "posts": POSTS})
    result = command("validate", write("m.json", TWO_EACH), "--matching", edited)
    assert "`assignment` and `posts` differ on 'ada'" in result.stderr


def test_lists_whose_names_fit_both_sides_are_not_guessed_at():
    market = {
        "doctors": {"1": ["1", "2"], "2": ["2", "1"]},
        "hospitals": {"1": {"capacity": 2}, "2": {"capacity": 2}},
        "posts": 2,
    }
    files = write("m.json", market), "--matching", write("r.json", {"1": ["1", "2"]})
    assert "under `posts:`" in refusal("validate", *files)


@pytest.mark.parametrize(
    ("own", "fault"), [(["a", "a"], "is at 'a' twice"), (["a", "b", "c"], "has more than 2 posts")]
)
def test_a_check_refuses_what_is_no_matching_of_posts(own, fault):
    files = write("m.json", TWO_EACH), "--matching", write("r.json", {"ada": own})
    assert fault in refusal("check-stability", "m.json", files[-1])


@pytest.mark.parametrize(
    "text",
    [
        "ada: [[a, b]]",
        "ada: [a, {b: 1}]",
        "ada: [a, nowhere]",
        "zoe: [a, b]\nada: [a]",
        "posts: {ada: {a: 1}}",
        "posts: [a]",
        "{assignment: null, best_found: {}}",
        "{assignment: null, best_found: [1]}",
    ],
)
def test_a_faulty_list_is_refused_with_its_file(text):
    files = write("m.json", TWO_EACH), "--matching", write("r.yaml", text)
    assert refusal("validate", *files).startswith("r.yaml")
