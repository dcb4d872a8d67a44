"""`explain`: each letter is held to the twins, however its result was made."""

import floormatch
from tests.mixed.answers import IGNORE_RULES
from tests.mixed.rounds import on_mixed_rounds
from tests.study import test_explain_posts
from tests.twins.post_reasons import PostsRound
from tests.twins.reasons import Round as OnePostRound
from tests.twins.reasons import check_letter


def as_lists(matching):
    return {d: list(own) for d, own in matching.items()}


def one_each(matching):
    return {d: next(iter(own), None) for d, own in matching.items()}


def explained_both_ways(round_, file, source):
    """The library's account of everyone in the source, which the command must give of the file."""
    model = round_.model
    names = [f"--doctor={d}" for d in model.doctors] + [f"--hospital={h}" for h in model.hospitals]
    printed = round_.ask("explain", "--matching", file, *names)
    explained = floormatch.explain(
        floormatch.load(round_.name),
        matching=source,
        doctors=model.doctors,
        hospitals=model.hospitals,
    )
    assert printed == explained.to_dict() | {"exit_code": not explained.feasible}
    return explained


def check_letters(round_, explained, matching, stage, published=None):
    """Hold each account to the twins. Once anyone has moved up, only the places give reasons."""
    model, written = round_.model, round_.reading.written
    assert explained.feasible == (matching in model.feasible)
    moved_up = explained.moved_up or (explained.given.move_up and published)
    mechanism = None if moved_up else explained.mechanism
    if model.teams or not written.keys().isdisjoint(("posts", "apart", "points")):
        result = PostsRound(model, written, matching, mechanism, None, published)
        test_explain_posts.check_all(result, explained)
        return
    places = published and {d: h for d, h in one_each(published).items() if h}
    result = OnePostRound(
        round_.reading.of_one_post, written, one_each(matching), mechanism, stage, places
    )
    for entry in explained.doctors:
        check_letter(result, entry)


def solve_and_check_letters(round_, before=None):
    """`before` is a published matching whose places are to stand."""
    move_up = round_.mechanism not in IGNORE_RULES and round_.rng.random() < 0.25
    options = ["--move-up"] * move_up + (["--keep", round_.stored(before)] if before else [])
    printed = round_.ask("solve", "-o", "result.json", *options)
    if not (printed and (matching := round_.matching_in(printed))):
        return
    published = before and {d: before[d] for d in round_.model.doctors}
    keep = published and (as_lists if "posts" in round_.document else one_each)(published)
    solution = floormatch.solve(floormatch.load(round_.name), keep=keep, move_up=move_up)
    explained = explained_both_ways(round_, "result.json", solution)
    assert explained.mechanism == round_.mechanism
    check_letters(round_, explained, matching, solution.stage, published)


@on_mixed_rounds(0.5, posts=0.8)
def test_the_letters_of_a_solution_are_true(round_):
    solve_and_check_letters(round_)


@on_mixed_rounds(0.6, posts=0.8)
def test_the_letters_of_a_revision_are_true(round_):
    before = round_.any_matching()
    if before and round_.mechanism not in IGNORE_RULES:
        solve_and_check_letters(round_.after_a_change(), before)


@on_mixed_rounds(0.3, posts=0.8)
def test_the_letters_of_a_given_matching_are_true(round_):
    round_.document.pop("mechanism", None)
    if round_.model.feasible:
        matching = round_.rng.choice(round_.model.feasible)
        given = (as_lists if "posts" in round_.document else one_each)(matching)
        explained = explained_both_ways(round_, round_.stored(matching), given)
        check_letters(round_, explained, matching, stage=None)
