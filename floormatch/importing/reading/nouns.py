"""What a round calls its doctors, hospitals and regions, such as students and projects."""

from collections.abc import Sequence

from floormatch.files.markets.plurals import both_forms, plural_of
from floormatch.importing.dialogue.job import Job
from floormatch.importing.wording import headers


def propose_word(job: Job, term: str, texts: Sequence[str]) -> None:
    """Adopt the first noun in the texts that could stand for `doctor`, `hospital` or `region`."""
    plurals = dict(map(both_forms, (term, *headers.NOUNS[term].split())))
    forms = {form: (word, plural) for word, plural in plurals.items() for form in (word, plural)}
    found = next((forms[w] for text in texts for w in headers.words(text) if w in forms), None)
    if found and found[0] != term:
        job.proposed_words[term] = found


def written_words(job: Job) -> dict[str, str | list[str]]:
    """The market file's `words`. A plural is written only where it is irregular or unsure."""
    return {
        term: one if many == plural_of(one) and both_forms(one) == (one, many) else [one, many]
        for term, (one, many) in job.words.items()
    }
