"""Every answer on markets that mix posts, slots, teams and points, against the twin."""

import json
from collections import Counter

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from floormatch.mechanisms.running.registry import takers_of
from tests.markets import EXTRAS, varied_documents, with_posts, with_reserves, with_soft_floors
from tests.support import answer, build, command, refusal, write
from tests.twins.posts import PostsModel

pytestmark = pytest.mark.usefixtures("folder")


def mixed(rng, document):
    """The document with posts, and now all the further rules, now few of them."""
    extras = rng.choice([("apart", "points"), ("loads", "slots", "teams", "apart", "points")])
    document = with_posts(rng, document, extras)
    if rng.random() < 0.15:  # teams and groups, with one post each
        del document["posts"]
    return document


rounds = varied_documents(mixed, extras=(*EXTRAS, "closing"), most_doctors=4, most_hospitals=3)
# A market comes from one seed, so there is nothing to shrink.
unshrunk = settings(phases=[Phase.generate])
fewer = settings(unshrunk, max_examples=unshrunk.max_examples // 3)


def as_twin(model, result):
    """The posts of a solution, as the twin has a matching."""
    posts = result.get("posts") or {d: [h] if h else [] for d, h in result["assignment"].items()}
    return {d: tuple(sorted(own, key=model.hospitals.index)) for d, own in posts.items()}


def stated(document, rng):
    """The document with a mechanism that takes it."""
    takers = takers_of(build(document))
    usual = [name for name in ("two-stage", "min-rank", "serial-dictatorship") if name in takers]
    return document | {"mechanism": rng.choice(usual or ["two-stage"])}


def asked(*arguments):
    """The JSON of a command, once it has also been shown to people with the same exit code."""
    shown, result = command(*arguments), command(*arguments, "--json")
    assert shown.exit_code == result.exit_code in (0, 1), shown.output + result.output
    return json.loads(result.stdout)


def fate(model, doctor, old, new):
    """`better` if each post, best with best, is as good and one is better; and so on."""
    written = model.document["doctors"][doctor]

    def choices(own):
        ties = [entry if isinstance(entry, list) else [entry] for entry in written]
        ranks = sorted(next((i for i, tie in enumerate(ties) if h in tie), 98) for h in own)
        return ranks + [99] * (len(model.hospitals) - len(own))

    pairs = list(zip(choices(old), choices(new), strict=True))
    gains, loses = any(b < a for a, b in pairs), any(b > a for a, b in pairs)
    return "same" if gains == loses else "better" if gains else "worse"


def check_solution(model, result):
    """Hold a feasible solution's matching and figures to the twin."""
    matching = as_twin(model, result)
    assert matching in model.feasible
    ranks, points = Counter(), 0
    for doctor, own in matching.items():
        listed = model.document["doctors"][doctor]
        choices = sorted(listed.index(h) + 1 for h in own if h in listed)
        ranks.update(map(str, choices))
        assert result["rank"][doctor] == (choices[0] if choices else None)
        assert result["assignment"][doctor] in (own or [None])
        worth = model.document.get("points", [])
        worth = worth[doctor] if isinstance(worth, dict) else worth
        points += sum(worth[choice - 1] for choice in choices if choice <= len(worth))
    assert result["ranks"]["by_choice"] == ranks
    assert result.get("total_points") == (points if "points" in model.document else None)
    return matching


def check_conflict(document, conflict):
    """The rules that a conflict names are the market's, and each of its mends works."""
    model = PostsModel(document)
    assert all(model.fewest[one["doctor"]] == one["floor"] for one in conflict.get("loads", ()))
    assert all(team in model.teams for team in conflict.get("teams", ()))
    for slot in conflict.get("slots", ()):
        assert document["regions"][slot["region"]]["per_doctor"] == slot["per_doctor"]
    assert conflict["mends"]
    for mend in conflict["mends"]:
        edits = [f"--set={path}={json.dumps(value)}" for path, value in mend["set"].items()]
        (scenario,) = answer("what-if", "m.json", *edits)["scenarios"]
        assert scenario["ranks"] == mend["ranks"]


@fewer
@given(rounds, st.randoms())
def test_solve_and_validate_agree_with_the_twin(document, rng):
    model, document = PostsModel(document), stated(document, rng)
    write("m.json", document)
    if not takers_of(build(document)):
        assert refusal("solve", "m.json").startswith("two-stage ")
        return
    assert asked("validate", "m.json")["feasible"] == bool(model.feasible)
    ending = rng.choice(["json", "yaml", "csv", "xlsx"])
    result = asked("solve", "m.json", "--advice", "-o", f"r.{ending}")
    if not model.feasible:
        check_conflict(document, result["conflict"])
        return
    matching = check_solution(model, result)
    assert answer("validate", "m.json", "--matching", f"r.{ending}")["feasible"]
    write("own.json", {"posts": matching})
    assert answer("diff", "m.json", "own.json", f"r.{ending}")["verdict"] == "same"
    if gain := result["advice"].get("more", {}).get("placed"):
        assert gain["doctors"] == max(sum(map(len, one.values())) for one in model.feasible)

    moved = check_solution(model, asked("solve", "m.json", "--move-up"))
    assert all(fate(model, d, matching[d], moved[d]) != "worse" for d in model.doctors)


@fewer
@given(rounds, st.randoms())
def test_keep_moves_the_fewest_posts_and_diff_lists_them(document, rng):
    model, document = PostsModel(document), stated(document, rng)
    if not (model.feasible and takers_of(build(document))):
        return
    write("m.json", document)
    published = rng.choice(rng.choice([model.feasible, model.matchings]))
    write("old.json", {"posts": published})

    def standing(matching):
        return sum(len({*published[d]} & {*matching[d]}) for d in model.doctors)

    ending = rng.choice(["json", "csv", "xlsx"])
    result = asked("solve", "m.json", "--keep", "old.json", "-o", f"r.{ending}")
    matching = check_solution(model, result)
    assert result["kept"] == standing(matching) == max(map(standing, model.feasible))
    changes = asked("diff", "m.json", "old.json", f"r.{ending}")["changes"]
    assert changes == result["changes"]
    for doctor in model.doctors:
        own = [one for one in changes if one["doctor"] == doctor]
        assert {one["from"] for one in own} - {None} == {*published[doctor]} - {*matching[doctor]}
        assert {one["to"] for one in own} - {None} == {*matching[doctor]} - {*published[doctor]}
    check_solution(model, asked("solve", "m.json", "--keep", "old.json", "--move-up"))


@fewer
@given(rounds, st.randoms())
def test_compare_and_what_if_count_the_doctors_who_gain(document, rng):
    model, document = PostsModel(document), stated(document, rng)
    if not (model.feasible and takers_of(build(document))):
        return
    write("m.json", document)

    def outcome(*flags):
        return as_twin(model, json.loads(command("solve", "m.json", "--json", *flags).stdout))

    def gains_and_losses(old, new):
        fates = Counter(fate(model, d, old[d], new[d]) for d in model.doctors)
        return fates["better"], fates["worse"]

    compared = asked("compare", "m.json", "-o", "c.xlsx")
    baseline = outcome("--mechanism", compared.get("baseline", "two-stage"))
    names = [row["mechanism"] for row in compared["mechanisms"]]
    assert ("max-points" in names) == ("points" in document)
    for row in compared["mechanisms"]:
        if row["status"] != "ok":
            assert row["reason"] in refusal("solve", "m.json", "--mechanism", row["mechanism"])
            continue
        matching = outcome("--mechanism", row["mechanism"])
        assert row["feasible"] == (matching in model.feasible)
        counted = row["better_as_written"], row["worse_as_written"]
        assert counted == gains_and_losses(baseline, matching)
        assert (row["justified_envy"] is None) == ("stability_defined" in compared)

    before = outcome()
    for eased in asked("what-if", "m.json")["scenarios"][:2]:
        edits = [f"--set={path}={value}" for path, value in eased["set"].items()]
        (scenario,) = asked("what-if", "m.json", *edits)["scenarios"]
        assert scenario["changes"] == eased["changes"]
        after = {d: set(own) for d, own in before.items()}
        for one in scenario["changes"]:
            after[one["doctor"]] = after[one["doctor"]] - {one["from"]} | {one["to"]} - {None}
        assert (scenario["better"], scenario["worse"]) == gains_and_losses(before, after)


def with_every_rule(rng, document):
    """The mixed document, with soft floors, reserves or both."""
    for vary in rng.choice(
        [[with_soft_floors], [with_reserves], [with_soft_floors, with_reserves]]
    ):
        document = vary(rng, document)
    return mixed(rng, document)


@fewer
@given(varied_documents(with_every_rule, most_doctors=4, most_hospitals=3), st.randoms())
def test_with_soft_floors_and_reserves_each_command_answers_or_refuses_by_name(document, rng):
    document = stated(document, rng)
    write("m.json", document)
    if not takers_of(build(document)):
        for name in ("solve", "validate", "compare", "what-if"):
            assert "reserve" in refusal(name, "m.json")
        return
    result = asked("solve", "m.json", "--advice", "-o", "r.xlsx")
    if not result["feasible"]:
        assert result["conflict"]["mends"]
        return
    assert answer("validate", "m.json", "--matching", "r.xlsx")["breaches"] == []
    assert asked("solve", "m.json", "--keep", "r.xlsx")["moved"] == []
    assert asked("solve", "m.json", "--keep", "r.xlsx", "--move-up")["moved"] == []
    rows = {row["mechanism"]: row for row in asked("compare", "m.json")["mechanisms"]}
    assert rows[document["mechanism"]]["ranks"] == result["ranks"]
    assert asked("what-if", "m.json")["baseline"]["ranks"] == result["ranks"]
