"""The notes under a result, where their wording depends on the market."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from tests.markets import EXTRAS, ruled_models
from tests.support import EXAMPLES, build, command, mechanism_for, solver, write

pytestmark = pytest.mark.usefixtures("folder")

PLAIN = "two-stage is plain deferred acceptance"
SCHOOLS = {
    "doctors": {"ada": ["x", "y"], "ben": ["x"], "cem": ["y", "x"]},
    "hospitals": {"x": {"capacity": 1}, "y": {"capacity": 2}, "z": {"capacity": 1}},
    "unlisted": "last",
}


def said(name, document, *flags):
    return " ".join(command(name, write("m.json", document), *flags).stdout.split())


@pytest.mark.parametrize("unlisted", ["last", "unacceptable"])
def test_two_stage_without_rules_has_the_guarantees_of_deferred_acceptance(unlisted):
    text = said("solve", SCHOOLS, "--unlisted", unlisted)
    assert PLAIN in text
    assert "efficient, free of justified envy, non-wasteful, strategy-proof for doctors." in text
    assert "Not guaranteed" not in text


def test_the_json_has_only_the_guarantees_of_two_stage_itself():
    assert not floormatch.solve(floormatch.from_dict(SCHOOLS)).guarantees.fair


@pytest.mark.parametrize(
    "rule",
    [
        {"fixed": {"ben": "x"}},
        {"place": "most"},
        {"posts": 2},
        {"apart": [["ada", "cem"]]},
        {"regions": {"r": {"hospitals": ["x", "y"], "ceiling": 2}}},
        {"regions": {"r": {"hospitals": ["z"], "floor": 1}}},
        {"hospitals": {"x": {"capacity": 1}, "y": {"capacity": 2, "floor": 2, "may_close": True}}},
        {
            "types": {"t": ["ben"]},
            "hospitals": {
                "x": {"capacity": 1, "types": {"t": {"reserve": 1}}},
                "y": {"capacity": 2},
            },
        },
        {"mechanism": "serial-dictatorship"},
    ],
    ids=lambda rule: " ".join(rule),
)
def test_any_rule_ends_the_claim_of_plain_deferred_acceptance(rule):
    text = said("solve", SCHOOLS | rule)
    assert "Guaranteed" in text or "Not guaranteed" in text
    assert PLAIN not in text


@given(ruled_models(extras=(*EXTRAS, "closing")), st.booleans())
def test_what_is_called_deferred_acceptance_has_its_outcome_and_guarantees(model, has_rules):
    document = model.document
    if not has_rules:
        hospitals = {
            name: {key: spec[key] for key in spec.keys() & {"capacity", "ranking"}}
            for name, spec in document["hospitals"].items()
        }
        kept = document.keys() - {"regions", "any_of", "place"}
        document = {key: document[key] for key in kept} | {"hospitals": hospitals}
    solution = floormatch.solve(floormatch.from_dict(document))
    if PLAIN in solution._repr_html_():
        market = build(document)
        assert solution.assignment == solver("da")(document)
        assert len(mechanism_for("da", market).guarantees(market)) == 5
    else:
        assert has_rules or document.get("fixed")


@pytest.mark.parametrize("name", ["solve", "compare"])
def test_min_rank_is_recommended_against_a_written_priority_only_on_condition(name):
    crowded = SCHOOLS | {"hospitals": {name: {"capacity": 1} for name in "xyz"}}
    crowded["doctors"] = {"ada": ["x", "z"], "ben": ["x"], "cem": ["y"]}
    assert "Recommended, since no hospital ranks: " in said(name, crowded)
    by_exam = said(name, crowded | {"priority": ["ada", "ben", "cem"]})
    assert "Recommended, if the priority may be overruled: " in by_exam


def test_stability_has_no_price_where_min_rank_is_stable_too():
    market = floormatch.generate(doctors=60, hospitals=6, shape="hospital", tightness=0.8, seed=1)
    comparison = floormatch.compare(market, "min-rank")
    assert comparison.mechanisms[-1].stability == "stable"
    assert "Under min-rank, whose outcome here is stable, 17 doctors" in comparison._repr_html_()
    assert "The price of stability" in command("compare", EXAMPLES / "subjects.yaml").stdout


def test_a_region_is_named_first_among_many_floors_that_bind():
    names = [f"h{number}" for number in range(9)]
    document = {
        "doctors": {f"d{name}": names for name in names},
        "hospitals": {name: {"capacity": 2, "floor": 1} for name in names},
        "regions": {"rural": {"hospitals": names[:2], "floor": 2}},
    }
    assert "to spare: rural, h0, " in said("solve", document)


def test_kept_places_that_leave_a_wanted_seat_free_point_to_the_waiting_lists():
    published = write("r.json", {"ada": "x", "ben": "z", "cem": "y"})
    later = SCHOOLS | {"withdrawn": ["ada"]}
    hint = "With --move-up, any free seats are offered down the waiting lists."
    assert hint in said("solve", later, "--keep", published)
    assert hint not in said("solve", later, "--keep", published, "--move-up")
    assert hint not in said("solve", SCHOOLS, "--keep", write("r.json", {"ada": "x"}))
