"""Answers as the rows of a spreadsheet."""

from floormatch.answers.base.answer import MarketAnswer
from floormatch.answers.parts.rules import NamedRule
from floormatch.answers.solution import Solution
from floormatch.show.sentences.phrases import choice, input_notes, rule_state
from floormatch.show.sentences.words import Words

Rows = list[list[object]]
Sheets = dict[str, Rows]
"""Each sheet's header, then its rows. A CSV holds the first sheet."""

CSV_ONLY = ""
"""The title of a first sheet that a workbook leaves out."""


def about(words: Words, answer: MarketAnswer) -> Rows:
    keys = ("format", "version", "market", "market_sha256", "mechanism", "feasible", "cutoff")
    facts: Rows = [[key, getattr(answer, key)] for key in keys if hasattr(answer, key)]
    facts += [
        [f"unlisted_{words.doctor.plural}", answer.unlisted.doctors],
        [f"unlisted_{words.hospital.plural}", answer.unlisted.hospitals],
        ["seed", str(answer.seed)],
    ]
    facts += [["place", answer.place]] if answer.place else []
    facts += [["withdrawn", name] for name in answer.withdrawn]
    notes: Rows = [["note", note] for note in input_notes(words, answer)[bool(answer.withdrawn) :]]
    return [["key", "value"], *facts, *notes]


def with_details(words: Words, rows: Rows, column: int = 0) -> Rows:
    """The rows, with a further column for each detail of the doctor whom `column` names."""
    keys = list(dict.fromkeys(key for own in words.details.values() for key in own))
    if not keys:
        return rows
    header, *body = rows
    taken = {str(title).casefold() for title in header}
    titles = [f"{key} (details)" if key.casefold() in taken else key for key in keys]
    details: dict[object, dict[str, str]] = {d: dict(own) for d, own in words.details.items()}
    return [[*header, *titles]] + [
        [*row, *map(details.get(row[column], {}).get, keys)] for row in body
    ]


def regions_by_hospital(answer: Solution) -> dict[str | None, str]:
    around: dict[str | None, list[str]] = {}
    for region, hospitals in answer.regions.items():
        for hospital in hospitals:
            around.setdefault(hospital, []).append(region)
    return {hospital: ", ".join(regions) for hospital, regions in around.items()}


def roster_of(answer: Solution) -> dict[str | None, list[str]]:
    """Each hospital's doctors, in file order, and last the unassigned under None."""
    roster: dict[str | None, list[str]] = {hospital: [] for hospital in (*answer.hospitals, None)}
    for doctor, hospital in (answer.assignment or {}).items():
        roster[hospital].append(doctor)
    return roster


def solution_sheets(words: Words, answer: Solution) -> Sheets:
    doctor, hospital, rank = str(words.doctor), str(words.hospital), answer.rank
    regions, closed = regions_by_hospital(answer), set(answer.closed)

    def region(name: str | None) -> list[object]:
        return [regions.get(name)] * bool(regions)

    title = [str(words.region)] * bool(regions)
    placed = (answer.assignment or {}).items()
    plain: Rows = [[doctor, hospital, "rank", "stage"]]
    plain += [[d, h, rank[d], answer.stage[d]] for d, h in placed]
    doctors: Rows = [[*plain[0], "result", *title]]
    doctors += [[d, h, rank[d], answer.stage[d], choice(h, rank[d]), *region(h)] for d, h in placed]
    hospitals: Rows = [[hospital, "capacity", "count", "empty seats", *title]]
    hospitals[0] += ["closed"] * bool(closed)
    hospitals += [
        [h, fill.capacity, fill.count, fill.capacity - fill.count, *region(h)]
        + ["closed" if h in closed else None] * bool(closed)
        for h, fill in answer.hospitals.items()
    ]
    roster: Rows = [[hospital, *title, doctor, "result"]]
    roster += [
        [h, *region(h), d, choice(h, rank[d])] for h, own in roster_of(answer).items() for d in own
    ]
    sheets = {
        CSV_ONLY: with_details(words, plain),
        "doctors": with_details(words, doctors),
        "hospitals": hospitals,
        **_rule_sheets(words, answer),
        "roster": with_details(words, roster, 1 + bool(regions)),
        "about": about(words, answer),
    }
    return _titled(words, sheets)


def _rule_sheets(words: Words, answer: Solution) -> Sheets:
    def kind(rule: NamedRule) -> str:
        return str({"hospital": words.hospital, "region": words.region}.get(rule.kind, rule.kind))

    typed = any(floor.type for floor in answer.floors)
    floors: Rows = [["name", "kind", "any_of entry", "floor", "count", "seats", "state"]]
    floors[0] += ["type"] * typed
    floors += [
        [f.name, kind(f), f.entry, f.floor, f.count, f.seats, rule_state(f), *[f.type] * typed]
        for f in answer.floors
    ]
    ceilings: Rows = [["name", "kind", "type", "ceiling", "count", "seats", "state"]]
    ceilings += [
        [c.name, kind(c), c.type, c.ceiling, c.count, c.seats, rule_state(c)]
        for c in answer.ceilings
    ]
    least = {f.name: f.floor for f in answer.floors if f.kind == "region" and not f.type}
    most = {c.name: c.ceiling for c in answer.ceilings if c.kind == "region" and not c.type}
    regions: Rows = [
        [str(words.region), words.hospital.plural, "seats", "count", "floor", "ceiling"]
    ]
    for name, members in answer.regions.items():
        fills = [answer.hospitals[member] for member in members]
        seats, count = sum(fill.capacity for fill in fills), sum(fill.count for fill in fills)
        regions.append([name, len(members), seats, count, least.get(name), most.get(name)])
    optional = {"ceilings": ceilings, "regions": regions}
    return {"floors": floors, **{title: rows for title, rows in optional.items() if rows[1:]}}


def _titled(words: Words, sheets: Sheets) -> Sheets:
    """In the market's words, where a workbook allows them as titles."""
    wanted = {"doctors": words.doctor, "hospitals": words.hospital, "regions": words.region}
    titles = {title: title for title in sheets}
    for title in filter(wanted.__contains__, sheets):
        word = wanted[title].plural
        free = word.casefold() not in ("history", *sheets, *map(str.casefold, titles.values()))
        if free and len(word) <= 31 and word.isprintable() and set(word).isdisjoint("[]:*?/\\'"):
            titles[title] = word
    return {titles[title]: rows for title, rows in sheets.items()}
