"""The comparison of mechanisms, as a table and in sentences."""

from collections.abc import Callable

from floormatch.errors import count, listing
from floormatch.show.words import Answer

HEADERS = (
    "Mechanism",
    "Floors",
    ">Mean rank",
    ">Envy",
    ">Free seat",
    "Stability",
    ">Better",
    ">Worse",
)
RANK_HEADERS = (
    "Mechanism",
    ">1st",
    ">2nd",
    ">3rd",
    ">4th-5th",
    ">Later",
    ">Off list",
    ">Unassigned",
)
LEGEND = (
    "Envy: doctors who prefer a hospital that holds someone it ranks lower. "
    "Free seat: doctors who could "
    "move up to one with the floors met. Better, Worse: doctors, against two-stage. "
    "Mean rank: of those placed within their lists."
)


def _measured(answer: Answer) -> list[Answer]:
    return [row for row in answer["mechanisms"] if row["status"] == "ok"]


def rows(answer: Answer) -> list[list[object]]:
    return [
        [
            row["mechanism"],
            "met" if row["feasible"] else f"{row['floors_missed']:,} missed",
            "-" if row["ranks"]["mean"] is None else f"{row['ranks']['mean']:.2f}",
            *(
                row[key]
                for key in (
                    "justified_envy",
                    "could_take_free_seat",
                    "stability",
                    "better",
                    "worse",
                )
            ),
        ]
        for row in _measured(answer)
    ]


def rank_rows(answer: Answer) -> list[list[object]]:
    table: list[list[object]] = []
    for row in _measured(answer):
        ranks, bands = row["ranks"], [0] * 5
        for rank, doctors in ranks["by_choice"].items():
            bands[{"1": 0, "2": 1, "3": 2, "4": 3, "5": 3}.get(rank, 4)] += doctors
        table.append([row["mechanism"], *bands, ranks["outside_list"], ranks["unassigned"]])
    return table


def findings(answer: Answer) -> list[str]:
    """The price of the floors, then where two-stage loses, then where it wins."""
    by_name = {row["mechanism"]: row for row in _measured(answer)}
    if "two-stage" not in by_name:
        return []
    ours, da = by_name.pop("two-stage"), by_name["da"]
    missed = (
        "meets the floors" if da["feasible"] else f"misses {count(da['floors_missed'], 'floor')}"
    )
    lines = [
        f"The price of the floors: against plain da, which {missed}, two-stage leaves "
        f"{count(da['better'], 'doctor')} worse off and {da['worse']:,} better off."
    ]
    rivals = {name: row for name, row in by_name.items() if row["feasible"]}
    measures: dict[str, Callable[[Answer], int]] = {
        "justified envy": lambda row: row["justified_envy"],
        "free seats left": lambda row: row["could_take_free_seat"],
        "first choices": lambda row: -row["ranks"]["by_choice"].get("1", 0),
        "doctors unassigned or off their lists": lambda row: (
            row["ranks"]["unassigned"] + row["ranks"]["outside_list"]
        ),
        "a head count of who does better": lambda row: row["worse"] - row["better"],
        "stability": lambda row: row["stability"] == "blocked",
    }
    for verb, sign in (("loses to", 1), ("beats", -1)):
        for measure, cost in measures.items():
            if names := [
                name for name, row in rivals.items() if sign * (cost(ours) - cost(row)) > 0
            ]:
                lines.append(f"On {measure}, two-stage {verb} {listing(names)}.")
    return lines


def ties_caveat(answer: Answer) -> list[str]:
    tied = any(answer["ties_broken"].values())
    return [
        "Envy, Free seat, Better and Worse follow the lists after their ties were broken."
    ] * tied


def skipped(answer: Answer) -> list[str]:
    return [row["reason"] for row in answer["mechanisms"] if row["status"] != "ok"]
