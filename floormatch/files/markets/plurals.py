"""The singular and the plural of an English noun, from either of them."""

import re

_IRREGULAR_PLURALS = {
    "child": "children",
    "person": "people",
    "man": "men",
    "woman": "women",
    "freshman": "freshmen",
    "midwife": "midwives",
    "alumnus": "alumni",
    "thesis": "theses",
    "quiz": "quizzes",
    "series": "series",
    "species": "species",
    "corps": "corps",
    "staff": "staff",
}
_IRREGULAR_SINGULARS = {plural: singular for singular, plural in _IRREGULAR_PLURALS.items()}

_SINGULAR_IN_S = re.compile(r".*(ss|us|is)|alias|atlas|canvas|lens|.*kurs|cours|parcours")
"""Words that end in `s` and are not plurals. The last three are a course in German and French."""

_PLURAL_BY_S_ALONE = re.compile(
    r"(movi|rooki|cooki|newbi|browni|nich|cr[eè]ch|tranch|.*[aeo]us)es"
    r"|(bureau|menu|guru|tableau|taxi|safari|ski)s"
)
"""Plurals that the endings would misread: `movies` is not of `movy`, nor is `menus` a singular."""


def plural_of(word: str) -> str:
    """The regular English plural."""
    if re.search(r"[^aeiou]y$", word):
        return word[:-1] + "ies"
    return word + ("es" if word.endswith(("s", "x", "z", "ch", "sh")) else "s")


def both_forms(phrase: str) -> tuple[str, str]:
    """The singular and the plural of a noun that is given in either number.

    Only the last word of a phrase such as `exchange students` changes.
    """
    before, space, word = phrase.rpartition(" ")
    singular = _singular_of(word)
    if singular != word:
        return before + space + singular, phrase
    irregular = _IRREGULAR_PLURALS.get(word.lower())
    plural = _in_case_of(word, irregular) if irregular else plural_of(word)
    return phrase, before + space + plural


def _singular_of(word: str) -> str:
    """The singular of a plural. Any other word is returned as it is."""
    lower = word.lower()
    if lower in _IRREGULAR_SINGULARS:
        return _in_case_of(word, _IRREGULAR_SINGULARS[lower])
    if _PLURAL_BY_S_ALONE.fullmatch(lower):
        return word[:-1]
    # A capital S ends an abbreviation such as `SHS`, whereas `GPs` is a plural.
    if len(word) < 3 or not word.endswith("s") or _SINGULAR_IN_S.fullmatch(lower):
        return word
    if re.search(r"..[^aeiou]ies$", lower):
        return word[:-3] + "y"
    if re.search(r"(ss|us|x|zz|ch|sh|alias|atlas|canvas|lens)es$", lower):
        return word[:-2]
    return word[:-1]


def _in_case_of(model: str, word: str) -> str:
    """The word, with a first capital if the model has one."""
    return word.capitalize() if model[0].isupper() else word
