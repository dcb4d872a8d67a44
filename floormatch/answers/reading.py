"""How a market file is read: the settings that override the file, for any question."""

from dataclasses import dataclass

from floormatch.files.documents.document import Document
from floormatch.files.markets.reader import load_market, market_of, read_market
from floormatch.files.markets.writer import unlisted_of
from floormatch.market import Market
from floormatch.messages import Setting, Warn


@dataclass(frozen=True)
class Reading:
    """A market file, and the settings that it is read with. None leaves the file its say."""

    path: str
    unlisted: str | None = None
    place: str | None = None
    seed: int | None = None
    encoding: str | None = None

    def settings(self) -> list[Setting]:
        """The settings that were given."""
        every = [
            Setting("unlisted", self.unlisted),
            Setting("place", self.place),
            Setting("seed", self.seed),
            Setting("encoding", self.encoding),
        ]
        return [setting for setting in every if setting.value is not None]

    def market(self, warn: Warn) -> Market:
        """The market. The file's data, which can be far larger, is let go."""
        return load_market(
            self.path, self.unlisted, self.seed, self.encoding, self.place, warn=warn
        )

    def market_and_source(self, warn: Warn) -> tuple[Market, Document]:
        """The market, and the file's data with the settings written in, ready to be edited."""
        source, digest = read_market(self.path, self.encoding, warn)
        market = market_of(source, self.unlisted, self.seed, digest, self.place)
        source.data["seed"] = str(market.seed)
        if self.unlisted:
            source.data["unlisted"] = unlisted_of(market)
        if self.place:
            source.data["place"] = self.place
        return market, source
