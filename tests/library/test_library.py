import pickle
import re
import subprocess
import sys

import numpy
import pandas
import pytest

import floormatch
from floormatch.study.settings import SETTINGS
from tests.show.rounds import ROUND
from tests.support import EXAMPLES, ROOT, answer

SMALL = EXAMPLES / "small.yaml"


def test_the_public_names_are_the_documented_ones():
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    listed = (
        page[page.index("## Functions") : page.index("A JSON list")] + page.split("## Errors")[1]
    )
    assert sorted(re.findall(r"^\| `([A-Za-z]\w+)", listed, re.MULTILINE)) == sorted(
        floormatch.__all__
    )
    assert all(getattr(floormatch, name) for name in floormatch.__all__)


def test_the_library_gives_the_commands_answers():
    market = floormatch.load(SMALL)
    assert floormatch.solve(market).to_dict() == answer("solve", SMALL)
    assert floormatch.compare(market).to_dict() == answer("compare", SMALL)
    assert floormatch.enumerate_stable(market).to_dict() == answer("enumerate", SMALL)
    assert floormatch.find_manipulation(market).to_dict() == answer("find-manipulation", SMALL)
    assert floormatch.explain(market, doctors="cem").to_dict() == answer(
        "explain", SMALL, "--doctor", "cem"
    )


def test_only_a_proved_yes_is_true():
    market = floormatch.load(SMALL)
    assert floormatch.check_pareto(market, floormatch.solve(market))
    assert not floormatch.check_stability(market, {"hills": ["ada"]})
    assert not floormatch.find_manipulation(market, time_limit=0)


def test_numbers_and_tuples_serve_as_names_and_lists():
    market = floormatch.from_dict({"doctors": {1: (7,)}, "hospitals": {7: {"capacity": 1}}})
    assert floormatch.solve(market).assignment == {"1": "7"}


def test_errors():
    endless = []
    endless.append(endless)
    for data, cause in (
        ({"doctors": {"a": endless}}, "deep"),
        ({"doctors": {1: [], "1": []}}, "twice"),
        ({"doctors": {"a": {"x"}}}, "not a list"),
    ):
        with pytest.raises(floormatch.InputError, match=cause):
            floormatch.from_dict(data | {"hospitals": {}})
    with pytest.raises(floormatch.OutOfTimeError):
        floormatch.solve(floormatch.load(EXAMPLES / "regions-hub.yaml"), time_limit=0)
    with pytest.raises(TypeError, match="load"):
        floormatch.solve(SMALL)


def every_result(market):
    nobody = dict.fromkeys(market.doctors)
    return [
        floormatch.solve(market),
        floormatch.check_stability(market, nobody),
        floormatch.check_pareto(market, nobody),
        floormatch.find_manipulation(market, last_choice),
        floormatch.enumerate_stable(market),
        floormatch.explain(market),
        floormatch.compare(market, ["da"]),
    ]


def last_choice(market):
    return {market.doctors[0]: market.preferences[market.doctors[0]][-1]}


def as_plain(value, like):
    """The attributes of a result, under the keys of its JSON."""
    if isinstance(like, list):
        return [as_plain(*pair) for pair in zip(value, like, strict=True)]
    if not isinstance(like, dict):
        return value
    if isinstance(value, dict):
        return {key: as_plain(item, like[key]) for key, item in value.items()}
    return {key: as_plain(getattr(value, key + "_" * (key == "from")), like[key]) for key in like}


def test_every_result_suits_a_notebook():
    name = "<img src=x>"
    hospitals = {name: {"capacity": 1}, "y": {"capacity": 1}}
    market = floormatch.from_dict({"doctors": {name: [name, "y"]}, "hospitals": hospitals})
    for result in every_result(market):
        assert as_plain(result, result.to_dict()) == result.to_dict()
        assert len(repr(result)) < 70
        assert name not in result._repr_html_()
        assert len(result.to_frame())
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
        with pytest.raises(AttributeError):
            result.seed = 1
    assert "&lt;img src=x&gt;" in floormatch.solve(market)._repr_html_()


def test_an_assignment_is_ones_own_and_the_rest_is_read_only():
    market = floormatch.load(SMALL)
    solution = floormatch.solve(market)
    assert solution == floormatch.solve(market)
    solution.assignment["cem"] = "city"
    assert solution.to_dict()["assignment"]["cem"] == "hills"
    assert floormatch.check_stability(market, solution).verdict == "infeasible"
    for view in (solution.rank, market.preferences, market.rankings, market.capacities):
        with pytest.raises(TypeError):
            view["ada"] = 1


def test_an_infeasible_solution_is_false():
    market = floormatch.from_dict({"doctors": {}, "hospitals": {"h": {"capacity": 1, "floor": 1}}})
    solution = floormatch.solve(market)
    assert (bool(solution), solution.assignment, solution.conflict.floors) == (False, None, ("h",))
    assert "can&#x27;t be met" in solution._repr_html_()
    assert solution.to_frame().empty
    assert not floormatch.solve(floormatch.load(SMALL), "da")
    assert floormatch.solve(floormatch.load(SMALL))


def test_a_market_shows_its_lists_and_goes_round():
    market = floormatch.from_dict(ROUND)
    assert market.preferences["cem"] == ("South", "North", "Arts", "Far", "Hills", "Annex")
    assert market.rankings["South"] == ("cem", "dia", "ada", "ben", "eli", "fay", "gus")
    assert (market.rankings["Arts"], market.capacities["Far"]) == (("eli",), 3)
    assert market.priority == market.doctors
    assert floormatch.solve(floormatch.from_dict(market.to_dict())) == floormatch.solve(market)


def test_arrays_and_data_frames():
    hospitals = {0: {"capacity": 1}, 1: {"capacity": 2, "floor": 1, "ranking": [1, 0]}}
    plain = {"doctors": {0: [1, 0], 1: [0]}, "hospitals": hospitals, "priority": [1, 0]}
    expected = floormatch.from_dict(plain, unlisted="last", seed=3).to_dict()
    table = pandas.DataFrame({"capacity": [1, 2], "floor": [None, 1], "ranking": [None, [1, 0]]})
    for change in (
        {"doctors": {numpy.int64(0): numpy.array([1, 0]), 1: pandas.Series([0])}},
        {"doctors": numpy.array([[1, 0], [0, numpy.nan]])},
        {"doctors": pandas.DataFrame([[1, 0], [0, None]])},
        {"doctors": pandas.DataFrame([[1, 0], [0, None]], dtype="Int64")},
        {"doctors": pandas.Series([numpy.array([1, 0]), [numpy.int8(0)]])},
        {"hospitals": table},
        {"hospitals": dict(table.iterrows())},
        {"hospitals": table.to_dict("index")},
        {"hospitals": hospitals | {0: {"capacity": numpy.float32(1), "may_close": numpy.False_}}},
        {"priority": pandas.Index([1, 0])},
        {"priority": pandas.Series([1, 0], index=["x", "y"])},
    ):
        market = floormatch.from_dict(plain | change, unlisted="last", seed=numpy.int64(3))
        assert market.to_dict() == expected, change
    with pytest.raises(floormatch.InputError, match="twice"):
        floormatch.from_dict(plain | {"hospitals": table.set_axis([0, 0])})
    frame = floormatch.solve(market).to_frame()
    assert floormatch.check_stability(market, frame)
    assert floormatch.check_stability(market, frame.set_index("doctor")["hospital"])


def test_pandas_is_not_needed():
    program = f"import floormatch, sys; floormatch.solve(floormatch.load({str(SMALL)!r}))"
    program += "._repr_html_(); assert not {'pandas', 'numpy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_generate_and_simulate_give_the_commands_answers(folder):
    market = floormatch.generate(doctors=numpy.int64(30), tightness=1, seed=1)
    assert market.to_dict() == answer("generate", "--doctors", 30, "--tightness", 1, "--seed", 1)
    study = floormatch.simulate(["da", "acda"], doctors=8, tightness=[0, 0.5], replications=2)
    flags = "--mechanism da,acda --doctors 8 --tightness 0,0.5 --replications 2 -o runs.csv"
    assert study.to_dict() == answer("simulate", *flags.split()) | {"files": []}
    assert len(study.to_frame()) == len(study.summary)
    for wrong, cause in (({"doctor": 3}, "Did you mean 'doctors'"), ({"doctors": 2.5}, "whole")):
        with pytest.raises(floormatch.InputError, match=cause):
            floormatch.generate(**wrong)


def test_a_mechanism_of_ones_own_goes_wherever_a_name_does():
    def da(market):
        return floormatch.solve(market, "max-cutoff").assignment

    market = floormatch.load(EXAMPLES / "example-3.yaml")
    solution = floormatch.solve(market, da)
    assert (solution.mechanism, solution.feasible, solution.cutoff) == ("da-2", True, None)
    assert not any(solution.guarantees.to_dict().values())
    named = floormatch.find_manipulation(market, "max-cutoff").manipulations
    assert floormatch.find_manipulation(market, da).manipulations == named != ()
    assert floormatch.find_manipulation(market, da, jobs=2).manipulations == named
    *_, theirs, ours = floormatch.compare(market, ["max-cutoff", da]).to_dict()["mechanisms"]
    assert ours == theirs | {"mechanism": "da-2"}
    frame = floormatch.simulate(["max-cutoff", da], doctors=8, replications=2).to_frame()
    means = frame.pivot(index="measure", columns="mechanism", values="mean")
    assert means["da-2"].equals(means["max-cutoff"])


@pytest.mark.parametrize(
    ("outcome", "cause"),
    [
        ({"ada": "Nort"}, "Did you mean 'North'"),
        ({"ada": "Annex", "fay": "Far"}, "above its capacity"),
        ({"ada": "Arts", "fay": "Far"}, "not an acceptable pair"),
        ({}, "is fixed at 'Far'"),
    ],
)
def test_its_outcome_is_checked(outcome, cause):
    market = floormatch.from_dict(ROUND)
    with pytest.raises(floormatch.InputError, match=f"the outcome of <lambda>.*{cause}"):
        floormatch.solve(market, lambda _: outcome)
    assert not floormatch.solve(market, lambda _: {"fay": "Far"})


def test_the_runs_of_a_study_are_the_commands_table(folder):
    study = floormatch.simulate(["two-stage", "esda"], doctors=8, types=[0, 2], replications=2)
    flags = "--mechanism two-stage,esda --doctors 8 --types 0,2 --replications 2 -o runs.csv"
    answer("simulate", *flags.split())
    runs = pickle.loads(pickle.dumps(study)).to_frame(runs=True)
    assert len(runs) == study.runs == 8
    pandas.testing.assert_frame_equal(runs, pandas.read_csv("runs.csv"))


@pytest.mark.parametrize("returned", [None, ["city", "city", "hills"]])
def test_a_mechanism_that_returns_no_mapping_is_told_so(returned):
    def mine(market):
        return returned

    with pytest.raises(floormatch.InputError) as caught:
        floormatch.solve(floormatch.load(SMALL), mine)
    mend = "Return a mapping from doctors to hospitals."
    assert str(caught.value) == f"mine returned {returned}. {mend}"


def test_the_help_of_generate_names_every_setting():
    assert [name for name in SETTINGS if f"`{name}`" not in floormatch.generate.__doc__] == []


def test_many_lists_are_shown_by_the_start_of_the_first():
    market = floormatch.generate(doctors=30, hospitals=2, hospital_similarity=1)
    start = "('d1', 'd2', 'd3', 'd4', 'd5', 'd6', ...)"
    assert repr(market.rankings) == f"<2 lists by name, such as 'h1': {start}>"
