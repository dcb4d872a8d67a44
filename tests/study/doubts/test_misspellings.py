import pytest

from floormatch.study.doubts.misspellings import twins


@pytest.mark.parametrize("slip", ["Potery", "Potttery", "Pottrey", "Pottary", "Pot-tery"])
def test_one_slip_of_the_hand_makes_twins(slip):
    assert twins(["Pottery", "Weaving", slip]) == [("Pottery", slip)]


@pytest.mark.parametrize("names", [("Lab A", "Lab B"), ("Room 11", "Room 12"), ("Kiln", "Mill")])
def test_a_number_or_a_letter_tells_names_apart(names):
    assert twins(names) == []
