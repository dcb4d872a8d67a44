"""The advice of `solve`: whoever follows it gets what it said, at the cost that it said."""

import json
from pathlib import Path
from random import Random
from unittest.mock import patch

import jsonschema
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from floormatch.answers import advice as advising
from floormatch.answers.base.registry import schema_of
from floormatch.answers.parts import gains
from floormatch.answers.parts.figures import Ranks
from floormatch.errors import OutOfTimeError
from tests.markets import EXTRAS, models, ruled_models
from tests.support import EXAMPLES, SHARED, answer, command, needs_shared, said, solver, write
from tests.twins import advice as twin
from tests.twins import stability
from tests.twins.amendments import ranks
from tests.twins.model import Model

pytestmark = pytest.mark.usefixtures("folder", "patient")
MARKETS = Path(__file__).parent / "markets"
ANY_MARKET = models() | ruled_models(extras=(*EXTRAS, "closing"))


def solved(document, *flags):
    return answer("solve", "-", *flags, stdin=json.dumps(document))


def without(document, key):
    """The document without this key, at the top or in any hospital or region."""
    sections = {
        section: {name: without(spec, key) for name, spec in document[section].items()}
        for section in ("hospitals", "regions")
        if isinstance(document.get(section), dict)
    }
    return {name: value for name, value in document.items() if name != key} | sections


@st.composite
def crowded_models(draw):
    """Short lists and few seats, so that there is often something to gain."""
    rng = Random(draw(st.integers(0, 2**32)))
    doctors, hospitals = [f"d{i}" for i in range(5)], [f"h{i}" for i in range(4)]
    specs = {h: {"capacity": rng.choice([1, 1, 2])} for h in hospitals}
    if rng.random() < 0.5:
        for spec in specs.values():
            spec["ranking"] = rng.sample(doctors, 5)
    lists = {d: rng.sample(hospitals, rng.randint(1, 3)) for d in doctors}
    document = {"doctors": lists, "hospitals": specs}
    document["unlisted"] = rng.choice(["last", "unacceptable"])
    return Model(document | ({"place": "most"} if rng.random() < 0.3 else {}))


RANKINGS_IGNORED = {
    "place": "most",
    "doctors": {"ada": ["city", "coast"], "ben": ["city", "coast"]},
    "hospitals": {h: {"capacity": 1, "ranking": ["ben", "ada"]} for h in ("city", "coast")},
}


def check_gain(model, kind, gain, mechanism, now):
    then = solved(model.document, "--mechanism", mechanism, *gain["flags"].split())
    old, new, trial = now["assignment"], then["assignment"], gain["tried"]
    counted = {
        "placed": lambda matching: sum(map(bool, matching.values())),
        "without_envy": lambda matching: len(matching) - len(stability.envious(model, matching)),
    }.get(kind, lambda matching: sum(ranks(model, matching)["by_choice"].values()))
    assert (gain["doctors"], gain["more"]) == (counted(new), counted(new) - counted(old))
    assert gain["more"] > 0 or kind == "recommended"
    assert (trial["ranks"], trial["ranks_now"]) == (then["ranks"], now["ranks"])
    assert (trial["better"], trial["worse"]) == twin.better_and_worse(model, old, new)
    assert trial["justified_envy"] == len(stability.envious(model, new))
    assert trial["justified_envy_now"] == len(stability.envious(model, old))
    assert not any(then["guarantees"][lost] for lost in gain["gives_up"])
    changed = Model(model.document | gain["settings"])
    loses_stability = now["guarantees"]["floor_respecting_stable"] and not twin.is_stable(
        changed, new
    )
    assert ("floor_respecting_stable" in gain["gives_up"]) == loses_stability
    if "fair" in gain["gives_up"]:
        assert stability.envious(model, new) and not stability.envious(model, old)
    if now["guarantees"]["strategy_proof"] and not then["guarantees"]["strategy_proof"]:
        assert "strategy_proof" in gain["gives_up"]
    elif model.rules:
        assert "strategy_proof" not in gain["gives_up"]


@given(ANY_MARKET | crowded_models(), st.sampled_from(["two-stage", "serial-dictatorship"]))
@example(Model(RANKINGS_IGNORED), "two-stage")
def test_each_gain_is_had_by_giving_its_flags(model, mechanism):
    now = solved(model.document, "--mechanism", mechanism, "--advice")
    assert now["advice"]["complete"]
    for kind, gain in now["advice"].get("more", {}).items():
        if kind != "by_priority":
            check_gain(model, kind, gain, mechanism, now)


def far_down(length):
    """The last doctor gets her last choice, though the first would lose one step by taking it."""
    hospitals = [f"h{i}" for i in range(length)]
    lists = {f"d{i}": [hospitals[i]] for i in range(length - 1)}
    lists |= {"d0": [hospitals[0], hospitals[-1]], "last": hospitals}
    specs = {h: {"capacity": 1} for h in hospitals}
    return Model({"unlisted": "unacceptable", "doctors": lists, "hospitals": specs})


@given(crowded_models())
@example(far_down(6))
@example(far_down(7))
def test_min_rank_is_recommended_just_where_nobody_ranks_and_it_does_plainly_better(model):
    now, best = solved(model.document, "--advice"), solver("min-rank")(model.document)
    old, new = ranks(model, now["assignment"]), ranks(model, best)
    left_out = [figures["unassigned"] + figures["outside_list"] for figures in (old, new)]
    sums = [sum(int(rank) * n for rank, n in one["by_choice"].items()) for one in (old, new)]
    plainly = left_out[1] < left_out[0] or sums[1] <= min(0.9 * sums[0], sums[0] - 5)
    nobody_ranks = "ranking" not in model.document["hospitals"]["h0"]
    assert ("recommended" in now["advice"].get("more", {})) == (nobody_ranks and plainly)
    compared = answer("compare", "-", "--mechanism", "min-rank", stdin=json.dumps(model.document))
    assert compared.get("recommended") == ("min-rank" if nobody_ranks and plainly else None)


def test_to_place_more_by_putting_others_off_their_lists_is_not_plainly_better():
    old = Ranks(by_choice={"1": 3}, outside_list=0, unassigned=1, mean=1)
    new = Ranks(by_choice={"1": 2}, outside_list=2, unassigned=0, mean=1)
    assert not gains.is_plainly_better(new, old)


@given(ANY_MARKET, st.sampled_from(["two-stage", "serial-dictatorship", "min-rank"]))
def test_the_audit_and_the_closed_but_wanted_are_true(model, mechanism):
    now = solved(model.document, "--mechanism", mechanism, "--advice")
    advice, matching = now["advice"], now["assignment"]
    some_rank = '"ranking": ["' in json.dumps(model.document)
    if now["guarantees"]["floor_respecting_stable"] or (mechanism == "min-rank" and not some_rank):
        assert "audit" not in advice
    else:
        assert advice["audit"]["verdict"] == stability.verdict(model, matching)
    for one in advice.get("closed_but_wanted", ()):
        assert one["hospital"] in model.closed(matching)
        assert one["doctors"] == twin.would_rather_be_at(model, matching, one["hospital"])
        assert len(one["doctors"]) >= model.own_floor[one["hospital"]]


@given(ANY_MARKET, st.booleans())
def test_where_the_order_of_the_file_is_said_to_decide_another_order_gives_other_places(model, tie):
    document = without(model.document, "priority")
    if tie:  # the priority breaks the ties in rankings too
        document = without(document, "ranking")
        document["hospitals"]["h0"]["ranking"] = [model.doctors]
    if not solver("two-stage")(document):
        return
    now = solved(document, "--advice")
    expected = None
    for name, priority in (("lottery", "lottery"), ("reversed", model.doctors[::-1])):
        other = solver("two-stage")(document | {"priority": priority})
        if moved := [d for d in model.doctors if other[d] != now["assignment"][d]]:
            expected = {"tried": name, "doctors": moved}
    assert now["advice"].get("file_order") == expected
    assert "file_order" not in solved(model.document, "--advice")["advice"]


@given(ANY_MARKET, st.data())
def test_who_is_passed_over_when_places_are_kept(model, data):
    earlier = data.draw(st.sampled_from(model.matchings))
    published = {d: earlier[d] for d in model.doctors[: (len(earlier) + 1) // 2]}
    now = solved(model.document, "--keep", write("published.json", published))
    named = {one["doctor"]: (one["hospital"], one["by"]) for one in now["passed_over"]}
    assert named == twin.passed_over(model, published, now["assignment"])


def test_keeping_says_who_was_passed_over():
    arguments = "solve", MARKETS / "waiting.yaml", "--keep", MARKETS / "waiting-published.yaml"
    assert answer(*arguments)["passed_over"] == [{"doctor": "bo", "hospital": "robots", "by": "cy"}]
    text = said(*arguments)
    assert "bo is passed over at robots: cy gets a seat there" in text
    assert "so the result was audited. Blocked: bo" in text


def test_solve_names_the_closed_hospital_that_is_wanted():
    text = said("solve", MARKETS / "closed-but-wanted.yaml")
    wanted = "drama is cancelled, though yan and zoe would prefer it: enough for its floor of 2."
    assert wanted in text
    assert "--place most would place 4 doctors (2 more), but leaves 2 worse off" in text
    assert "is cancelled, though" not in said("solve", MARKETS / "one-short.yaml")


def test_people_get_the_verdict_and_hear_that_the_order_of_the_file_decided():
    result = command("solve", MARKETS / "crossing-types.yaml")
    assert result.exit_code == 0
    assert "These rules cross, so the result was audited. Blocked: cy and ana" in result.stdout
    assert "merely the order of the file, which decided at least 4 places." in result.stdout
    assert "check-stability" not in result.stdout


def test_an_audit_that_runs_out_of_time_claims_nothing():
    with patch.object(advising, "SECONDS_UNASKED", 0):
        text = said("solve", MARKETS / "crossing-types.yaml")
        asked = said("solve", MARKETS / "crossing-types.yaml", "--advice")
    assert "audited. Unknown: the time ran out. Some checks were left out. --advice" in text
    assert "which decided" not in text
    assert "Blocked" in asked and "left out" not in asked


def students(unlisted, **ranking):
    document = {
        "unlisted": unlisted,
        "words": {"doctor": "student", "hospital": "club"},
        "doctors": {"ada": ["city", "coast"], "ben": ["city"]},
        "hospitals": {h: {"capacity": 1} | ranking for h in ("city", "coast")},
    }
    return write("m.json", document)


RANKED = {"ranking": ["ada", "ben"]}


@pytest.mark.parametrize(
    ("unlisted", "ranking", "mechanism", "sentence"),
    [
        (
            "unacceptable",
            RANKED,
            "two-stage",
            "More is possible: --place most would place 2 students (1 more), but leaves 1 worse "
            "off, overrules the rankings against 1 student (now 0) and may reward lying.",
        ),
        (
            "unacceptable",
            RANKED,
            "fda",
            "More is possible: --mechanism two-stage --place most would place 2 students (1 more)",
        ),
        (
            "last",
            RANKED,
            "two-stage",
            "More is possible: --mechanism min-rank would place 2 students within their own lists "
            "(1 more), but leaves 1 worse off, gives up stability and may reward lying.",
        ),
        (
            "last",
            {},
            "two-stage",
            "Recommended, since no club ranks: --mechanism min-rank gives 0 off their lists "
            "(now 1), but leaves 1 worse off, overrules the priority against 1 student (now 0) "
            "and may reward lying.",
        ),
    ],
)
def test_the_sentence_is_the_same_in_the_report(unlisted, ranking, mechanism, sentence):
    path = students(unlisted, **ranking)
    assert sentence in said("solve", path, "--mechanism", mechanism)
    assert sentence in said("report", path, "--mechanism", mechanism, "-o", "r.html")
    assert sentence in Path("r.html").read_text(encoding="utf-8")
    followed = said("solve", path, "--mechanism", "min-rank")
    assert "More is possible" not in followed and "Recommended" not in followed


def test_compare_recommends_min_rank_unless_the_market_has_it_already():
    assert "Recommended, since no club ranks: min-rank." in said("compare", students("last"))
    stated = json.loads(Path("m.json").read_text()) | {"mechanism": "min-rank"}
    assert "Recommended" not in said("compare", write("m.json", stated))


def test_max_cutoff_is_advised_only_where_it_heeds_the_rankings_better():
    advised = "--mechanism max-cutoff would heed the rankings for 1 more of the doctors"
    assert advised in said("solve", write("m.json", RANKINGS_IGNORED))
    agreeing = RANKINGS_IGNORED | {"priority": ["ben", "ada"]}
    assert "max-cutoff" not in said("solve", write("m.json", agreeing))


def test_a_gain_that_was_not_run_says_so():
    with patch.object(gains, "MOST_DOCTORS_FOR_A_TRIAL", 1):
        text = said("solve", students("last", **RANKED))
        assert "gives up stability" in said("solve", "m.json", "--advice")
    assert "within their own lists (1 more), but may overrule the rankings" in text
    assert "(it was not run)" in text and "Some checks were left out." in text


def test_nothing_is_claimed_without_time():
    with patch("floormatch.study.most_possible.most_possible", side_effect=OutOfTimeError):
        text = said("solve", students("last"), "--time-limit", 0)
    assert "off the list" in text
    assert "min-rank" not in text


def test_the_json_has_advice_only_if_asked_and_is_otherwise_the_same():
    path = MARKETS / "crossing-types.yaml"
    with patch.object(advising, "advise", side_effect=AssertionError):
        plain = answer("solve", path)
    command("solve", path, "-o", "people.json")
    assert json.loads(Path("people.json").read_text()) == plain
    advised = answer("solve", path, "--advice", "-o", "advised.json")
    jsonschema.validate(advised, schema_of("solve"))
    assert advised == plain | {"advice": advised["advice"]}
    assert answer("diff", path, "people.json", "advised.json")["verdict"] == "same"


@pytest.mark.parametrize(
    ("arguments", "blamed"),
    [
        ([EXAMPLES / "example-4.yaml"], True),
        ([EXAMPLES / "example-4.yaml", "--mechanism", "min-rank"], False),  # it never had it
        ([EXAMPLES / "supervisors.yaml"], False),  # the ceilings would cost it anyway
        ([MARKETS / "waiting.yaml"], False),  # there is no floor
    ],
)
def test_outside_options_are_blamed_only_where_they_cost_the_guarantee(arguments, blamed):
    text = said("solve", *arguments)
    assert ("Section 7.3" in text or "everyone is acceptable" in text) == blamed


LINES_IN_0_2_0 = {
    "cadets": (40, 38),
    "example-1": (25, 24),
    "example-2a": (24, 23),
    "example-2b": (24, 23),
    "example-3": (25, 24),
    "example-4": (26, 25),
    "incomparable-staffs": (31, 30),
    "no-stable-with-types": (30, 29),
    "regions-disjoint": (28, 27),
    "regions-hub": (29, 28),
    "regions-line": (31, 30),
    "regions-nested": (33, 32),
    "rural-residencies": (40, 36),
    "small": (25, 24),
    "subjects": (47, 44),
    "supervisors": (39, 36),
    "teachers": (47, 43),
    "ties": (22, 20),
}
"""What `solve` printed for each example, at 80 and at 100 columns."""


@pytest.mark.parametrize("name", LINES_IN_0_2_0)
def test_the_advice_makes_no_example_longer(name):
    for columns, most in zip(("80", "100"), LINES_IN_0_2_0[name], strict=True):
        printed = command("solve", EXAMPLES / f"{name}.yaml", env={"COLUMNS": columns}).stdout
        assert printed.count("\n") <= most


@needs_shared
def test_wpi_2019():
    text = said("solve", SHARED / "data/wpi-2019/market.yaml")
    assert "would place 1,126 doctors within their own lists (156 more)" in text
