"""What the figures of a matrix mean: their direction, their zeros, and any that stand far off."""

import re
from dataclasses import replace

from floormatch.errors import listing, quote
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.recognising.reading import Reading, Scale, Side
from floormatch.importing.recognising.values.figures import (
    Figures,
    direction_shown,
    far_off,
    is_ranking,
)
from floormatch.importing.recognising.values.values import Values, passing_over, unlisted_values
from floormatch.importing.recognising.values.words import words_in_order
from floormatch.importing.tables.cell_types import report_thousands
from floormatch.importing.tables.column import span
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers, legends
from floormatch.importing.wording.cells import (
    figure,
    is_ordinal,
    value_of,
)
from floormatch.messages import Message, Setting

_MEANING = {"ranks": "lower is better", "scores": "higher is better"}
_ZERO = {"unlisted": "not this one", "value": "the best"}
_ROUND_MARK = r"-?(99+|1000+)"
"""The figures that people write for "not this one"."""


def with_scale(table: HeadedTable, side: Side, reading: Reading) -> Reading:
    """The reading with its scale: the direction, the words, and what means "not this one"."""
    if not reading.has_figures:
        unlisted = frozenset(unlisted_values(table.job, side.table))
        return replace(reading, scale=Scale(unlisted=unlisted))
    values = Values(table, side, reading)
    in_words = words_in_order(values)
    report_thousands(table, values.columns, values.cells)
    found = _Figures(values).direction() if values.lists() else "ranks"
    return replace(reading, scale=Scale(found, frozenset(values.unlisted), in_words))


class _Figures:
    """The evidence on whether a table's figures are ranks or scores, weighed."""

    def __init__(self, values: Values) -> None:
        request = values.table.job.request
        self._values = values
        self._lists = values.lists()
        self._names = len(values.reading.targets)
        self._given = request.values_of(values.side.table)
        self._zero = request.zero
        self._export = values.table.export
        self._said = legends.said(values.question) or legends.said(values.title)

    def _setting(self, direction: str) -> Setting:
        """The setting that states a direction for this table."""
        return Setting(f"{self._values.side.table}_values", direction)

    @property
    def _highest(self) -> float:
        return max(map(max, self._lists), default=0)

    def direction(self) -> str:
        """`ranks` or `scores`. The figures that mean "not this one" join `values.unlisted`."""
        values = self._values
        if values.reading.tied or self._are_ticks():
            return self._as_ticks()
        odd = far_off(self._lists, self._names)
        if odd and not self._export.values:
            self._weigh_far_off(odd)
        stated = legends.stated(values.text, self._highest)
        if self._given and stated and self._given not in stated:
            meaning = _MEANING[stated.pop()]
            values.doubt(f"its wording says that {meaning}, but it is read as {self._given}.")
        found = self._given or self._export.values or self._weighed(stated)
        zeros = self._open_meanings_of_zero()
        if found is None:
            found = self._ask_of_direction(zeros)
        elif found == "ranks" and zeros:
            replies = (reply(_ZERO[each], Setting("zero", each)) for each in zeros)
            values.ask(
                "a rank of 0 could be the best, or no rank.",
                *replies,
                cell=values.cell_of(0),
                is_likely=True,
            )
        if 0 in values.figures().values() and self._meaning_of_zero(found, zeros) == "unlisted":
            values.unlisted.add("0")
        return found

    def _open_meanings_of_zero(self) -> list[str]:
        """What 0 could mean, the likelier first; nothing if there is no 0, or the request says."""
        if self._zero or 0 not in self._values.figures().values():
            return []
        once_in_each = all(own.count(0) == 1 for own in self._lists)
        return ["value", "unlisted"] if once_in_each else ["unlisted", "value"]

    def _meaning_of_zero(self, direction: str, zeros: list[str]) -> str:
        """`unlisted` or `value`. A doctor's score of 0 is a refusal, unless some score is lower."""
        if self._zero:
            return self._zero
        if direction == "ranks":
            return zeros[0]
        is_lowest = min(self._values.figures().values()) >= 0
        return "unlisted" if self._values.side.owner == "doctor" and is_lowest else "value"

    def _are_ticks(self) -> bool:
        """Whether there are only 1s and 0s, in lists too long for those to be ranks from 0."""
        binary = set(self._values.figures().values()) == {0, 1} and max(map(len, self._lists)) > 2
        unsaid = not (self._given or self._export.values) and self._said != "ranks"
        return binary and unsaid and self._values.side.owner == "doctor"

    def _as_ticks(self) -> str:
        """The direction of ticks, which is `scores`: 1 is wanted, and 0 is not."""
        values = self._values
        if not values.reading.tied and headers.refuses(values.question):
            inverse = (
                self._setting("ranks"),
                Setting("zero", "value"),
                passing_over(values.side, "1"),
            )
            values.ask(
                f"{quote(values.question)} seems to ask what is not wanted. Which are wanted?",
                reply("those with 0", *inverse),
                reply("those with 1", self._setting("scores")),
                is_likely=True,
            )
        elif not values.reading.tied:
            values.doubt("1 is read as wanted, and 0 as not.")
        if self._zero != "value" and 0 in values.figures().values():
            values.unlisted.add("0")
        return "scores"

    def _weigh_far_off(self, odd: list[float]) -> None:
        """Ask whether far-off figures mean "not this one". With a direction given, only doubt
        it.
        """
        values = self._values
        cells = [values.cell_of(value) for value in odd]
        settings = [passing_over(values.side, cell) for cell in cells]
        cause = f"{listing(cells)} is far from the other figures"
        scored = "scores" in (self._said, *legends.stated(values.text, self._highest))
        if self._given or (scored and not re.fullmatch(_ROUND_MARK, value_of(cells[0]))):
            mend = Message('If it means "not this one", give ', Message.joined(" ", settings), ".")
            values.doubt(f"{cause}, but is read as one. " + mend)
            return
        values.unlisted.update(map(value_of, cells))
        self._lists = values.lists()
        yes = [reply("yes", *settings)]
        is_likely = all(re.fullmatch(f"-1|{_ROUND_MARK}", value_of(cell)) for cell in cells)
        if odd[0] < 0 and not self._said:  # which tells nothing of the rest
            has_zeros = 0 in values.figures().values()  # as a scale from -1 upwards has
            is_likely = is_likely and not has_zeros and _are_plainly_ranks(self._lists, self._names)
            ways = ["ranks", "scores"]
            if not _look_ranked(self._lists, self._names):
                ways.reverse()
            yes = [
                reply(f"yes, and {_MEANING[way]}", *settings, self._setting(way)) for way in ways
            ]
            self._given = ways[0]
        no = (reply(f"no, and {meaning}", self._setting(way)) for way, meaning in _MEANING.items())
        values.ask(
            f'{cause}. Does it mean "not this one"?', *yes, *no, cell=cells[0], is_likely=is_likely
        )

    def _weighed(self, stated: set[str]) -> str | None:
        """The direction, or None where the evidence is lacking or conflicts."""
        values, lists = self._values, self._lists
        rankings = sum(is_ranking(list(filter(None, own))) for own in lists)
        ranked = 5 * rankings >= 4 * len(lists)
        strict = all(is_ranking(own, strictly=True) for own in lists)
        if any(map(is_ordinal, values.figures())):
            return self._because("ranks", "the cells are ordinals")
        if stated:
            return None if len(stated) > 1 else self._because(stated.pop(), "the wording says so")
        if self._said:
            return self._by_word(self._said, ranked, strict)
        if ranked and any((figure(value) or 0) > self._highest for value in values.unlisted):
            why = 'the figure for "not this one" is higher than all the others'
            return self._because("ranks", why, sure=strict)
        found, why = direction_shown(lists, self._names)
        if found == "scores" and self._highest > 10 and values.side.targets is None:
            return None  # they could as well be distances or minutes
        if ranked and self._export.tool == "Qualtrics":
            found, why = "ranks", "a rank order in Qualtrics gives ranks"
        return found and self._because(found, why, sure=self._highest == 1 and found == "ranks")

    def _by_word(self, said: str, ranked: bool, strict: bool) -> str | None:
        """The direction that one word suggests; None if a key or the figures may say otherwise."""
        text = self._values.text
        explained = legends.explains(text) - {0}
        costs = not legends.COSTS.isdisjoint(headers.words(text))
        fractions = any(0 < value < 1 for own in self._lists for value in own)
        if said == "scores":
            contrary = explained == {1}
            sure = not strict or self._highest == 1
        else:
            plain = "rank" in text.casefold()  # unlike `priority`, of which more may be better
            large = not plain and direction_shown(self._lists, self._names)[0] == "scores"
            keyed = bool(explained) and 1 not in explained
            contrary = not costs and (fractions or large or keyed or legends.runs_upwards(text))
            sure = ranked or costs
        return None if contrary else self._because(said, f"a word suggests {said}", sure)

    def _because(self, found: str, why: str, sure: bool = True) -> str:
        """The direction, with its grounds recorded, and a doubt unless those are `sure`."""
        self._values.reading.evidence.grounds.append(why)
        if not sure:
            other = self._setting("scores" if found == "ranks" else "ranks")
            better = "higher" if found == "scores" else "lower"
            self._values.doubt(
                Message(f"{better} is read as better, only since {why}. If not, give ", other, ".")
            )
        return found

    def _ask_of_direction(self, zeros: list[str]) -> str:
        """The likelier direction, with a question recorded."""
        as_ranks = [
            reply(
                f"lower is better, and 0 is {_ZERO[each]}",
                self._setting("ranks"),
                Setting("zero", each),
            )
            for each in zeros
        ] or [reply(_MEANING["ranks"], self._setting("ranks"))]
        as_scores = [reply(_MEANING["scores"], self._setting("scores"))]
        likely = _look_ranked(self._lists, self._names)
        replies = as_ranks + as_scores if likely else as_scores + as_ranks
        # Scores are never proposed, since 1 may be the best on any scale.
        from_one = [[v + 1 for v in own] if zeros[:1] == ["value"] else own for own in self._lists]
        is_plain = likely and self._highest > 1 and _are_plainly_ranks(from_one, self._names)
        cause = f"the figures could be ranks or scores. They are in {span(self._values.columns)}."
        self._values.ask(cause, *replies, is_likely=is_plain)
        return "ranks" if likely else "scores"


def _are_plainly_ranks(lists: Figures, names: int) -> bool:
    """Whether nearly all lists are rankings, and are not just as likely to be points.

    Where nearly all stop at one figure, short of the number of names, people may have ranked
    their top five, or may have given five points to the best and one to the fifth.
    """
    rankings = sum(is_ranking(list(filter(None, own))) for own in lists)
    highest = max(map(max, lists), default=0)
    cut_off = sum(max(own) == highest and sum(map(bool, own)) < names for own in lists)
    return 5 * rankings >= 4 * len(lists) > 5 * cut_off


def _look_ranked(lists: Figures, names: int) -> bool:
    """Whether most lists could be ranks, which seldom repeat or pass the number of names."""
    kept = (list(filter(None, own)) for own in lists)
    ranked = sum(len(set(own)) == len(own) and max(own, default=0) <= names for own in kept)
    return 2 * ranked >= len(lists)
