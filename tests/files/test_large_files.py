"""The quick way through a file, and what aliases cost."""

from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch import InputError
from floormatch.files import limits
from floormatch.files.documents.document import read_document
from floormatch.files.documents.dump import as_yaml
from floormatch.files.documents.yaml_events import Builder
from floormatch.files.documents.yaml_lines import read_quickly
from floormatch.files.markets.reader import market_of
from floormatch.files.markets.writer import market_data
from floormatch.files.source import Source
from tests.support import build, refusal

NAMES = ["a", "b", "c", "d", "e", "f", "007", "null", "Şule 李", "o'b", "a.b@c", '"x y"', '"null"']
ODD_NAMES = [
    *("", " ", "a ", " a", "a  b", "~", "<<", '"<<"', "-", "- a", "a #b", "a#b", "a:b", "a: b"),
    *("*x", "&x a", "!t a", "? a", "'a'", '"a, b"', '"a]"', '"a: b"', '"\\n"', '"', '""', '"a"b"'),
    *("a\tb", "a\x85b", "a\u2028b", "a\rb", "\x01", '"\x01"', "a\xa0", "[", "}", "n" * 1100),
]
ODD_LINES = [
    *("", "# a: [b]", "\t", "---", "...", "k: |", "k: >-", 'k: "a', 'z"', "k: 'a", "z'", "k: a"),
    *("k: {", "k: [", "}", "]", ",", "- a", "-", "- k: [a]", "? k", "?", ": a", "more", "k: *x"),
    *("x: &x", "x: &x [a]", "<<: *x", "<<:", "<<: {a: [z]}", "k: !t", "%YAML 1.1"),
]


def random_text(rng):
    oddness = rng.choice([0, 0.01, 0.1])

    def odd(usual, others, times=1):
        return rng.choice(others) if rng.random() < oddness * times else usual

    def name():
        return odd(rng.choice(NAMES), ODD_NAMES)

    def value(depth):
        items = [
            value(depth + 1) if depth < 3 and rng.random() < 0.2 else name()
            for _ in range(rng.randint(0, 3))
        ]
        comma, colon = odd(", ", [",", " , ", ",  "]), odd(": ", [":", " : ", ":  "])
        if rng.random() < 0.6:
            return f"[{comma.join(items)}{odd(']', [', ]', '}', ''])}"
        return f"{{{comma.join(name() + colon + item for item in items)}{odd('}', [']', ''])}"

    lines, indent = [], ""
    for number in range(rng.randint(1, 7)):
        indent = odd(indent, ["", " ", "  ", "    ", "\t"])
        if rng.random() < 0.3:
            lines.append(indent + rng.choice([f"k{number}:", rng.choice(ODD_LINES)]))
            indent = rng.choice([indent + "  "] * 3 + [indent, ""])
        else:
            lines.append(
                f"{indent}{name()}: {value(1)}{odd('', [' ', ' # c', '#', ',', ': a'], 2)}"
            )
    return rng.choice(["\n", "\n", "\r\n"]).join(lines) + rng.choice(["", "\n"])


@settings(max_examples=settings().max_examples // 4)
@given(st.integers(0, 2**32), st.sampled_from([{}, {"NESTING": 3}, {"ENTRIES": 9}]))
def test_the_quick_way_gives_what_the_general_one_does(seed, lowered):
    rng, taken = Random(seed), 0
    with patch.dict(vars(limits), lowered):
        for text in (random_text(rng) for _ in range(200)):
            if read := read_quickly(text):
                general = Builder()
                assert (repr(read[0]), []) == (repr(general.build(text)), general.faults), text
                taken += 1
    assert taken


def test_the_quick_way_takes_what_floormatch_writes_and_shares_its_names():
    data = {
        "doctors": {"007": [["St Mary", "b"], "c"], "Şule": ["St Mary"]},
        "hospitals": {"b": {"capacity": "1", "types": {"x": {"floor": "1"}}, "ranking": []}},
    }
    with patch.object(Builder, "_add", autospec=True, side_effect=Builder._add) as added:
        (read,) = read_quickly("# a comment\n" + as_yaml(data))
    assert read == data
    assert "St Mary" not in [call.args[1] for call in added.call_args_list]
    assert read["doctors"]["007"][0][0] is read["doctors"]["Şule"][0]


def load(text):
    return market_of(read_document(Source("m.yaml", text.encode(), warn=pytest.fail)))


def test_a_merge_of_very_many_mappings():
    merged = ", ".join(f"{{d{i}: [x], first: [{'x' if i else 'y'}]}}" for i in range(20_000))
    hospitals = "hospitals: {x: {capacity: 1}, y: {capacity: 1}}"
    market = load(f"unlisted: last\ndoctors:\n  d5: [y]\n  <<: [{merged}]\n{hospitals}")
    assert market.doctors == ("d0", "first", *(f"d{i}" for i in range(1, 20_000)))
    assert [d for d, listed in enumerate(market.preferences) if listed == (1,)] == [1, 6]


SIZE = 40
DOCTORS, HOSPITALS = ([f"{kind}{i}" for i in range(SIZE)] for kind in "dh")


def aliased(listed, ranking, **more):
    """A market in which the same objects are used again and again, as with aliases."""
    return {
        "doctors": dict.fromkeys(DOCTORS, listed),
        "hospitals": {h: {"capacity": 1, "ranking": ranking()} for h in HOSPITALS},
        "unlisted": "last",
        "priority": "lottery",
        **more,
    }


TIED = [DOCTORS[:5], *DOCTORS[5:]]
REGIONS = {h: {"hospitals": [h], "ranking": TIED} for h in HOSPITALS}


@pytest.mark.parametrize(
    "data",
    [
        aliased(HOSPITALS, lambda: DOCTORS),
        aliased(HOSPITALS, lambda: DOCTORS, withdrawn=["d3"]),
        aliased([HOSPITALS], lambda: TIED, forbidden=dict.fromkeys(DOCTORS, HOSPITALS[1:])),
        aliased(HOSPITALS, lambda: [DOCTORS]),
        aliased(HOSPITALS, lambda: None, regions=REGIONS),
    ],
    ids=["strict", "withdrawn", "ties", "an aliased tie", "regions"],
)
def test_what_aliases_share_is_held_once(data):
    market = build(data)
    for many in (market.rankings, market.listed_rank, market.suitors):
        assert len(set(map(id, many))) == 1
    for many in (market.hospital_tiers, market.doctor_tiers, market.forbidden):
        assert len(set(map(id, many.values()))) <= 1
    written_out = load(as_yaml(data))
    assert market_data(market) == market_data(written_out)
    assert (market.preferences, market.rankings) == (written_out.preferences, written_out.rankings)
    assert market.suitors[0] == list(range(SIZE))


def test_each_doctor_draws_a_shared_tie_afresh():
    assert len(set(build(aliased([HOSPITALS], lambda: None)).preferences)) == SIZE


def test_a_fault_in_a_shared_list_is_told_for_each_owner():
    with pytest.raises(InputError, match=r"(?s)doctors\.d0: there is no.*doctors\.d1: there is no"):
        build(aliased([*HOSPITALS, "nowhere"], lambda: None))


def test_what_cannot_be_shared_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "TIED_ENTRIES", 100)
    assert build(aliased(HOSPITALS, lambda: TIED)).hospital_tiers
    with pytest.raises(InputError, match=r"doctors\.d2: by here, the lists with ties hold more"):
        build(aliased([HOSPITALS], lambda: None))

    monkeypatch.setattr("floormatch.market.lists.MOST_PAIRS", SIZE**2 - 1)
    text = as_yaml(aliased(HOSPITALS, lambda: None, unlisted="unacceptable"))
    assert "more than 1,599 pairs" in refusal("solve", "-", stdin=text)


def test_merges_cannot_copy_without_end(monkeypatch):
    monkeypatch.setattr(limits, "REPEATED_KEYS", 5)
    with pytest.raises(InputError, match=r"m\.yaml:6: aliases repeat more than 5 keys"):
        load("a: &a\n  x: [1]\n  y: [2]\nb: {<<: *a}\nc: {<<: *a}\nd: {<<: *a}\n")
