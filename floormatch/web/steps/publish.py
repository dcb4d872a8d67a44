"""Step 5: the result frozen under a number, and the papers that are all made from it."""

from floormatch.answers.changes import changes_between
from floormatch.answers.explanations import Explanations
from floormatch.answers.report import report as report_on
from floormatch.answers.solution import rows_of
from floormatch.errors import InputError
from floormatch.show.report.html import as_html
from floormatch.show.sentences.phrases import OUT_OF_TIME, choice
from floormatch.show.spreadsheets.formats import as_csv
from floormatch.show.spreadsheets.solution import roster_of
from floormatch.show.views.explanations import explanation_sheets
from floormatch.web.pages.controls import for_the_page
from floormatch.web.pages.paging import paged
from floormatch.web.round.folder import MARKET, RESULTS
from floormatch.web.round.published import RESULT, TABLE, WORKBOOK, Published, frozen
from floormatch.web.round.round import Round
from floormatch.web.steps.fates import Fates, places_in
from floormatch.web.steps.result import shown_solution
from floormatch.web.visit import Download, Saving, Shown, out_of_date

_LETTERS_ON_A_PAGE = 250
_NAMES_ON_A_PAGE = 2500
_LARGEST_PAGE = 900_000
"""A longer report is offered as a file to save."""


def show(round_: Round) -> Shown:
    file, latest, numbers = round_.file, round_.latest, round_.folder.published()
    solution = shown_solution(round_)
    is_new = round_.current is None
    changes = None
    if is_new and latest and solution.assignment is not None:
        changes = changes_between(file.market, latest.placements, places_in(solution))
    folder = f"{RESULTS}/{max(numbers, default=0) + is_new}"
    market, result = f"{folder}/{MARKET}", f"{folder}/{RESULT}"
    outputs = " ".join(f"-o {folder}/{name}" for name in (RESULT, WORKBOOK, TABLE))
    commands = [
        f"floormatch explain {market} --matching {result} --all -o letters.csv",
        f"floormatch report {market} --matching {result} -o report.html",
    ]
    if solution.kept is None:
        commands.insert(0, f"floormatch solve {MARKET} {outputs}")
    return round_.page(
        "publish.html",
        is_new=is_new,
        fates=None if solution.assignment is None else Fates(solution),
        doctors=solution.size.doctors,
        changes=changes,
        breaks_rules=solution.feasible is False,
        numbers=numbers[::-1],
        commands=commands,
    )


def freeze(round_: Round) -> Saving:
    """Publish the result that is shown, unless it is published already."""
    if round_.current:
        return Saving("/publish")
    solution = shown_solution(round_)
    if solution.best_found:  # which is published only from the page that shows it
        return Saving("/result")
    round_.tell_progress("Writing the workbook")
    return Saving("/publish", result=frozen(round_.file, solution))


def _asked(round_: Round) -> Published:
    """The published result that the visit names. The page takes on its words."""
    number = round_.visit.number("result")
    if number not in round_.folder.published():
        raise out_of_date()
    published = round_.published(number)
    round_.words, round_.name = published.file.words, published.file.market.name
    return published


def stored_file(round_: Round) -> Download:
    """One of the files that were written when the result was published."""
    published = _asked(round_)
    name = {"workbook": WORKBOOK, "table": TABLE, "data": RESULT}.get(round_.visit.text("kind"))
    content = name and round_.folder.read(f"{published.folder}/{name}")
    if not (name and isinstance(content, bytes)):
        raise out_of_date()
    return Download(name.replace(".", f"-{published.number}."), content)


def class_lists(round_: Round) -> Shown:
    """Each hospital's doctors, to be printed a hospital to a sheet."""
    published = _asked(round_)
    solution = published.solution
    ranks = {(row.doctor, row.hospital): row.rank for row in rows_of(solution)}
    batches: list[list[tuple[str | None, list[tuple[str, str]]]]] = [[]]
    room = _NAMES_ON_A_PAGE
    for hospital, staff in roster_of(round_.words, solution).items():
        rows = [(doctor, choice(hospital, ranks[doctor, hospital])) for doctor in staff]
        for start in range(0, len(rows), _NAMES_ON_A_PAGE):
            part = rows[start : start + _NAMES_ON_A_PAGE]
            cost = len(part) + 5  # a list's heading is as long as a few names
            if cost > room and batches[-1]:
                batches.append([])
                room = _NAMES_ON_A_PAGE
            batches[-1].append((hospital, part))
            room -= cost
    page = paged(batches, 1, round_.visit)
    details = dict.fromkeys(key for own in round_.words.details.values() for key in own)
    return round_.page("lists.html", published=published, batches=page, details=details)


def _letters(round_: Round, published: Published) -> Explanations:
    round_.tell_progress("Writing the letters")
    return published.letters


def letters(round_: Round) -> Shown:
    """The letters, to be printed one to a sheet."""
    published = _asked(round_)
    page = paged(_letters(round_, published).doctors, _LETTERS_ON_A_PAGE, round_.visit)
    return round_.page("letters.html", published=published, letters=page)


def mail_merge(round_: Round) -> Download:
    """The letters as a table."""
    published = _asked(round_)
    table = as_csv(explanation_sheets(round_.words, _letters(round_, published)))
    return Download(f"letters-{published.number}.csv", table.encode())


def report(round_: Round) -> Shown | Download:
    """The report for the committee, to read or to save."""
    published = _asked(round_)
    round_.tell_progress("Auditing, comparing and writing the report")
    file = published.file
    answer = report_on(file.market, published.placements, file.time_limit)
    if answer.assignment is None:
        raise InputError(OUT_OF_TIME)
    html = as_html(answer, file.words, None, lambda text: for_the_page(text, file.words))
    if round_.visit.text("save") or len(html.encode()) > _LARGEST_PAGE:
        return Download(f"report-{published.number}.html", html.encode())
    return Shown(html, has_own_style=True)
