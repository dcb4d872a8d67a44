"""The plain meaning of each term of art that a piece of a page uses."""

import re

from floormatch.show.sentences.glossary import descriptions, terms
from floormatch.show.sentences.words import Words

_SIGNS = {
    "Stage, cutoff": "stage|cutoff",
    "Floor respecting stable": "stable|stability|blocked|blocking",
    "Coalition, responsive preferences": "coalition|responsive",
    "Pareto efficient": "pareto|efficient|efficiency",
    "Justified envy": "envy",
    "Bind": "bind|binding",
    "Market": "market",
}
"""The words that betray a term, where they aren't just its name."""
_EVERYDAY_NAMES = ("greedy", "generous", "da")
"""Mechanisms whose names may well be a person's, or an ordinary word."""


def _meanings(words: Words) -> dict[str, str]:
    doctors, hospital = words.doctor.plural, words.hospital
    return {
        "Floor": f"A minimum: the fewest {doctors} allowed.",
        "Soft floor": "A minimum that is met as nearly as possible, and may fall short.",
        "Ceiling": f"A maximum: the most {doctors} allowed.",
        "Post": f"One place of {words.doctor.a} who may have several.",
        "Draft order": "Everyone's first turn in priority order, the second in reverse, and so on.",
        "Bind": "A minimum binds when it is only just met.",
        "Market": f"This round: its {doctors}, {hospital.plural} and rules.",
        "Matching": "A result: who goes where.",
        "Mechanism": "The method that turns the choices into a result.",
        "Feasible": "Within all the rules.",
        "Seed": "The lottery number. The same number always gives the same draw.",
        **terms(words),
        **descriptions(words),
    }


def terms_in(text: str, words: Words) -> dict[str, str]:
    """The meaning of each term in the text, and of each that those meanings use in turn."""
    meanings = _meanings(words)
    found: set[str] = set()
    while new := {term for term in meanings.keys() - found if _is_used(term, text)}:
        found |= new
        text = " ".join(meanings[term] for term in new)
    return {term: meaning for term, meaning in meanings.items() if term in found}


def _is_used(term: str, text: str) -> bool:
    if term in _EVERYDAY_NAMES:
        return bool(re.search(rf"(?:mechanism|under|As) {term}\b|\b{term} (?:is|takes)\b", text))
    return bool(re.search(rf"\b(?:{_SIGNS.get(term, re.escape(term))})s?\b", text, re.IGNORECASE))
