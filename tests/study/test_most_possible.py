from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.study import most_possible as more
from tests.markets import EXTRAS, ruled_models
from tests.support import SHARED, answer, build, command, needs_shared, write
from tests.twins import optimal as twin

pytestmark = pytest.mark.usefixtures("folder")


@given(st.sampled_from([(), ("fixed", "most"), EXTRAS, (*EXTRAS, "closing")]), st.data())
def test_the_figures_are_those_of_min_rank_or_unsaid(extras, data):
    model = data.draw(ruled_models(extras=extras))
    lists, market = model.document["doctors"], build(model.document)

    def figures(matching):
        return sum(map(bool, matching.values())), sum(h in lists[d] for d, h in matching.items())

    best = figures(twin.optimum("min-rank", model, lists))
    some = figures(data.draw(st.sampled_from(model.feasible)))
    assert more.most_possible(market, *some) == best
    with patch.object(more, "_MOST_ENTRIES_FOR_A_PROGRAM", 0):
        said = more.most_possible(market, *some)
    assert all(figure in (None, true) for figure, true in zip(said, best, strict=True))


def market(unlisted):
    return write(
        "m.json",
        {
            "unlisted": unlisted,
            "words": {"doctor": "student"},
            "doctors": {"ada": ["city", "coast"], "ben": ["city"]},
            "hospitals": {h: {"capacity": 1} for h in ("city", "coast")},
        },
    )


def said(*arguments):
    return " ".join(command(*arguments).stdout.split())


@pytest.mark.parametrize(
    ("unlisted", "mechanism", "flags", "gain"),
    [
        ("unacceptable", "two-stage", "--place most", "2 students (1 more)"),
        ("unacceptable", "fda", "--mechanism two-stage --place most", "2 students (1 more)"),
        ("last", "two-stage", "--mechanism min-rank", "2 students within their own lists (1 more)"),
    ],
)
def test_the_sentence_names_flags_that_do_what_it_says(unlisted, mechanism, flags, gain):
    path, sentence = market(unlisted), f"More is possible: {flags} would place {gain}, but"
    assert sentence in said("solve", path, "--mechanism", mechanism)
    assert sentence in said("report", path, "--mechanism", mechanism, "-o", "r.html")
    assert sentence in Path("r.html").read_text(encoding="utf-8")
    assert answer("solve", path, *flags.split())["assignment"] == {"ada": "coast", "ben": "city"}
    assert "More is possible" not in said("solve", path, *flags.split())


def test_nothing_is_worked_out_for_a_script_or_claimed_without_time():
    with patch.object(more, "most_possible", side_effect=AssertionError):
        assert answer("solve", market("last"))["ranks"]["outside_list"] == 1
    with patch.object(more, "nest", return_value=None):
        text = said("solve", market("last"), "--time-limit", 0)
    assert "off the list" in text
    assert "More is possible" not in text


@needs_shared
def test_wpi_2019():
    text = said("solve", SHARED / "data/wpi-2019/market.yaml")
    assert "would place 1,126 doctors within their own lists (156 more)" in text
