"""What a question or a key says of its figures: ranks (low is better) or scores (high is)."""

import re
from collections.abc import Iterator

from floormatch.importing.wording import headers

_RANKS = headers.vocabulary(
    "rank ranks ranked order priority position choice rang reihenfolge classement rangorde"
)
COSTS = headers.vocabulary("cost costs distance distances penalty km miles minutes commute")
_SCORES = headers.vocabulary(
    "rate ratings scores score points rating merit grade mark gpa weight utility stars bid punkte"
)
_GOOD = (
    r"best|most|more|better|high|top\b|first|1st|favou?r|prefer|love|like|want|interest|great|excell"
    r"|strong|beste|liebst|hochst|meilleur|mejor|plus\b|hoogst|meest"
)
_BAD = (
    r"wors[te]|least|less|low|last|bottom|not?\b|never|can'?t|don'?t|dislik|hate|bad|poor|un(?:want|av)"
    r"|schlecht|wenigst|nicht|niedrig|pire|moins|peor|menos|laagst|minst"
)
_IS = r"(?:=|\b(?:is|are|being|means|indicates?|represents|ist|est|es|as|for)\b)"
_CLAUSE = r"((?:1st|[^\d,;.()\[\]]){1,60})"


def said(text: str) -> str | None:
    """`ranks` or `scores`, if the text has a word for one and none for the other."""
    words = set(headers.words(text))
    ranks, scores = bool(words & (_RANKS | COSTS)), bool(words & _SCORES)
    if ranks == scores:
        return None
    return "ranks" if ranks else "scores"


def _is_good(clause: str) -> bool | None:
    """Whether the clause praises or blames; None if it does neither, or names both ends."""
    clause = re.split(r"\b(?:and|while|und)\b", clause)[0]
    if re.search(r"\b(best|most|highest|first)\b.*\bto\b.*\b(worst|least|lowest|last)", clause):
        return None
    if re.search(rf"\b({_BAD})", clause):
        return False
    return True if re.search(rf"\b({_GOOD})", clause) else None


def _legend(text: str) -> Iterator[tuple[float, bool | None]]:
    """Each figure that the text explains, and whether it is a good one."""
    for pattern in (
        rf"(?<![\d.])(\d+)['\"]?\s*{_IS}\s*{_CLAUSE}",
        rf"(?:^|[(,;]|\bfrom|\) to)\s*(\d+)\s*[-–:(]\s*{_CLAUSE}",
        r"(?<!top )\b(\d+)\s*\(((?:(?!first)[^\d()]){1,20})\)",
    ):
        for match in re.finditer(pattern, text):
            yield float(match[1]), _is_good(match[2])
    for match in re.finditer(
        r"([a-z]+(?: [a-z]+)?)\s*(?:(?:=|\b(?:is|as|an?|gets))\s*(\d+)|\((\d+)\))", text
    ):
        yield float(match[2] or match[3]), _is_good(match[1])
    more = r"\b(?:(higher|larger|bigger|greater)|lower|smaller)(?: (?:the )?\w+)?"
    for match in re.finditer(rf"{more},?\s*(?:{_IS}|\bthe\b)\s*{_CLAUSE}", text):
        yield float("inf") if match[1] else 1, _is_good(match[2])


def stated(text: str, highest: float) -> set[str]:
    """The directions that the text states, as in `1 = best` or `higher is better`."""
    directions = set()
    for value, good in _legend(headers.plain(text[:2000].casefold()).replace("’", "'")):
        if good is not None and (value == 1 or (value == 0 and good)) and highest > value:
            directions.add("ranks" if good else "scores")
        elif good is not None and value >= highest and value > 1:
            directions.add("scores" if good else "ranks")
    return directions


def runs_upwards(text: str) -> bool:
    """Whether it speaks of an order from the worst to the best, whose figures may go either way."""
    return bool(
        re.search(r"(?i)\b(least|worst|lowest)( [^\W\d]+){0,2} to (the )?(most|best|highest)", text)
    )


def explains(text: str) -> set[float]:
    """The figures of which the text says something, understood or not."""
    return {float(value) for value in re.findall(r"(?<![\d.])(\d{1,9})\s*=\s*[^\d\s]", text[:2000])}
