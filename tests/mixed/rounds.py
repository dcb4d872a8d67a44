"""A random market file that mixes every kind of rule, and the commands run on it."""

import json
from copy import deepcopy
from random import Random

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import floormatch
from floormatch.mechanisms.running.registry import NAMES
from tests.markets import (
    EXTRAS,
    UNLISTED,
    ruled_market,
    with_posts,
    with_reserves,
    with_soft_floors,
)
from tests.minimums import with_shares
from tests.mixed.refusals import check_refusal
from tests.stability.checking import with_ties
from tests.study.rounds import mechanisms_taking
from tests.support import command, write
from tests.twins.posts import PostsModel
from tests.twins.reading import Reading, without_shares

RARE_KEYS = {"bars": "forbidden", "fixed": "fixed", "most": "place"}
"""The extras that `ruled_market` seldom adds, and the key by which each shows."""
ONE_BY_ONE = ("apart", "points")
"""The extras of `with_posts` that every audit takes."""
TIED_TOGETHER = ("loads", "slots", "teams")


def some_of(rng, names, chance):
    return tuple(name for name in names if rng.random() < chance)


def market_with_rules(rng):
    """A `ruled_market` of up to four doctors and three hospitals, which mostly has a rare key."""
    rules = some_of(rng, (*EXTRAS, "closing"), rng.choice([0.2, 0.6, 0.9]))
    rare = [RARE_KEYS[name] for name in rules if name in RARE_KEYS]
    wanted, crossing = rng.choice(rare or ["doctors"]), rng.random() < 0.45
    while True:
        document = ruled_market(rng, crossing, rng.choice(UNLISTED), rules, 4, 3)
        if document.get(wanted):
            return document


def mixed_market(rng, has_posts, audited):
    """A document with any of the keys. If it is to be `audited`, it seldom ties posts together."""
    document = market_with_rules(rng)
    if has_posts:
        extras = ONE_BY_ONE + some_of(rng, TIED_TOGETHER, 0.1 if audited else 0.7)
        document = with_fixed_lists(rng, with_posts(rng, document, extras))
        if rng.random() < 0.15:
            document = with_one_post_each(document)
    for vary, chance in [
        (with_soft_floors, 0.35),
        (with_reserves, 0.3),
        (with_shares, 0.15),
        (with_ties, 0.4),
        (with_a_region_in_a_list, 0.15),
        (with_one_withdrawn, 0.2),
    ]:
        if rng.random() < chance:
            document = vary(rng, document)
    return document | {"seed": rng.randint(0, 9)}


def with_fixed_lists(rng, document):
    """The document, in which a fixed doctor who has several posts may have a second one fixed."""
    model = PostsModel(document)
    for d, (first,) in model.fixed_at.items():
        second = rng.choice(model.hospitals)
        if model.most[d] > 1 and second != first and not model.barred(d, second):
            document["fixed"][d] = [first, second]
    return document


def with_one_post_each(document):
    """The document without the key `posts`, but still with its teams, slots and points."""
    fixed = {d: own[0] for d, own in PostsModel(document).fixed_at.items()}
    kept = {key: value for key, value in document.items() if key != "posts"}
    return kept | ({"fixed": fixed} if fixed else {})


def with_a_region_in_a_list(rng, document):
    if document["regions"]:
        entries = rng.choice(list(document["doctors"].values()))
        if entries:
            entries[rng.randrange(len(entries))] = rng.choice(list(document["regions"]))
    return document


def with_one_withdrawn(rng, document):
    doctors = list(document["doctors"])
    return document | ({"withdrawn": [rng.choice(doctors)]} if len(doctors) > 1 else {})


def reserves_fit(document):
    return all(
        sum(own.get("reserve", 0) for own in spec.get("types", {}).values()) <= spec["capacity"]
        for spec in without_shares(document)["hospitals"].values()
    )


def is_small_enough_to_audit(document):
    """Whether the twin can enumerate the market in which each post and each reserve is apart."""
    posts = sum(PostsModel(document | {"priority": []}).most.values())
    return posts <= (4 if "reserves" in document else 5)


class Round:
    """A market file in the working directory, which states a mechanism, and its literal reading."""

    def __init__(self, document, rng, name="market.json"):
        self.document, self.rng, self.name = document, rng, name
        self.reading = Reading(document)
        self.model = self.reading.model
        self.mechanism = document.get("mechanism", "two-stage")

    def __repr__(self):
        return json.dumps(self.document)

    def ask(self, question, *arguments):
        """The command's JSON, with its `exit_code`; None if it refuses, as it must by name."""
        write(self.name, self.document)
        result = command(question, self.name, *arguments, "--json")
        if self.rng.random() < 0.1:
            in_words = command(question, self.name, *arguments)
            assert in_words.exit_code == result.exit_code, in_words.output
        if result.exit_code == 2:
            assert not result.stdout
            check_refusal(self, result.stderr)
            return None
        assert result.exit_code in (0, 1, 3), result.output
        return json.loads(result.stdout) | {"exit_code": result.exit_code}

    def changed(self, document):
        """The round of another document, in a file of its own."""
        return Round(document, self.rng, "changed.json")

    def after_a_change(self):
        """The round after a change of the kind that follows publication."""
        rng, model, document = self.rng, self.model, deepcopy(self.document)
        d, h = rng.choice(model.doctors), rng.choice(model.hospitals)
        change = rng.choice(["seats", "seats", "withdrawn", "forbidden", "posts", "posts"])
        if change == "withdrawn" and len(model.doctors) > 1:
            document["withdrawn"] = [*document.get("withdrawn", []), d]
        elif change == "forbidden" and d not in model.fixed_at:
            document["forbidden"] = document.get("forbidden", {}) | {d: [h]}
        elif change == "posts" and "posts" in document and not (model.teams or d in model.fixed_at):
            document["posts"][d] = rng.randint(0, 3)
        else:
            document["hospitals"][h]["capacity"] = abs(model.capacity[h] + rng.choice([-1, 1]))
        return self.changed(document if reserves_fit(document) else self.document)

    def solved_by_others(self, number):
        """The solutions of so many of the other mechanisms that take the market."""
        others = [name for name in mechanisms_taking(self.document) if name != self.mechanism]
        return [self.solved(name) for name in self.rng.sample(others, min(number, len(others)))]

    def solved(self, mechanism=None, **options):
        """The library's solution as JSON, which is quicker to get than the command's."""
        return floormatch.solve(floormatch.from_dict(self.document), mechanism, **options).to_dict()

    def matching_in(self, answer):
        """The twins' form of the places in an answer; None if it has none."""
        if answer["assignment"] is None:
            return None
        posts = answer.get("posts") or {d: [h] for d, h in answer["assignment"].items()}
        assert list(posts) == self.model.doctors
        return {d: tuple(h for h in self.model.hospitals if h in own) for d, own in posts.items()}

    def stored(self, matching, name="matching.json"):
        """The name of a new file that has the matching, as a person might write it."""
        if "posts" in self.document or any(len(own) > 1 for own in matching.values()):
            return write(name, {d: list(own) for d, own in matching.items()})
        return write(name, {d: own[0] if own else None for d, own in matching.items()})

    def any_matching(self):
        """A matching within the capacities, which mostly meets the rules too; or else None."""
        model = self.model
        pool = model.feasible if model.feasible and self.rng.random() < 0.8 else model.matchings
        return self.rng.choice(pool) if pool else None


def round_from(seed, posts, audited, infeasible):
    """A round whose mechanism mostly takes it. `posts` and `infeasible` are the chances of each."""
    rng = Random(seed)
    has_posts, can_be_met = rng.random() < posts, rng.random() >= infeasible
    enough_to_decide = rng.choice([1, 4, 4, 4])
    while True:
        document = mixed_market(rng, has_posts, audited)
        if not reserves_fit(document) or (audited and not is_small_enough_to_audit(document)):
            continue
        round_ = Round(document, rng)
        choices = len(round_.model.feasible)
        if (choices >= enough_to_decide) if can_be_met else (choices == 0):
            break
    takers = list(mechanisms_taking(document))
    usual = [name for name in takers if name in ("two-stage", "min-rank")]
    if candidates := rng.choice([usual] * 3 + [takers] * 5 + [NAMES, ()]):
        document["mechanism"] = round_.mechanism = rng.choice(candidates)
    return round_


def on_mixed_rounds(share, posts=0.5, audited=False, infeasible=0.1):
    """Runs a test on this share of the profile's number of rounds.

    A smaller seed gives no simpler market, so nothing is shrunk.
    """
    rounds = st.integers(0, 2**32).map(lambda seed: round_from(seed, posts, audited, infeasible))
    number = int(settings().max_examples * share)
    unshrunk = settings(max_examples=number, phases=[Phase.generate])
    return lambda test: unshrunk(given(round_=rounds)(test))
