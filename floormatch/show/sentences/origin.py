"""Which result an explanation or a report is about, and how that is known."""

from floormatch.answers.origin import Given

CUT_SHORT = (
    "The time ran out when this result was made, so it is only the best that had been found, "
    "and is not proved the best possible."
)


def origin_note(mechanism: str | None, given: Given | None) -> str:
    """The sentences that say which mechanism was run, and what came of running it."""
    if given is None:
        return f"These are the places that {mechanism} gives."
    ways = {"the earlier places kept": given.revised, "the waiting lists moved": given.move_up}
    how = " and ".join(way for way, was_taken in ways.items() if was_taken)
    rerun = f"{given.tried}, run again{f' with {how}' if how else ''},"
    if given.places == "same":
        return f"These are the given places, and {rerun} gives the same."
    if given.best_found:
        return f"These are the given places. {CUT_SHORT}"
    if given.places is None:
        doubt = "they name no mechanism of floormatch, and nor does the market file"
    elif given.places == "unknown":
        doubt = f"the time ran out in running {given.tried} again"
    else:
        doubt = f"{rerun} doesn't give the same, as when a result or its market has been edited"
    return f"These are the given places. Nothing is said of how they were made: {doubt}."
