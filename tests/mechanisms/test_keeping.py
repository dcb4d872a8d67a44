"""`solve --keep`."""

from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import floormatch
from floormatch.mechanisms.running.registry import NAMES
from floormatch.optimal.lexicographic import Optima, TooWideError
from tests.markets import EXTRAS, models, ruled_models
from tests.support import EXAMPLES, answer, command, refusal, solver, write
from tests.twins.keeping import best_choices_in_turn, choices_in_turn, harms, least_harms

pytestmark = [
    pytest.mark.usefixtures("folder"),
    pytest.mark.filterwarnings("ignore::floormatch.InputWarning"),
]
seeds = st.integers(0, 2**32)


def published_in(model, seed):
    """Often nearly feasible, and sometimes anything at all, with a hospital that is gone."""
    rng = Random(seed)
    start, chance = rng.choice(model.feasible), rng.choice([0, 0.3, 0.3, 1])
    anywhere = [*model.hospitals * 2, None, None, "gone"]
    places = {d: rng.choice(anywhere) if rng.random() < chance else h for d, h in start.items()}
    return {d: h for d, h in places.items() if h}


def kept(document, published, mechanism="two-stage"):
    stored = {"market_sha256": "another", "assignment": published}
    return floormatch.solve(floormatch.from_dict(document), mechanism, keep=stored)


@given(models() | ruled_models(extras=(*EXTRAS, "closing")), seeds)
def test_as_few_move_as_can_be_and_the_mechanism_places_the_rest(model, seed):
    published = published_in(model, seed)
    result = kept(model.document, published)
    matching = result.assignment
    assert matching in model.feasible
    assert harms(model, published, matching) == least_harms(model, published)
    assert list(result.moved) == [d for d in published if matching[d] != published[d]]
    assert not any(result.guarantees.to_dict().values())
    seated = model.fixed | {d: matching[d] for d in published if matching[d]}
    assert matching == solver("two-stage")(model.document | {"fixed": seated})


@given(models() | ruled_models(extras=(*EXTRAS, "closing")), seeds)
def test_head_counts_alone_settle_the_first_two_aims(model, seed):
    published, too_wide = published_in(model, seed), iter([True])

    def too_wide_at_first(*arguments):
        if next(too_wide, False):
            raise TooWideError
        return Optima(*arguments)

    with patch("floormatch.optimal.fewest_moves.Optima", too_wide_at_first):
        matching = kept(model.document, published).assignment
    assert matching in model.feasible
    assert harms(model, published, matching)[:2] == least_harms(model, published)[:2]


@settings(max_examples=settings().max_examples // 2)
@given(ruled_models(crossing=(False,)), seeds)
def test_priority_settles_what_is_left(model, seed):
    for spec in (*model.document["hospitals"].values(), *model.document["regions"].values()):
        spec.pop("ranking", None)
    model = type(model)(model.document)
    if model.feasible:
        published = published_in(model, seed)
        matching = kept(model.document, published).assignment
        assert choices_in_turn(model, published, matching) == best_choices_in_turn(model, published)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("da", "hospital-da")])
@settings(max_examples=settings().max_examples // 8)
@given(data=st.data(), seed=seeds)
def test_every_mechanism_can_place_the_rest(name, data, seed):
    model = data.draw(models(shapes=("own",), unlisted=("last",)))
    if name == "max-points":
        model.document["points"] = [5, 2, 2]
    if name in ("fda", "jrmp"):
        for spec in model.document["hospitals"].values():
            spec.pop("floor", None)
        regions = {"r": {"hospitals": model.hospitals[:2], "ceiling": 2}}
        model = type(model)(model.document | {"regions": regions})
    published = published_in(model, seed)
    matching = kept(model.document, published, name).assignment
    assert matching in model.feasible
    assert harms(model, published, matching) == least_harms(model, published)
    assert kept(model.document, {}, name).assignment == solver(name)(model.document)


ROUND = {
    "doctors": {d: ["city", "coast", "hills"] for d in ("ada", "ben", "cem", "dia")},
    "hospitals": {
        "city": {"capacity": 3, "ranking": ["dia", "cem", "ben", "ada"]},
        "coast": {"capacity": 1},
        "hills": {"capacity": 2, "floor": 1},
    },
}
PUBLISHED = {"ada": "city", "ben": "city", "cem": "city", "dia": "hills"}


def with_hospital(name, **changes):
    return ROUND | {"hospitals": ROUND["hospitals"] | {name: ROUND["hospitals"][name] | changes}}


def test_the_last_in_priority_fills_a_floor_unless_someone_wants_to():
    late = ROUND | {"withdrawn": ["dia"]}
    assert kept(late, PUBLISHED).moved == ("cem",)
    late["doctors"] = late["doctors"] | {"ada": ["hills", "city", "coast"]}
    assert kept(late, PUBLISHED).moved == ("ada",)


def test_a_newcomer_fills_a_floor_before_anyone_is_moved():
    doctors = ROUND["doctors"] | {"eva": ["city", "coast", "hills"]}
    result = kept(ROUND | {"doctors": doctors, "withdrawn": ["dia"], "unlisted": "last"}, PUBLISHED)
    assert (result.moved, result.kept, result.assignment["eva"]) == ((), 3, "hills")


def test_a_hospital_that_shrinks_keeps_its_best_and_the_mover_chooses_before_newcomers():
    market = with_hospital("city", capacity=2) | {"unlisted": "last"}
    market["doctors"] = {"eva": ["coast"]} | ROUND["doctors"]
    result = kept(market, PUBLISHED)
    assert result.assignment == PUBLISHED | {"ada": "coast", "eva": "hills"}


def test_da_keeps_places_whatever_the_floors_say():
    result = kept(ROUND | {"withdrawn": ["dia"]}, PUBLISHED, "da")
    assert (result.moved, result.feasible) == ((), False)


def test_a_mechanism_of_ones_own_gets_only_what_is_left():
    def last_choices(market):
        assert (market.doctors, dict(market.capacities)["city"]) == (("cem",), 1)
        return {"cem": "hills"}

    published = {"ada": "city", "ben": "city", "dia": "hills"}
    assert kept(ROUND, published, last_choices).assignment == published | {"cem": "hills"}


@pytest.mark.parametrize("ending", ["json", "yaml", "csv", "xlsx"])
def test_a_late_withdrawal(ending):
    answer("solve", write("m.json", ROUND), "-o", f"r.{ending}")
    assert answer("solve", "m.json", "--keep", f"r.{ending}")["moved"] == []
    write("m.json", ROUND | {"withdrawn": ["dia"]})
    shown = command("solve", "m.json", "--keep", f"r.{ending}")
    assert (shown.exit_code, shown.stderr) == (0, "")
    assert "1 doctor must move, the fewest that the rules allow: cem." in shown.stdout
    assert "Guaranteed" not in shown.stdout


def test_an_unknown_name_is_a_slip_unless_the_market_file_has_changed():
    small = EXAMPLES / "small.yaml"
    assert "Did you mean 'ben'?" in refusal("solve", small, "--keep", write("r.yaml", "benn: city"))
    answer("solve", write("m.json", ROUND), "-o", "r.json")
    shown = command("solve", small, "--keep", "r.json")
    assert shown.exit_code == 0
    assert "names the doctor 'dia', which the market doesn't have" in shown.stderr
    assert "overwritten" in refusal("solve", small, "--keep", "r.json", "-o", "r.json")


def test_rules_that_cannot_be_met_and_time_that_runs_out():
    write("r.json", PUBLISHED)
    write("m.json", with_hospital("hills", floor=3))
    assert answer("solve", "m.json", "--keep", "r.json", exit_code=1)["conflict"]["short_by"] == 1
    write("m.json", with_hospital("hills", floor=2))
    result = answer("solve", "m.json", "--keep", "r.json", "--time-limit", 0, exit_code=3)
    assert (result["assignment"], "moved" in result) == (None, False)
