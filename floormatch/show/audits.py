"""The checks, the search for lies, the list of stable matchings and `explain`, on the terminal."""

from floormatch.errors import count
from floormatch.show import story, words
from floormatch.show.screen import Screen
from floormatch.show.solution import show_out_of_time
from floormatch.show.words import Answer

_MOST = 40


def show_check(screen: Screen, answer: Answer) -> None:
    screen.line(story.verdict_line(answer), words.tone(answer))
    if answer["mechanism"]:
        screen.line(f"The matching is the outcome of {answer['mechanism']}.")
    lines = story.details(answer)
    cut = len(lines) > _MOST and not answer["witness"] and not screen.every_row
    screen.lines(
        [*lines[:_MOST], f"... and {len(lines) - _MOST:,} more; --all shows them."]
        if cut
        else lines
    )


def show_manipulations(screen: Screen, answer: Answer) -> None:
    found, noun = answer["manipulations"], answer["side"][:-1]
    sure = sum(entry["verdict"] == "found" for entry in found)
    groups = f", alone or in a group of up to {answer['group_size']}," * (answer["group_size"] > 1)
    headlines = {
        "found": f"Found: {count(sure, noun)} can gain by lying under {answer['mechanism']}.",
        "none": f"None: no {noun}{groups} gains by lying under {answer['mechanism']}.",
        "depends": (
            "Depends: a lie can change a hospital's staff, to one that its ranking can't compare."
        ),
        "unknown": (
            "Unknown: no profitable lie was proved, but the time ran out. "
            "Raise --time-limit or --jobs."
        ),
    }
    screen.line(headlines[answer["verdict"]], words.tone(answer))
    runs, agents = count(answer["reports_tried"], "run"), count(answer["agents"], noun)
    if answer["complete"]:
        screen.line(f"The search over {agents} is complete, after {runs} of the mechanism.")
    else:
        share = int(answer["covered"] * 1000) / 10
        screen.line(f"In the time limit, {runs} covered {share}% of the search over {agents}.")
    for entry in found if screen.every_row else found[:_MOST]:
        _show_lie(screen, entry)
    if len(found) > _MOST and not screen.every_row:
        screen.line(f"... and {len(found) - _MOST:,} more; --all shows them.")


def _show_lie(screen: Screen, entry: Answer) -> None:
    def names(listed: list[str]) -> str:
        most = len(listed) if screen.every_row else 20
        return ", ".join(listed[:most]) + ", ..." * (len(listed) > most) or "(nobody)"

    rows = []
    for label, listed, outcome, capacity in (
        ("truth", "true_list", "truthful", "true_capacity"),
        ("lie", "report", "misreported", "capacity"),
    ):
        if "capacity" in entry:
            rows.append(
                (
                    label,
                    f"{names(entry[listed])}; capacity {entry[capacity]}",
                    names(entry[outcome]),
                )
            )
        else:
            rows.append(
                (label, names(entry[listed]), words.place(entry[outcome], entry[f"{outcome}_rank"]))
            )
    screen.table([words.inert(entry["agent"]).lstrip(">"), "Reports", "Gets"], rows)
    for member, lie in entry["group"].items():
        if member != entry["agent"]:
            capacity = f"; capacity {lie['capacity']}" if "capacity" in lie else ""
            screen.line(f"Together with {member}, who reports {names(lie['report'])}{capacity}.")
    if entry.get("truthful_rank") and entry["truthful_rank"] == entry["misreported_rank"]:
        screen.line("The gain rests on a tie in her list that was broken on loading.")
    if entry["verdict"] == "depends":
        screen.line("Whether that is a gain depends on how it compares these two staffs.")


def show_matchings(screen: Screen, answer: Answer) -> None:
    found = answer["matchings"]
    stable = sum(entry["verdict"] == "stable" for entry in found)
    depends = f", and {len(found) - stable:,} that may be" * (stable < len(found))
    screen.line(
        f"{count(stable, 'stable matching')} ({answer['notion']}){depends}.", words.tone(answer)
    )
    if answer["complete"]:
        screen.line("The list is complete.")
    else:
        flag = "--limit" if answer["stopped_by"] == "limit" else "--time-limit"
        screen.line(f"The list was cut short by {flag}; raise it to see more.")
    if found:
        rows = (
            (
                number,
                entry["verdict"],
                ", ".join(f"{d}: {h or '-'}" for d, h in entry["assignment"].items()),
            )
            for number, entry in enumerate(found, 1)
        )
        screen.table([">#", "Verdict", "Assignment"], rows)


def show_explanations(screen: Screen, answer: Answer) -> None:
    if answer.get("verdict") == "unknown":
        show_out_of_time(screen)
    for number, entry in enumerate([*answer["doctors"], *answer["hospitals"]]):
        first, *rest = entry["text"].split("\n")
        screen.lines([""] * bool(number))
        screen.line(first, "title")
        screen.lines(rest)
