import hashlib
import json
import os
import unicodedata

import jsonschema
import pytest
import yaml

import floormatch
from floormatch import InputError, InputWarning
from floormatch.files import limits
from floormatch.files.markets.reader import load_market
from floormatch.library.warning import warn
from floormatch.messages import as_flag
from tests.support import EXAMPLES, answer, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

PLAIN = (
    "doctors:\n  ada: [city, hills]\nhospitals:\n  city: {capacity: 1}\n  hills: {capacity: 1}\n"
)


def load(text, name="m.yaml", **options):
    return load_market(write(name, text), **options, warn=warn)


def fault(text, name="m.yaml", **options):
    with pytest.raises(InputError) as caught:
        load(text, name, **options)
    return caught.value.spelt(as_flag)


def test_names_are_text_exactly_as_typed():
    names = ["no", "007", "7", "1e3", "12:30", "2027-01-05", "null", "1.0"]
    lists = "".join(f"  {name}: [{', '.join(names)}]\n" for name in names)
    market = load(
        f"doctors:\n{lists}hospitals:\n" + "".join(f"  {n}: {{capacity: 1}}\n" for n in names)
    )
    assert market.doctors == market.hospitals == tuple(names)
    assert market.preferences[0] == tuple(range(len(names)))


def test_a_json_number_is_a_name():
    text = (
        '{"doctors": {"1": [7, "007"]}, '
        '"hospitals": {"007": {"capacity": 1}, "7": {"capacity": 0}}}'
    )
    assert load(text, "m.json").preferences == ((1, 0),)


def test_names_compare_in_nfc():
    apart = unicodedata.normalize("NFD", "é")
    assert load(f"doctors: {{d: [{apart}]}}\nhospitals: {{é: {{capacity: 1}}}}").preferences == (
        (0,),
    )
    assert "twice" in fault(f"doctors: {{é: [], {apart}: []}}\nhospitals: {{}}")


def test_anchors_aliases_and_merges():
    market = load(
        "doctors: {a: &all [x, y], b: *all}\n"
        "hospitals:\n  x: &usual {capacity: 2, floor: 1}\n  y: {floor: 0, <<: *usual}\n"
    )
    assert market.preferences == ((0, 1), (0, 1))
    assert (market.capacities, market.constraints.own_floors) == ((2, 2), [1, 0])


def test_merged_doctors_come_first_in_the_default_priority():
    market = load(
        "doctors: {<<: [{a: [x]}, {b: [x], a: []}], c: [x]}\nhospitals: {x: {capacity: 1}}"
    )
    assert (market.doctors, market.preferences[0]) == (("a", "b", "c"), (0,))


def ticket(*parts):
    return hashlib.sha256("\n".join(map(str, parts)).encode()).hexdigest()


@pytest.mark.parametrize(("flag", "seed"), [(None, 5), (-3, -3), (0, 0)])
def test_lotteries_and_ties_follow_the_published_tickets(flag, seed):
    doctors, hospitals = list("abcdeé"), list("uvwxyz")
    data = {
        "doctors": {d: [hospitals] for d in doctors},
        "hospitals": {h: {"capacity": 1, "ranking": [doctors]} for h in hospitals},
        "priority": "lottery",
        "seed": 5,
    }
    market = load(data, "m.json", seed=flag)
    assert [doctors[d] for d in market.priority] == sorted(doctors, key=lambda d: ticket(seed, d))
    assert [hospitals[h] for h in market.preferences[5]] == sorted(
        hospitals, key=lambda h: ticket(seed, "é", h)
    )
    assert market.rankings[0] == market.priority
    assert {market.choice(0, h) for h in range(6)} == {1}


def test_a_partial_list_needs_unlisted():
    partial = PLAIN.replace("[city, hills]", "[hills]").replace(
        "hills: {capacity: 1}", "hills: {capacity: 0}"
    )
    message = fault(partial)
    assert message.startswith("m.yaml:2:")
    assert "unlisted: last" in message
    assert "unlisted: unacceptable" in message
    assert "m.yaml:2:" in fault(partial + "unlisted: {hospitals: last}")
    write("m.yaml", partial + "unlisted: last")
    assert answer("solve", "m.yaml")["assignment"] == {"ada": "city"}
    for flag in ("unacceptable", "doctors=unacceptable,hospitals=last"):
        assert answer("solve", "m.yaml", "--unlisted", flag)["assignment"] == {"ada": None}


def test_all_faults_come_at_once_each_with_its_line():
    message = fault(
        "doctors:\n"
        "  ada: [citty, hills]\n"
        "  ben:\n    - city\n    - city\n"
        "  ada: [city, hills]\n"
        "hospitals:\n"
        "  city: {capasity: 1}\n"
        "  hills: {capacity: -1}\n"
        "priority: [ada]\n"
    )
    assert message.splitlines() == [
        "m.yaml:2: doctors.ada: there is no hospital 'citty'. Did you mean 'city'?",
        "m.yaml:5: doctors.ben: 'city' is listed twice. Remove one.",
        "m.yaml:6: the key 'ada' appears twice. Join the two, or remove or rename one.",
        "m.yaml:8: hospitals.city: `capacity` is missing. Add it.",
        "m.yaml:8: hospitals.city.capasity: this key is unknown. Did you mean 'capacity'?",
        "m.yaml:9: hospitals.hills.capacity: -1 is out of range. "
        "Give a number from 0 to 1,000,000,000.",
        "m.yaml:10: priority: it leaves out 'ben'. Add that name to this list where it ranks; "
        "the end is the lowest priority.",
    ]


def test_json_faults_have_lines_too():
    text = (
        '{"doctors": {"\\ud83d\\ude00": ["x"],\n\t"b": ["y"],\n"b": ["x"]},\n'
        '"hospitals": {"x": {"capacity": true}}}'
    )
    lines = fault(text.replace('"b": ["x"]', '"b": ["z"]'), "m.json").splitlines()
    assert [line.split(":")[1] for line in lines] == ["2", "3", "4"]


def test_no_more_than_a_screenful_of_faults():
    lists = "".join(f"  d{i}: [nowhere]\n" for i in range(500))
    assert len(fault(f"doctors:\n{lists}hospitals: {{}}").splitlines()) == 21


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[a, b]", "no market"),
        ("doctors:\n\tada: []", "tabs"),
        (PLAIN + "format: 2", "Upgrade"),
        (PLAIN + "---\nx: 1", "second document"),
        (PLAIN + "name: !!python/name:os.system", "tag"),
        (PLAIN + "name: *missing", "anchor"),
        (PLAIN + "regions: &r {a: *r}", "anchor"),
        (PLAIN + "any_of: []", "at least one"),
        (PLAIN + "seed: 1.5", "whole number"),
        (PLAIN + "name: \x1b", "control character"),
        (PLAIN + "regions: {r: {hospitals: [city, city], floor: 1}}", "twice"),
        (PLAIN.replace("[city, hills]", "[[city, [hills]]]"), "name belongs"),
        (PLAIN.replace("ada", '""'), "empty"),
        (PLAIN.replace("capacity: 1", "capacity: 1.000"), "whole number"),
        ("doctors: " + "[" * 100_000, "16 deep"),
    ],
    ids=lambda value: value[-24:],
)
def test_bad_input_names_its_cause(text, cause):
    message = fault(text)
    assert message.startswith("m.yaml:")
    assert cause in message


def test_an_alias_bomb_is_refused_unexpanded():
    levels = "".join(f"l{i}: &l{i} [{', '.join([f'*l{i - 1}'] * 20)}]\n" for i in range(1, 12))
    assert "200,000,000 entries" in fault("l0: &l0 [x]\n" + levels)


def test_a_file_over_the_limit_is_refused_unread():
    os.truncate(write("huge.yaml", ""), limits.FILE_BYTES + 1)
    assert "2 GB" in refusal("solve", "huge.yaml")


@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_unicode_however_it_is_saved(codec, newline):
    text = PLAIN.replace("ada", "Şule 李 😀").replace("\n", newline)
    assert load(text.encode(codec)).doctors == ("Şule 李 😀",)


def test_a_code_page_is_read_only_where_there_is_no_doubt():
    with pytest.warns(InputWarning, match="cp1252"):
        assert load(PLAIN.replace("ada", "José Müller").encode("cp1252")).doctors == (
            "José Müller",
        )


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        ("Ayşe", "cp1254"),
        ("Dvořák", "cp1250"),
        ("Muñoz", "cp1252"),
        ("Иван", "cp1251"),
        ("田中", "cp932"),
        ("José", "mac_roman"),
    ],
)
def test_a_doubtful_code_page_is_asked_for(name, codec):
    data = PLAIN.replace("ada", name).encode(codec)
    assert fault(data).startswith("m.yaml:2:")
    assert "--encoding" in fault(data)
    assert load(data, encoding=codec).doctors == (name,)


def test_the_json_schema_takes_the_examples_and_refuses_a_wrong_key():
    validator = jsonschema.Draft202012Validator(answer("schema"))
    for path in EXAMPLES.glob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    assert not validator.is_valid(yaml.safe_load(PLAIN.replace("capacity", "size")))


def test_standard_input_takes_yaml_and_json():
    for text in (PLAIN, json.dumps(yaml.safe_load(PLAIN))):
        assert answer("solve", "-", stdin=text)["assignment"] == {"ada": "city"}


PARTIAL = {"doctors": {"ada": ["x"]}, "hospitals": {"x": {"capacity": 1}, "y": {"capacity": 1}}}


def what_if(edits):
    return floormatch.what_if(floormatch.from_dict(PARTIAL, unlisted="last"), edits)


@pytest.mark.parametrize(
    ("ask", "expected"),
    [
        (lambda: floormatch.from_dict(PARTIAL), "say what that means with `unlisted`, or in"),
        (lambda: floormatch.from_dict(PARTIAL, unlisted="first"), "`unlisted` is 'first'."),
        (lambda: what_if({"hospitals.z.floor": 1}), "`set` 'hosp"),
        (lambda: what_if({"seed": "x"}), " with `set`: seed: 'x' is"),
    ],
)
def test_the_library_names_its_arguments_and_no_flag(ask, expected):
    with pytest.raises(InputError) as raised:
        ask()
    assert expected in str(raised.value)
    assert "--" not in str(raised.value)
