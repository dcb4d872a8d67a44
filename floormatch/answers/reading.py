"""How a market file is read: the settings that override the file, for any question."""

from dataclasses import dataclass

from floormatch.files.documents.document import Document
from floormatch.files.markets.reader import load_market, market_of, read_market
from floormatch.files.markets.writer import unlisted_of
from floormatch.files.source import STANDARD_INPUT
from floormatch.market import Market
from floormatch.mechanisms.running.registry import DEFAULT, mechanism_named
from floormatch.messages import Message, Setting, Warn


@dataclass(frozen=True)
class Reading:
    """A market file, and the settings that it is read with. None leaves the file its say."""

    path: str
    unlisted: str | None = None
    place: str | None = None
    seed: int | None = None
    encoding: str | None = None
    soft_floors: bool = False

    def settings(self) -> list[Setting]:
        """The settings that were given."""
        every = [
            Setting("unlisted", self.unlisted),
            Setting("place", self.place),
            Setting("soft_floors", self.soft_floors or None),
            Setting("seed", self.seed),
            Setting("encoding", self.encoding),
        ]
        return [setting for setting in every if setting.value is not None]

    def note_on_override(self, market: Market, mechanism: str | None) -> Message | None:
        """The warning for a stored result that the market file alone wouldn't give again.

        `mechanism` is the one that was asked for, if any. None if it is the market's anyway.
        """
        usual = market.mechanism or DEFAULT
        if mechanism in (None, usual):
            return None
        file = "the market" if self.path == STANDARD_INPUT else self.path
        mend = "change the key to" if market.mechanism else "add"
        is_json = self.path.lower().endswith(".json")
        key = f'"mechanism": "{mechanism}"' if is_json else f"mechanism: {mechanism}"
        effect = "so their letters and reports may name other places"
        if mechanism_named(usual).refusal(market):
            effect = "and it doesn't take that market"
        return Message(
            f"this result is {mechanism}'s, but other commands will run {usual} on {file}, "
            f"{effect}. "
            f"To keep {mechanism}, {mend} `{key}` there and solve again, "
            "or give `explain` and `report` this result with ",
            Setting("matching"),
            ".",
        )

    def market(self, warn: Warn) -> Market:
        """The market. The file's data, which can be far larger, is let go."""
        market = load_market(
            self.path, self.unlisted, self.seed, self.encoding, self.place, warn=warn
        )
        return market.with_soft_floors() if self.soft_floors else market

    def market_and_source(self, warn: Warn) -> tuple[Market, Document]:
        """The market, and the file's data with the settings written in, ready to be edited."""
        source, digest = read_market(self.path, self.encoding, warn)
        market = market_of(source, self.unlisted, self.seed, digest, self.place)
        source.data["seed"] = str(market.seed)
        if self.unlisted:
            source.data["unlisted"] = unlisted_of(market)
        if self.place:
            source.data["place"] = self.place
        return market.with_soft_floors() if self.soft_floors else market, source
