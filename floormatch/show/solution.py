"""`solve` and `validate` on the terminal, and any answer that has no outcome."""

from floormatch.show import story, words
from floormatch.show.screen import Screen
from floormatch.show.words import Answer

_SMALL = 40


def show_no_outcome(screen: Screen, answer: Answer) -> bool:
    """Tell of floors that can't be met, if that is the answer."""
    if "conflict" not in answer:
        return False
    screen.line("The floors can't be met.", "no")
    screen.lines(words.conflict_notes(answer["conflict"]))
    if answer["conflict"]:
        rows = (
            (words.floor_name(f), f["floor"], f["seats"]) for f in answer["conflict"]["details"]
        )
        screen.table(["Floor", ">Minimum", ">Seats"], rows, _SMALL)
    return True


def show_out_of_time(screen: Screen) -> None:
    screen.line(
        "Unknown: the time ran out, and nothing is guessed. Raise --time-limit.", "undecided"
    )


def show_solution(screen: Screen, answer: Answer) -> None:
    if answer["assignment"] is None:
        show_out_of_time(screen)
        return
    screen.line(words.headline(answer), "yes" if answer["feasible"] else "no")
    name = f"{answer['market']}: " if answer["market"] else ""
    screen.line(f"{name}{words.size(answer)}; mechanism {answer['mechanism']}.")
    doctors = answer["size"]["doctors"]
    if ranks := words.rank_rows(answer["ranks"], 10):
        rows = ((label, n, f"{n / doctors:.1%}", screen.bar(n / doctors)) for label, n in ranks)
        screen.table(["Result", ">Doctors", ">Share", ""], rows)
    screen.line()
    screen.lines(words.outcome_notes(answer))
    if floors := answer["floors"]:
        if len(floors) > _SMALL:
            floors = sorted(
                floors, key=lambda f: (f["met"], f["kind"] == "hospital", not f["binding"])
            )
        lines = (
            (words.floor_name(f), f["floor"], f["count"], f["seats"], words.floor_state(f))
            for f in floors
        )
        screen.table(
            ["Floor", ">Minimum", ">Count", ">Seats", "State"],
            lines,
            _SMALL if len(floors) <= _SMALL else 10,
        )
    if doctors > _SMALL and not screen.every_row:
        screen.line()
        screen.line(f"--all shows all {doctors:,} placements; -o result.csv writes them.")
    elif doctors:
        placements = (
            (
                d,
                "-" if h is None else h,
                words.choice(h, answer["rank"][d]),
                answer["stage"][d] or "-",
            )
            for d, h in answer["assignment"].items()
        )
        screen.table(["Doctor", "Hospital", "Result", ">Stage"], placements)


def show_validation(screen: Screen, answer: Answer) -> None:
    if answer["feasible"]:
        screen.line("The file is sound, and its floors can be met.", "yes")
    else:
        show_out_of_time(screen)
    shapes = {
        "nested": "disjoint or nested",
        "overlapping": "overlapping",
        "any_of": "with alternatives",
    }
    screen.line(
        words.size(answer) + f" ({shapes[answer['shape']]})" * bool(answer["size"]["floors"]) + "."
    )
    screen.lines(words.ties_note(answer))


def show_report(screen: Screen, answer: Answer) -> None:
    if answer["assignment"] is None:
        show_out_of_time(screen)
        return
    screen.line(words.headline(answer), words.tone(answer))
    screen.line(story.verdict_line(answer["audit"]), words.tone(answer["audit"]))
    screen.line(f"Wrote {answer['file']}.")
