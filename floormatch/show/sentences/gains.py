"""That more is possible, in one sentence."""

from floormatch.answers.parts.gains import More
from floormatch.show.sentences.words import Words


def more_notes(words: Words, more: More | None) -> list[str]:
    if more is None:
        return []
    ways, doctors, hospitals = [], words.doctor, words.hospital.plural
    if gain := more.placed:
        ways.append(
            f"{gain.flags} would place {doctors.count(gain.doctors)} ({gain.more:,} more), "
            f"but may overrule the rankings of {hospitals} and move others down their lists"
        )
    if gain := more.within_lists:
        ways.append(
            f"{gain.flags} would place {doctors.count(gain.doctors)} within their own lists "
            f"({gain.more:,} more), but ignores the rankings of {hospitals}, gives up "
            "stability and may reward lying"
        )
    return [f"More is possible: {'; and '.join(ways)}."]
