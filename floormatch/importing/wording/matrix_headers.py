"""What the headers of a matrix hold beside names: a form's question, or a fact about each row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from floormatch.importing.wording import headers

_BARE_HYPHEN = re.compile(r"(?<=\S)-(?:>\s*|(?=[^\s>]))")
_OF_PREFERENCES = re.compile(r"rank(ing)?s?|rat(e|ings?)|pref(s|er\w*)?|scores?|choices?")
_QUESTION_CODE = re.compile(r"Q[0-9]+(\.[0-9]+)?")
_WORDS_OF_A_SENTENCE = 5
_TRAITS = headers.vocabulary(
    "experience level proficiency confidence familiarity knowledge ability seniority tenure"
)
"""Words that end the name of a fact whatever comes before them, as in `Welding experience`."""
_FACT_WORDS = _TRAITS | headers.vocabulary(
    "skill skills motivation commitment availability flexibility satisfaction effort workload "
    "attendance performance overall shifts sessions siblings"
)
_LINKS = headers.vocabulary("of per in a the no number prior previous wanted worked")
_ENOUGH_FOR_A_PATTERN = 3


def hyphen_cuts(header: str) -> Iterator[tuple[str, str]]:
    """Each way to read `Rank these-Kiln` or `Rank->Kiln` as a question, hyphen and all, and a name.

    What stands before the hyphen must read as a question, so `North-East` is not cut.
    """
    for hyphen in _BARE_HYPHEN.finditer(header[:600]):
        if header[hyphen.end() :] and _is_question(header[: hyphen.start()]):
            yield header[: hyphen.end()], header[hyphen.end() :]


def _is_question(text: str) -> bool:
    """Whether the text is a question's code, a sentence, or about preferences."""
    parts = headers.words(text)
    return (
        len(parts) >= _WORDS_OF_A_SENTENCE
        or text.endswith(("?", ":"))
        or bool(_QUESTION_CODE.fullmatch(text))
        or any(map(_OF_PREFERENCES.fullmatch, parts))
    )


def hyphenated_question(titles: Sequence[str]) -> str:
    """The question, with its hyphen, that begins the most headers; empty if too few share one.

    Further words that all of those share belong to the question, as in `Rank the two-day trips-`.
    A single word belongs to the names, as `Lab` does in `Rank-Lab-A`.
    """
    starts = Counter(start for title in titles for start, _ in hyphen_cuts(title))
    most = max(starts.values(), default=0)
    if most < 2 or (most == 2 and len(titles) > 3):
        return ""
    question, *longer = (start for start, times in starts.items() if times == most)
    for start in longer:
        if start.startswith(question) and " " in start.removeprefix(question):
            question = start
    return question


def seeming_facts(names: Sequence[str]) -> list[str]:
    """Those of a matrix's names that read as facts about each row; none, if most of them do."""
    unpatterned = _outside_pattern(names)
    facts = [name for name in names if _names_a_fact(name) or name in unpatterned]
    return facts if 2 * len(facts) <= len(names) else []


def _names_a_fact(name: str) -> bool:
    """Whether the name is a measure, a trait, or a question put to the person."""
    parts = [word for word in headers.words(re.sub(r"\(.*?\)", "", name)) if word not in _LINKS]
    if not parts:
        return False
    if parts[0] == "your" or (name.endswith("?") and not {"you", "your"}.isdisjoint(parts)):
        return True
    if parts[0] == "how" and parts[1:2] in (["many"], ["much"]):
        return True
    return parts[-1] in _TRAITS or all(w in _FACT_WORDS or headers.is_measure(w) for w in parts)


def _outside_pattern(names: Sequence[str]) -> list[str]:
    """The names without a number, where the others are a series with a number each.

    If the series is not all in one wording, only a name at either end counts.
    """
    numbered = [index for index, name in enumerate(names) if any(map(str.isdigit, name))]
    if len(numbered) < _ENOUGH_FOR_A_PATTERN:
        return []
    others = [name for name in names if not any(map(str.isdigit, name))]
    if len({headers.stem(names[index]) for index in numbered}) == 1:
        return others
    is_unbroken = numbered[-1] - numbered[0] + 1 == len(numbered)
    return others if is_unbroken and len(numbered) >= _ENOUGH_FOR_A_PATTERN * len(others) else []
