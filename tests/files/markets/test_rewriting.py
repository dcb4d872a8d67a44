"""An edited market file keeps whatever the edit doesn't touch."""

import pytest

from floormatch.files.documents.reader import read_document
from floormatch.files.markets.edits import edited
from floormatch.files.markets.rewriting import loses_comments, rewritten
from floormatch.files.source import Source
from tests.support import EXAMPLES, no_warning

TEXT = """\
# The spring round.
doctors:
    ada: [city, hills]   # asked twice
    "007":
    - hills
    - city
hospitals:
    # Town first.
    city:
        capacity: 2
        ranking: ["007", ada]

    hills: {capacity: 1}  # the old barn
seed: 4"""


def data_in(text):
    return read_document(Source("market.yaml", text.encode(), warn=no_warning)).data


def after(text, *edits):
    return rewritten(text, data_in(text), edited(data_in(text), edits)[0])


def test_only_the_changed_entry_is_written_anew():
    block = '    city:\n        capacity: 2\n        ranking: ["007", ada]\n'
    line = '    city: {capacity: 3, ranking: ["007", ada]}\n'
    new = after(TEXT, "hospitals.city.capacity=3")
    assert new == TEXT.replace(block, line) + "\n"
    assert not loses_comments(TEXT, new)


def test_windows_line_endings_are_kept():
    windows, edit = TEXT.replace("\n", "\r\n"), "hospitals.city.capacity=3"
    assert after(windows, edit) == after(TEXT, edit).replace("\n", "\r\n")


def test_keys_and_entries_come_and_go():
    new = after(TEXT, "seed=null", "posts=2", "doctors.no=[city]", "hospitals.hills.may_close=yes")
    assert new.startswith(TEXT[: TEXT.index("hospitals:")] + '    "no": [city]\n')
    assert new.endswith("    hills: {capacity: 1, may_close: true}\nposts: 2\n")
    assert loses_comments(TEXT, new)


@pytest.mark.parametrize(
    "text",
    [
        "doctors: {a: [x]}\nhospitals:\n  x: &same {capacity: 1}\n  y: *same\n",
        '{"doctors": {"a": ["x"]},\n"hospitals": {"x": {"capacity": 1}, "y": {"capacity": 1}}}',
        "doctors:\r\n  a: [x]\r\nhospitals: {x: {capacity: 1},\r\n  y: {capacity: 1}}\r\n",
    ],
)
def test_any_layout_gives_the_right_data(text):
    hospitals = {"x": {"capacity": "5"}, "y": {"capacity": "1"}}
    new = after(text, "hospitals.x.capacity=5")
    assert data_in(new) == {"doctors": {"a": ["x"]}, "hospitals": hospitals}
    assert "capacity: 5" in new


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_a_new_key_leaves_each_example_as_it_was(path):
    text = path.read_text(encoding="utf-8")
    assert after(text, "place=most").replace("place: most\n", "") == text
