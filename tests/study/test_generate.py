import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.files.markets.writer import market_data
from floormatch.market.tally import Tally
from floormatch.market.tree import nest
from floormatch.preparation import settle
from floormatch.study.generate import generate
from floormatch.study.settings import SHAPES, Settings
from tests.support import answer, build, command, refusal, run

shares = st.floats(0, 1)
any_settings = st.builds(
    Settings,
    st.integers(1, 25),
    st.integers(1, 8),
    st.integers(0, 9),
    shares,
    shares,
    shares,
    st.sampled_from(SHAPES),
    st.integers(1, 9),
    st.floats(0.3, 3),
    st.sampled_from(["last", "unacceptable"]),
    st.one_of(st.just(0.0), shares),
    st.integers(0, 3),
    st.sampled_from(["any", "most"]),
    st.sampled_from(["hard", "soft"]),
    st.one_of(st.just(0.0), shares),
    st.sampled_from(["minimum", "on-top"]),
)


@given(any_settings, st.integers())
def test_the_rules_can_always_be_met_and_the_file_is_the_same_market(settings, seed):
    market = generate(settings, seed)
    assert {len(set(listed)) for listed in market.preferences} == {settings.length}
    outcome = run("two-stage", market)
    assert Tally.of(settle(market, outcome.closed), outcome.matching).met
    assert run("two-stage", build(market_data(market))) == outcome


def test_the_further_rules_leave_the_lists_as_they_are():
    plain = answer("generate", "--shape", "none")
    ruled = answer("generate", "--shape", "none", "--ceilings", 1, "--types", 2, "--place", "most")
    assert (ruled["doctors"], ruled["place"]) == (plain["doctors"], "most")
    assert [region["ceiling"] for region in ruled["regions"].values()] == [30, 30, 40]
    assert ruled["hospitals"]["h1"]["types"] == {"t1": {"floor": 2}, "t2": {"floor": 2}}


def test_soft_floors_may_ask_for_more_doctors_than_there_are():
    made = command("generate", "--shape", "hospital", "--floors", "soft", "--tightness", 1.4).stdout
    floors = answer("solve", "-", stdin=made)["floors"]
    assert {(floor["floor"], floor["count"], floor["soft"]) for floor in floors} == {(14, 10, True)}
    assert "or add --floors soft." in refusal("generate", "--tightness", 1.4)
    assert "can be soft" in refusal(
        "generate", "--tightness", 2, "--floors", "soft", "--shape", "closing"
    )


def test_the_last_doctors_get_the_reserves_and_nothing_else_changes():
    plain, reserved = (
        answer("generate"),
        answer("generate", "--reserve", 0.2, "--reserves", "on-top"),
    )
    assert reserved.pop("types") == {"favoured": [f"d{number}" for number in range(81, 101)]}
    assert reserved.pop("reserves") == "on-top"
    for hospital in reserved["hospitals"].values():
        assert hospital.pop("types") == {"favoured": {"reserve": 3}}
    assert reserved == plain


def test_a_study_has_columns_for_soft_floors_and_reserves_only_if_it_uses_them(folder):
    small = "--doctors", 12, "--hospitals", 3, "--replications", 2, "--mechanism", "two-stage"
    plain = answer("simulate", *small, "-o", "plain.csv")["summary"]
    varied = answer(
        "simulate", *small, "--floors", "hard,soft", "--reserve", "0,0.5", "-o", "v.csv"
    )
    assert not {"floors", "reserve", "reserves"} & plain[0].keys()
    feasible = [line for line in varied["summary"] if line["measure"] == "feasible"]
    assert [(line["floors"], line["reserve"], line["mean"]) for line in feasible] == [
        (floors, reserve, 1) for floors in ("hard", "soft") for reserve in (0, 0.5)
    ]


def test_similarity_runs_from_unrelated_to_the_same():
    firsts = [
        sum(
            listed[0] == 0
            for listed in generate(Settings(1000, 10, doctor_similarity=alike), 1).preferences
        )
        for alike in (0, 0.5, 1)
    ]
    assert 60 < firsts[0] < 140 < 300 < firsts[1] < 500 < firsts[2] == 1000


@pytest.mark.parametrize(
    ("shape", "nested"),
    [("nested", True), ("disjoint", True), ("overlapping", False), ("any-of", False)],
)
def test_shapes(shape, nested):
    assert bool(nest(generate(Settings(shape=shape), 0).constraints)) == nested


def test_the_seed_alone_decides_the_bytes():
    made = [command("generate", "--shape", "any-of", "--seed", seed).stdout for seed in (4, 4, -4)]
    assert made[0] == made[1] != made[2].replace("-4", "4")
    assert answer("solve", "-", stdin=made[0])["feasible"]


def test_a_setting_out_of_range():
    assert "--tightness is 1.5" in refusal("generate", "--tightness", 1.5)
    assert "--seats is nan" in refusal("generate", "--seats", "nan")
