"""The best result that a method had found when its time ran out, which may still be published."""

from typing import Any

from floormatch.answers.solution import Solution, rows_of, with_best_found
from floormatch.errors import InputError
from floormatch.show.sentences.aims import best_found_notes
from floormatch.show.sentences.words import Words
from floormatch.web.round.published import frozen
from floormatch.web.round.round import Round
from floormatch.web.steps.attempt import digest_of
from floormatch.web.steps.fates import Fates
from floormatch.web.visit import Saving


def caveats(words: Words, solution: Solution) -> list[str]:
    """Sentences on what is proved of a best result found, and none for any other result."""
    if solution.best_found is None:
        return []
    lead = "The time ran out, so this is only the best result that was found."
    return [lead, *best_found_notes(words, solution, solution.best_found)]


def offer(words: Words, solution: Solution) -> dict[str, Any]:
    """What the page shows of the best result found, before it is published."""
    found = with_best_found(solution)
    return {
        "caveats": caveats(words, solution),
        "fates": Fates(found),
        "doctors": solution.size.doctors,
        "digest": _digest(found),
    }


def publish(round_: Round) -> Saving:
    """Publish the best result found, if it is the one that the page showed.

    A search that is cut short needn't stop at the same result twice.
    """
    round_.tell_progress("Writing the workbook")
    solution = round_.file.solved.solution
    if round_.visit.text("found") != _digest(with_best_found(solution)):
        raise InputError(
            "The search was run again, and ended at another result. Nothing was published. "
            "Reload the page to see it."
        )
    return Saving("/publish", result=frozen(round_.file, solution))


def _digest(solution: Solution) -> str:
    places = [(row.doctor, row.hospital) for row in rows_of(solution)]
    return digest_of(repr(places).encode(errors="replace"))
