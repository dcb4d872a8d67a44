"""A way in gets the questions, the columns' roles and the doubts as data."""

import pytest

from floormatch.answers.imports import import_answer
from floormatch.importing.dialogue.questions import OpenQuestionsError
from floormatch.importing.dialogue.request import request_of
from floormatch.importing.importer import Importer
from floormatch.messages import Setting, as_argument, as_flag
from tests.support import write

pytestmark = pytest.mark.usefixtures("folder")

GRID = "Name,Kiln,Loom,Mill,Partner\nIvo,2,1,3,Jo\nJo,1,3,2,Ivo\n"


def importer():
    return Importer(request_of({"doctors": write("form.csv", GRID), "capacity": 1}))


def test_an_open_question_comes_with_its_samples_and_the_roles_so_far():
    with pytest.raises(OpenQuestionsError) as raised:
        importer().attempt()
    (question,), (table,) = raised.value.questions, raised.value.tables
    assert {reply.settings: reply.sample for reply in question.replies} == {
        (Setting("doctors_values", "ranks"),): "Ivo: 1st Loom, 2nd Kiln, 3rd Mill",
        (Setting("doctors_values", "scores"),): "Ivo: 1st Mill, 2nd Kiln, 3rd Loom",
    }
    assert [column.role for column in table.columns] == ["doctor", *["choice"] * 3, "unused"]


def test_a_reply_settles_it_without_reading_the_file_again(folder):
    asking = importer()
    with pytest.raises(OpenQuestionsError):
        asking.attempt()
    (folder / "form.csv").unlink()
    assert asking.reply([Setting("doctors_values", "scores")])
    assert not asking.reply([Setting("doctors_values", "scores")])
    imported = asking.attempt()
    assert imported.data["doctors"]["Ivo"] == ["Mill", "Kiln", "Loom"]
    for spelling, expected in ((as_flag, "(see --priority)"), (as_argument, "(see `priority`)")):
        answer = import_answer(imported, "market.yaml", spelling)
        assert expected in answer.understood[-1]
        assert "Partner" in answer.warnings[0]
