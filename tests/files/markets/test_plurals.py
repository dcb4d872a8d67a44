"""A word may be given in either number."""

import pytest

from tests.support import build

NOUNS = """
pupil/pupils class/classes course/courses campus/campuses house/houses nurse/nurses bus/buses
nursery/nurseries city/cities rookie/rookies parish/parishes coach/coaches crèche/crèches day/days
child/children Person/People thesis/theses staff/staff series/series menu/menus GP/GPs tie/ties
atlas/atlases box/boxes trainee/trainees
exchange_student/exchange_students foster_child/foster_children
"""


def forms_of(word):
    return build({"doctors": {}, "hospitals": {}, "words": {"doctor": word}}).words["doctor"]


@pytest.mark.parametrize("pair", NOUNS.split())
def test_either_form_gives_both(pair):
    singular, plural = pair.replace("_", " ").split("/")
    assert forms_of(singular) == forms_of(plural) == (singular, plural)


def test_two_forms_are_taken_as_written():
    assert forms_of(["Kurs", "Kurse"]) == ("Kurs", "Kurse")
