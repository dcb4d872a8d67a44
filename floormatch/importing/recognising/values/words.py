"""The order of preferences that are given in words, such as `Yes`, `Maybe` and `No`."""

from collections import Counter

from floormatch.errors import count, listing, quote
from floormatch.importing.dialogue.questions import Picking, Question, Reply, reply
from floormatch.importing.recognising.values.values import Values, passing_over
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure, value_of, yes_or_no
from floormatch.importing.wording.liking import REFUSED, merit
from floormatch.messages import Setting


def words_in_order(values: Values) -> tuple[str, ...]:
    """The values in words, best first. Those that mean "not this one" join `values.unlisted`."""
    words = _Words(values)
    if not words.rest or len(words.rest) > 12:
        return words.stated
    listed = words.listed()
    values.unlisted.update(set(words.rest) - set(listed))
    return (*words.stated, *listed)


class _Words:
    """The values that are no figures: those that the request orders, and the rest."""

    def __init__(self, values: Values) -> None:
        self._values = values
        # Each value has its commonest spelling, which is written last.
        self._spelling = {value_of(c): c for c in reversed(values.cells) if figure(c) is None}
        scale = [
            value_of(part.strip()) for part in (values.table.job.request.scale or "").split(">")
        ]
        self.stated = tuple(value for value in scale if value in self._spelling)
        settled = {*values.unlisted, *self.stated}
        self.rest = [value for value in reversed(self._spelling) if value not in settled]

    def listed(self) -> list[str]:
        """Those of the rest that put a name on a list, best first. Only yes and no go unasked."""
        values, rest = self._values, self.rest
        liked = [value for value in rest if merit(value) != REFUSED]
        liked.sort(key=lambda value: -(merit(value) or 0))
        refused = [value for value in rest if value not in liked]
        if self.stated or any(figure(cell) is not None for cell in values.cells):
            self._ask_of_strays(liked + refused)
            return []
        if not all(map(_is_plain, rest)):
            self._ask_of_order(liked, refused)
        elif headers.refuses(values.question):
            orders = [order for order in (refused, liked) if order]
            cause = f"{quote(values.question)} seems to ask what is not wanted. Which are wanted?"
            values.ask(cause, *(self._reply("", order) for order in orders), is_likely=True)
            return orders[0]
        elif "x" in rest:
            values.doubt(f"{quote(self._spelling['x'])} is read as wanted.")
        return liked

    def _ask_of_strays(self, order: list[str]) -> None:
        """Ask about words that stand among figures, or outside the stated scale."""
        self._values.ask(
            f"{self._rest_in_words()} is not a number. Mend it, or say what it means.",
            self._reply("not this one", []),
            self._reply("listed, after all the others", order),
            cell=self._spelling[self.rest[0]],
            is_likely=all(merit(value) == REFUSED for value in self.rest),
        )

    def _ask_of_order(self, liked: list[str], refused: list[str]) -> None:
        """Propose the order that the words suggest. It takes a distinct merit for each."""
        values, first = self._values, self._spelling[self.rest[0]]
        cause = f"the cells hold the words {self._rest_in_words()}."
        merits = set(map(merit, liked))
        if len(liked) > 1 and (None in merits or len(merits) < len(liked)):
            cause += " Which are wanted, and in what order?"
            values.reading.evidence.questions.append(
                Question(values.place_of(first), cause, (), picking=self._picking())
            )
            return
        replies = [self._reply("", liked)]
        if refused:
            replies.append(self._reply("", liked + refused))
        values.ask(
            f"{cause} Check their order, the best first.",
            *replies,
            cell=first,
            is_likely=None not in merits,
        )

    def _picking(self) -> Picking:
        """The words, to be put in order. Those that are not picked mean "not this one"."""
        times = Counter(value_of(cell) for column in self._values.columns for cell in column.cells)
        return Picking(
            [(quote(self._spelling[v]), f"in {count(times[v], 'cell')}") for v in self.rest],
            (Setting("scale", "BEST > NEXT"), passing_over(self._values.side, "UNWANTED")),
            lambda picked: self._reply("", [self.rest[index] for index in picked]).settings,
        )

    def _rest_in_words(self) -> str:
        return listing([quote(self._spelling[value]) for value in self.rest])

    def _reply(self, meaning: str, order: list[str]) -> Reply:
        """The reply that lists these values in this order, and passes over the others."""
        settings = []
        if order:
            scale = " > ".join(self._spelling[value] for value in (*self.stated, *order))
            settings.append(Setting("scale", scale))
        for value in self.rest:
            if value not in order:
                settings.append(passing_over(self._values.side, self._spelling[value]))
        return reply(meaning, *settings)


def _is_plain(value: str) -> bool:
    """Whether the value is a yes, a no or a maybe, whose order needs no asking."""
    return yes_or_no(value) is not None or value in ("maybe", "if need be")
