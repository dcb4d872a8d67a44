"""`validate`: the market's size and shape, or the breaches of a given matching."""

from floormatch.answers.validation import Validation
from floormatch.errors import count
from floormatch.show.pages.page import Page
from floormatch.show.sentences.outcome import CROSSING
from floormatch.show.sentences.phrases import OUT_OF_TIME, input_notes, shortfall_notes, size

_MOST_BREACHES = 40


def show_validation(page: Page, answer: Validation) -> None:
    """Show that the file is sound and its rules can be met, with the market's size and shape."""
    if answer.matching is not None:
        _show_breaches(page, answer)
        return
    figures = answer.size
    if answer.feasible:
        rules = "floors and ceilings" if figures.ceilings else "floors"
        if figures.posts is not None or figures.teams or figures.apart:
            rules = "rules"
        hard = "hard " if answer.shortfalls else ""
        page.line(f"The file is sound, and its {hard}{rules} can be met.", "yes")
        page.lines(shortfall_notes(answer.shortfalls))
    else:
        page.line(OUT_OF_TIME, "undecided")
    shapes = {"nested": "disjoint or nested", "any_of": "with alternatives"}
    has_rules = figures.floors or figures.ceilings
    shape = f" ({shapes.get(answer.shape, answer.shape)})" if has_rules else ""
    page.line(f"{size(page.words, figures)}{shape}.")
    if answer.most_placed is not None:
        most = "posts that can be filled" if page.words.has_posts else "who can be placed"
        page.line(f"The most {most} is {answer.most_placed:,}.")
    page.lines(input_notes(page.words, answer))
    if answer.shape == "crossing" and answer.stability_defined:
        page.line(CROSSING)


def _show_breaches(page: Page, answer: Validation) -> None:
    """Show whether the given matching meets the rules, and each way in which it doesn't."""
    from floormatch.show.sentences.breaches import any_breach_line

    if answer.feasible is None:
        page.line(OUT_OF_TIME, "undecided")
    elif answer.feasible:
        page.line("This matching meets every rule.", "yes")
    else:
        page.line(f"This matching has {count(len(answer.breaches), 'breach', 'breaches')}.", "no")
        page.lines((any_breach_line(page.words, one) for one in answer.breaches), _MOST_BREACHES)
    if answer.total_points is not None:
        page.line(f"Points in all: {answer.total_points:,}.")
