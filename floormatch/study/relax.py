"""The rules that bind a matching, each eased by one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from floormatch.market import Market, Matching
from floormatch.market.tally import Tally
from floormatch.preparation import held_to

_SECTIONS = {"hospital": "hospitals", "region": "regions"}


@dataclass(frozen=True)
class Relaxation:
    index: int
    bound: str
    """`floor` or `ceiling`."""
    value: int

    def path(self, market: Market) -> tuple[str, ...]:
        """Where the figure stands in the market file."""
        rule = market.constraints.rules[self.index]
        section = ("any_of", str(rule.entry)) if rule.entry else (_SECTIONS[rule.origin],)
        of_type = ("types", rule.type.name) if rule.type else ()
        return (*section, rule.name, *of_type, self.bound)

    def applied_to(self, market: Market) -> Market:
        """The market with this one rule eased."""
        rules = list(market.constraints.rules)
        if self.bound == "floor":
            rules[self.index] = replace(rules[self.index], floor=self.value)
        else:
            rules[self.index] = replace(rules[self.index], ceiling=self.value)
        return market.with_constraints(replace(market.constraints, rules=tuple(rules)))


def relaxations(market: Market, matching: Matching) -> Iterator[Relaxation]:
    """An easing of each rule that binds. Regions come first, in case the time runs out."""
    tally = Tally.of(held_to(market, matching), matching)
    rules = tally.constraints.rules
    for index in sorted(range(len(rules)), key=lambda index: rules[index].origin == "hospital"):
        rule, total = rules[index], tally.totals[index]
        if rule.origin == "most":
            continue
        if 0 < rule.floor == total and tally.entry_met(rule.entry):
            yield Relaxation(index, "floor", total - 1)
        if rule.ceiling == total:
            yield Relaxation(index, "ceiling", total + 1)
