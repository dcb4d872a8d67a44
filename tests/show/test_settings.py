"""Each page spells the settings that a sentence names in its own manner."""

import re
from html import unescape

import pytest

import floormatch
from floormatch.answers.parts.gains import Gain, More
from floormatch.messages import as_argument, as_flag, spelt
from floormatch.show.sentences.gains import more_notes
from floormatch.show.sentences.words import Words
from tests.show.rounds import ROUND
from tests.support import EXAMPLES, command, write

NO_TIME = 1e-9


def shown(result):
    return unescape(result._repr_html_())


@pytest.mark.usefixtures("folder")
def test_one_sentence_has_a_flag_in_the_terminal_and_an_argument_in_a_notebook():
    market = floormatch.from_dict(ROUND)
    pareto = floormatch.check_pareto(market, floormatch.solve(market))
    assert " ties='keep' judges the lists as written." in shown(pareto)
    printed = command("check-pareto", write("round.json", ROUND)).stdout
    assert " --ties keep judges the lists as written." in " ".join(printed.split())


def test_a_notebook_names_no_flag():
    market = floormatch.load(EXAMPLES / "rural-residencies.yaml")
    late = floormatch.find_manipulation(market, time_limit=NO_TIME)
    assert "Raise `time_limit` or `jobs`." in shown(late)
    large = floormatch.solve(floormatch.generate(doctors=50, hospitals=5))
    for result in (late, large, floormatch.what_if(market)):
        assert not re.search(r"\B--?[a-z]", shown(result))


def test_the_way_to_place_more_is_spelt_by_the_page():
    settings = {"mechanism": "two-stage", "place": "most"}
    flags = "--mechanism two-stage --place most"
    gain = Gain(doctors=5, more=1, flags=flags, settings=settings, gives_up=())
    (note,) = more_notes(Words(), More(placed=gain))
    assert f": {gain.flags} would place 5 doctors" in spelt(note, as_flag)
    assert ": mechanism='two-stage' place='most' would place" in spelt(note, as_argument)
