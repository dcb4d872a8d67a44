"""What is absurd on its face is doubted, by name, and a clean market gets no doubt."""

from itertools import permutations

import pytest

from floormatch.importing.dialogue.entries import names_in
from floormatch.study.doubts.doubt import Origins
from floormatch.study.doubts.judge import doubts_about
from tests.benchmarks.markets import RECIPES, standard
from tests.support import EXAMPLES, SHARED, answer, build, command, market_in, write


def document(*lists, **keys):
    """A market with a doctor for each list, and one seat at each hospital that a list names."""
    names = dict.fromkeys(name for own in lists for name in own)
    return {
        "unlisted": "unacceptable",
        "doctors": {f"d{number}": own for number, own in enumerate(lists)},
        **keys,
        "hospitals": {name: {"capacity": 1} for name in names} | keys.get("hospitals", {}),
    }


def doubted(data, inferred=False, **origins):
    market = build(data)
    origins = Origins({"hospital": market.hospitals} if inferred else {}, **origins)
    return [(doubt.kind, *doubt.names) for doubt in doubts_about(market, origins)]


@pytest.mark.parametrize(
    "path",
    sorted([*EXAMPLES.glob("*.yaml"), *SHARED.glob("cases/*.yaml"), *SHARED.glob("data/*/*.yaml")]),
    ids=lambda path: path.name,
)
def test_a_clean_file_gets_no_doubt(path):
    assert doubts_about(market_in(path)) == []


@pytest.mark.parametrize("name", ["class", "cohort"])
def test_a_benchmark_market_gets_no_doubt_even_if_inferred(name):
    assert doubted(standard(RECIPES[name]), inferred=True) == []


@pytest.mark.parametrize("pattern", ["h{}", "Hospital {}", "Ward {}-b"])
def test_numbered_names_are_no_twins(pattern):
    assert doubted(document(*([pattern.format(number)] for number in range(1, 2001)))) == []


@pytest.mark.parametrize(
    ("lists", "expected"),
    [
        ([["Kiln"], ["Kiln"], ["Klin"]], [("near twins", "Klin", "Kiln")]),
        ([["Hall", "Mall"]], []),
        ([["St Mary", "St. Mary"], ["St Mary"]], [("near twins", "St. Mary", "St Mary")]),
        ([["Ward VII"], ["Ward VIII"]], []),
        ([["Kiln"], ["Kiln (easy)"]], [("longer name", "Kiln (easy)", "Kiln")]),
        ([["Kiln", "Kiln (easy)"]], []),
        ([["Yoga"], ["Yoga (2)"]], []),
        ([["Art"], ["Art History"]], []),
        ([["Kiln", "Loom"], ["Loom, Kiln"]], [("several in one", "Loom, Kiln")]),
        ([["Maths", "Art", "Maths and Art"]], []),
    ],
)
def test_names_of_hospitals(lists, expected):
    assert doubted(document(*lists)) == expected


def test_an_inferred_name_is_searched_all_through():
    data = document(["Fri"], ["anytime Fri"])
    assert doubted(data, inferred=True) == [("longer name", "anytime Fri", "Fri")]
    assert doubted(data, inferred=True, confirmed={"anytime Fri"}) == []


def test_a_doctors_own_name_is_doubted_but_a_shared_code_is_not():
    data = document(["Ivo", "1"], doctors={"ivo": ["Ivo"], "1": ["1"]})
    assert doubted(data) == [("doctor's name", "Ivo")]


def test_twins_among_regions_and_types():
    regions = {"Capital": ["A", "B"], "Captial": ["C"]}
    data = document(
        ["A"],
        ["B"],
        ["C"],
        regions={name: {"hospitals": own, "ceiling": 1} for name, own in regions.items()},
        types={"Senoir": ["d0"], "Senior": ["d1", "d2"], "Junior": ["d0"]},
    )
    assert doubted(data) == [
        ("near twins", "Captial", "Capital"),
        ("near twins", "Senoir", "Senior"),
    ]


def test_a_rare_name_is_doubted_only_if_it_was_inferred_from_lists():
    data = document(*[["Mon", "P11"]] * 12, ["whenever", "P12"], ["later"], ["later"])
    assert doubted(data, inferred=True) == [("seldom named", "whenever", "later")]
    assert doubted(data, inferred=True, from_headers=True) == doubted(data) == []


def test_lists_of_free_text_are_doubted_together():
    names = [f"{first} {second}" for first in ("red", "blue", "green") for second in "XYZ"]
    assert doubted(document(*([name] for name in names)), inferred=True) == [
        ("seldom named", *names)
    ]


def test_an_inferred_hospital_that_nobody_names():
    data = document(["Kiln"], hospitals={"Cohort": {"capacity": 1}})
    assert (doubted(data, inferred=True), doubted(data)) == ([("never named", "Cohort")], [])


@pytest.mark.parametrize(
    ("capacity", "expected"),
    [(0, [("no seats", "Kiln")]), (30, []), (2027, [("many seats", "Kiln")]), (999, [])],
)
def test_seats(capacity, expected):
    hospitals = {"Kiln": {"capacity": capacity}, "Shut": {"capacity": 0}}
    assert doubted(document(["Kiln", "Loom"], hospitals=hospitals)) == expected


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(("floor", "exit_code"), [(0, 0), (1, 1)])
def test_validate_gives_the_doubts_whatever_its_verdict(floor, exit_code):
    spare = {"Mill": {"capacity": 1, "floor": floor}}
    write("market.json", document(["Kiln"], ["Kiln"], ["Klin"], hospitals=spare))
    (doubt,) = answer("validate", "market.json", exit_code=exit_code)["doubts"]
    assert (doubt["about"], doubt["names"]) == ("hospital", ["Klin", "Kiln"])
    assert doubt["cause"].startswith("'Klin' (in 1 list) and 'Kiln' (in 2 lists) are nearly")
    warning = command("validate", "market.json").stderr
    assert warning == f"Warning: {doubt['cause']} {doubt['mend']}\n"


@pytest.mark.usefixtures("folder")
def test_many_doubts_of_a_kind_are_cut_short_only_on_the_screen():
    lists = [[f"{word} {number}"] for number in range(20) for word in ("Kiln", "Klin")]
    write("market.json", document(*lists))
    assert len(answer("validate", "market.json")["doubts"]) == 20
    *shown, last = command("validate", "market.json").stderr.splitlines()
    assert (len(shown), "12 more" in last) == (8, True)


ORDERS = [list(order) for order in permutations(["Kiln", "Loom", "Mill"], 2)]


@pytest.mark.parametrize(
    ("lists", "expected"),
    [
        ([[*order, "Nix"] for order in ORDERS], [("always last", "Nix")]),
        ([[*order, "Nix"] for order in ORDERS] + [["Nix", "Kiln"]], []),
        ([["Kiln", "Nix"], ["Loom", "Kiln"]] * 20, []),
        ([[[*order, "Nix"]] for order in ORDERS], []),
        ([[a, "Wood", "Clay", b] for a, b in ORDERS], [("always together", "Wood", "Clay")]),
        ([[a, "Wood", "Clay", b] for a, b in ORDERS] + [["Clay", "Kiln"]], []),
    ],
)
def test_places_in_the_lists_that_are_too_regular(lists, expected):
    data = document({name: None for own in lists for name in names_in(own)}) | {
        "doctors": {f"d{n}": own for n, own in enumerate(lists)}
    }
    assert doubted(data, inferred=True) == expected
    assert doubted(data) == []


@pytest.mark.parametrize(
    ("addresses", "expected"),
    [
        (["a@x", "b@x", "c@x", "d@x", "A@x"], [("one person twice", "d0", "d4")]),
        (["a@x", "b@x", "c@x", "none", "none"], []),
        (["a@x", "a@x", "a@x", "b@x", "b@x"], []),
    ],
)
def test_doctors_with_one_address(addresses, expected):
    details = {f"d{number}": {"email": own} for number, own in enumerate(addresses)}
    assert doubted(document(*[["Kiln"]] * 5, details=details)) == expected
