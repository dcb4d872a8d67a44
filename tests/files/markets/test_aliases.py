"""What aliases and merges cost, and what they share."""

import pytest

from floormatch import InputError
from floormatch.files import limits
from floormatch.files.documents.dump import as_yaml
from floormatch.files.documents.reader import read_document
from floormatch.files.markets.reader import market_of
from floormatch.files.markets.writer import market_data
from floormatch.files.source import Source
from tests.support import build, refusal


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
    for many in (market.lists.rankings.tiers, market.doctor_tiers, market.lists.bars.forbidden):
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
    assert build(aliased(HOSPITALS, lambda: TIED)).lists.rankings.tiers
    with pytest.raises(InputError, match=r"doctors\.d2: by here, the lists with ties hold more"):
        build(aliased([HOSPITALS], lambda: None))

    monkeypatch.setattr("floormatch.market.lists.MOST_PAIRS", SIZE**2 - 1)
    text = as_yaml(aliased(HOSPITALS, lambda: None, unlisted="unacceptable"))
    assert "more than 1,599 pairs" in refusal("solve", "-", "--place", "most", stdin=text)


def test_merges_cannot_copy_without_end(monkeypatch):
    monkeypatch.setattr(limits, "REPEATED_KEYS", 5)
    with pytest.raises(InputError, match=r"m\.yaml:6: aliases repeat more than 5 keys"):
        load("a: &a\n  x: [1]\n  y: [2]\nb: {<<: *a}\nc: {<<: *a}\nd: {<<: *a}\n")
