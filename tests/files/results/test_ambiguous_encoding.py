from tests.support import EXAMPLES, refusal, write


def test_a_csv_in_a_doubtful_encoding_is_asked_for_that_and_not_for_a_sheet(folder):
    rows = "doctor,hospital,note\nada,city,Loë Gärä-Leçfômâ\n"
    message = refusal(
        "check-stability", EXAMPLES / "small.yaml", write("r.csv", rows.encode("cp1252"))
    )
    assert "--encoding" in message
    assert "sheet" not in message
