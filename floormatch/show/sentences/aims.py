"""What is proved of the best matching that was found before the time ran out."""

from floormatch.answers.parts.best_found import Aim, BestFound, OpenAim
from floormatch.answers.solution import Solution
from floormatch.errors import listing
from floormatch.show.sentences.phrases import nth
from floormatch.show.sentences.words import Words


def best_found_notes(words: Words, answer: Solution, found: BestFound) -> list[str]:
    """Sentences on the rules that the matching meets, the aims that are proved, and the next."""
    may_place_more = found.next is not None and _is_about_filling(found.next)
    but = ", though perhaps not `place: most`" if answer.place and may_place_more else ""
    notes = [f"It meets the rules{but}."]
    if found.proved:
        proved = listing([_figure(words, aim) for aim in found.proved], len(found.proved))
        kept = ", with the published places that stand" if found.keeping else ""
        notes.append(f"Proved best, in this order{kept}: {proved}.")
    if found.next is None:
        notes.append("Only the choice among equally good matchings, by priority, was cut short.")
    elif found.next.could_improve_by:
        notes.append(
            f"Not proved best: {_figure(words, found.next)}. That could still improve by "
            f"{found.next.could_improve_by:,} at most, to {found.next.bound:,}."
        )
    else:
        notes.append(f"It can't be beaten next either, with {_figure(words, found.next)}.")
    return notes


def _is_about_filling(aim: OpenAim) -> bool:
    return aim.aim == "placed" or aim.aim.endswith("_posts")


def _figure(words: Words, aim: Aim) -> str:
    """The aim's figure with what it counts: `7 campers placed`."""
    whole = int(aim.value)
    match aim.aim.split("_"):
        case ["placed"]:
            return f"{words.doctor.count(whole)} placed"
        case ["with", posts, "posts"]:
            return f"{words.doctor.count(whole)} with {posts} posts or more"
        case ["within", "lists"]:
            return f"{words.counted.count(whole)} within the lists"
        case ["beyond", "choice", choice]:
            return f"{words.counted.count(whole)} beyond the {nth(int(choice))} choice"
        case ["points"]:
            return f"{aim.value:,} {'point' if aim.value == 1 else 'points'}"
    return f"a sum of choice numbers of {whole:,}"
