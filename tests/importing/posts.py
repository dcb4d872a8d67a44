"""A round of two doctors and three posts, for tests that vary one of its tables."""

from tests.support import answer, write

POSTS = "hospital,capacity\nCity,2\nCoast,1\nHills,1\n"
CHOICES = "Name,1st choice,2nd choice,3rd choice\nAda,Coast,City,Hills\nBen,Hills,City,\n"
LISTS = {"Ada": ["Coast", "City", "Hills"], "Ben": ["Hills", "City"]}


def arguments(doctors=CHOICES, hospitals=POSTS, *flags, **tables):
    tables = {"doctors": doctors, "hospitals": hospitals} | tables
    files = [
        part for kind, text in tables.items() for part in (f"--{kind}", write(f"{kind}.csv", text))
    ]
    return ["import", *files, "--unlisted", "last", *flags]


def imported(*given, **tables):
    return answer(*arguments(*given, **tables))


def repairs(*given, **tables):
    return {
        (r["kind"], r["place"])
        for r in answer(*arguments(*given, **tables), "-o", "m.yaml")["repairs"]
    }
