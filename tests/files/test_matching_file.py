import json

import pytest

from tests.support import EXAMPLES, answer, command, market_in, matching_in, refusal, write

pytestmark = pytest.mark.usefixtures("folder")
MARKET = EXAMPLES / "small.yaml"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.yaml", "ada: city\nben: null\ncem: hills"),
        ("m.yaml", "cem: hills\nada: city"),
        ("m.yaml", "city: [ada]\ncoast:\nhills: [cem]"),
        ("m.json", '{"assignment": {"ada": "city", "ben": null, "cem": "hills"}}'),
        ("m.csv", "Spring\n\nHospital;Doctor\ncity; ada\n;ben\nhills;cem\n"),
        ("m.csv", "DOCTOR,Hospital \nAda,CITY\n BEN ,\nCem\u00a0,Hills\n"),
        ("m.yaml", "Ada: City\nCEM: ' hills'"),
        ("m.yaml", "City: [ADA]\nHills: [Cem]"),
    ],
)
def test_every_form_of_a_matching(name, text):
    assert matching_in(write(name, text), market_in(MARKET)) == [0, None, 2]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "m.yaml",
            "ada: city\nbenn: hills",
            "m.yaml:2: benn: there is no doctor 'benn'. Did you mean 'ben'?",
        ),
        ("m.yaml", "city: [ada]\nhills: [ada]", "m.yaml:2: hills: 'ada' is placed twice"),
        ("m.yaml", "ada: city\nada: hills", "m.yaml:2: the key 'ada' appears twice"),
        ("m.yaml", "ada: city\nhills: [ben]", "is no list"),
        ("m.yaml", "", "is no matching"),
        ("m.json", '{"feasible": false, "assignment": null}', "no assignment"),
        ("m.csv", "doctor,hospital\nada,city\nada,hills", "m.csv:3: 'ada' is placed twice"),
        ("m.csv", "doctor,hospital\nada,cty", "m.csv:2: there is no hospital 'cty'"),
        ("m.csv", "doctor,hospital\n,city", "m.csv:2: this row names nobody"),
        ("m.csv", "ada,city", "headers"),
    ],
)
def test_a_bad_matching_is_bad_input(name, text, expected):
    assert expected in refusal("check-stability", MARKET, write(name, text))


@pytest.mark.parametrize("name", ["r.json", "r.yaml", "r.xlsx"])
def test_a_result_of_another_market_file_or_seed_gets_a_warning(name):
    answer("solve", MARKET, "-o", name)
    assert command("check-stability", MARKET, name).stderr == ""
    edited = write("edited.yaml", MARKET.read_text() + "# a comment\n")
    assert "SHA-256" in command("check-stability", edited, name).stderr
    assert "seed" in command("check-stability", MARKET, name, "--seed", 9).stderr


def test_a_result_can_be_piped_in():
    piped = json.dumps(answer("solve", MARKET))
    assert answer("check-stability", MARKET, "-", stdin=piped)["verdict"] == "stable"


def test_names_that_differ_only_in_case_stay_apart():
    lists = {"Ada": ["h"], "ada": ["h"]}
    market = market_in(write("m.json", {"doctors": lists, "hospitals": {"h": {"capacity": 1}}}))
    assert matching_in(write("r.csv", "doctor,hospital\nada,H\n"), market) == [None, 0]
    assert "no doctor 'ADA'" in refusal("check-stability", "m.json", write("r.yaml", "ADA: h"))


TEACHERS = {
    "words": {"doctor": "teacher", "hospital": "school"},
    "doctors": {"ada": ["x"], "ben": ["x"]},
    "hospitals": {"x": {"capacity": 2}},
}


@pytest.mark.parametrize("header", ["Teacher,School", "teachers,schools", "doctor,hospital"])
@pytest.mark.parametrize("name", ["r.csv", "r.txt"])
def test_a_matching_headed_with_the_markets_words(header, name):
    market = market_in(write("m.json", TEACHERS))
    assert matching_in(write(name, f"{header}\nada,\nben,x\n"), market) == [None, 0]


@pytest.mark.parametrize("name", ["r.json", "r.yaml", "r.csv", "r.xlsx"])
def test_a_result_that_names_a_withdrawn_doctor_still_opens(name):
    answer("solve", write("m.json", TEACHERS), "-o", name)
    later = write("later.json", TEACHERS | {"withdrawn": ["ada"]})
    assert answer("check-stability", later, name)["verdict"] == "stable"
    assert matching_in(write("by.yaml", "x: [Ada, ben]"), market_in(later)) == [0]
