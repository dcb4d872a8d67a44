"""`check-stability`, `check-pareto`, `find-manipulation` and `enumerate`."""

from typing import Annotated

from typer import Option

from floormatch.cli import options
from floormatch.cli.question import Question, question
from floormatch.cli.session import Progress
from floormatch.stability.notions import DEFAULT_NOTION, TIES


@question()
def check_stability(
    ask: Question,
    matching: options.MatchingFile = None,
    notion: options.Notion = DEFAULT_NOTION,
    mechanism: options.CheckedMechanism = None,
) -> None:
    """Does a coalition block the matching?

    Gives a proof or a witness.
    """
    from floormatch.answers import checks
    from floormatch.show.views.checks import show_check

    subject = ask.matching_or_mechanism(matching, mechanism)
    with Progress("Looking for a blocking coalition"):
        answer = checks.check_stability(ask.market, subject, notion, ask.time_limit)
    ask.finish(answer, show_check)


@question()
def check_pareto(
    ask: Question,
    matching: options.MatchingFile = None,
    mechanism: options.CheckedMechanism = None,
    ties: Annotated[
        str, options.one_of("--ties", TIES, "With keep, the lists are judged as written")
    ] = TIES[0],
) -> None:
    """Could everyone do as well, and someone better?"""
    from floormatch.answers import checks
    from floormatch.show.views.checks import show_check

    subject = ask.matching_or_mechanism(matching, mechanism)
    with Progress("Looking for an improvement"):
        answer = checks.check_pareto(ask.market, subject, ask.time_limit, ties)
    ask.finish(answer, show_check)


@question()
def find_manipulation(
    ask: Question,
    mechanism: options.Mechanism = None,
    side: Annotated[
        str | None,
        options.one_of("--side", ("doctors", "hospitals"), "Who lies (doctors by default)"),
    ] = None,
    doctor: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this doctor; repeatable.")
    ] = None,
    hospital: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this hospital; repeatable.")
    ] = None,
    group_size: Annotated[
        int, Option(metavar="K", min=1, help="Also try groups of up to K, who must all gain.")
    ] = 1,
    reports: Annotated[
        str,
        options.one_of("--reports", ("all", "simple"), "Try every lie, or only the simple ones"),
    ] = "all",
    jobs: options.Jobs = 1,
) -> None:
    """Does lying pay? Runs the mechanism on other reports to find out."""
    from floormatch.answers import manipulations
    from floormatch.show.views.manipulations import show_manipulations

    side, agents = manipulations.side_and_agents(side, doctor or (), hospital or ())
    with Progress("Trying lies") as progress:

        def on_progress(runs: int) -> None:
            progress.text = f"Trying lies: {runs:,} so far"

        answer = manipulations.find_manipulation(
            ask.market,
            ask.mechanism(mechanism),
            side,
            agents,
            group_size,
            jobs,
            ask.time_limit,
            on_progress,
            reports,
        )
    ask.finish(answer, show_manipulations)


@question(cuts_rows=False)
def enumerate_stable(
    ask: Question,
    notion: options.Notion = DEFAULT_NOTION,
    limit: Annotated[int, Option(metavar="K", min=1, help="List at most this many.")] = 100,
) -> None:
    """Which matchings are stable? For small markets."""
    from floormatch.answers import enumeration
    from floormatch.show.views.enumeration import show_matchings

    with Progress("Listing matchings"):
        answer = enumeration.enumerate_stable(ask.market, notion, limit, ask.time_limit)
    ask.finish(answer, show_matchings)
