"""Step 3: the rules in editable tables, and whether they can be met."""

from collections.abc import Iterator
from typing import Any

from floormatch.errors import InputError
from floormatch.files.markets.writer import unlisted_of
from floormatch.importing.dialogue.settings import TERMS
from floormatch.show.sentences.phrases import OUT_OF_TIME, levels
from floormatch.show.sentences.words import Noun
from floormatch.study.doubts.doubt import told
from floormatch.web.pages.paging import paged
from floormatch.web.pages.rendering import address
from floormatch.web.round import edits
from floormatch.web.round.folder import MARKET
from floormatch.web.round.market_file import Edits, MarketFile
from floormatch.web.round.notes import Notes
from floormatch.web.round.round import Round
from floormatch.web.steps.conflicts import clash_in, pressed_mend
from floormatch.web.steps.rule_tables import (
    RuleRow,
    hospital_rows,
    region_rows,
    row_edits,
    table_edits,
    type_rows,
)
from floormatch.web.visit import Saving, Shown, Visit

_ROWS_ON_A_PAGE = 60
_PRIORITY_KEYS = ("priority", "priority_from")
_POSITION = ("find", "page", "regions", "types")
"""The fields that say which rows are shown."""


def show(round_: Round) -> Shown:
    file, visit = round_.file, round_.visit
    round_.tell_progress("Checking whether the rules can be met")
    answer = file.validation
    wanted = visit.text("find").strip().casefold()
    hospitals, regions = (
        [row for row in rows if wanted in " ".join([row.name, *row.regions]).casefold()]
        for rows in (hospital_rows(file), region_rows(file))
    )
    written = file.data if isinstance(file.data.get("priority"), list) else round_.notes.priority
    return round_.page(
        "rules.html",
        shortfalls=answer.shortfalls and levels(answer.shortfalls),
        answer=answer,
        clash=clash_in(answer, file.words),
        out_of_time=OUT_OF_TIME,
        doubts=[*file.warnings, *told(answer.doubts)],
        hospitals=paged(hospitals, _ROWS_ON_A_PAGE, visit),
        regions=paged(regions, _ROWS_ON_A_PAGE, visit, "regions"),
        types=paged(type_rows([*hospitals, *regions]), _ROWS_ON_A_PAGE, visit, "types"),
        type_names=list(file.data.get("types") or ()),
        general=_general(file, round_.notes),
        has_written_priority=bool(written),
        priority_from=written.get("priority_from"),
        has_own_posts=isinstance(file.data.get("posts"), dict),
        position={name: visit.text(name) for name in _POSITION},
        old_markets=round_.folder.old_markets(),
        is_published=round_.latest is not None,
        commands=[f"floormatch validate {MARKET}"],
    )


def _general(file: MarketFile, notes: Notes) -> dict[str, str]:
    """The text in each control that isn't in a table."""
    market, priority, posts = file.market, file.data.get("priority"), file.data.get("posts")
    nouns = (file.words.doctor, file.words.hospital, file.words.region)
    general = {
        "name": market.name or "",
        "posts": posts if isinstance(posts, str) else "1",
        "priority": "list" if isinstance(priority, list) else priority or "file",
        "seed": str(market.seed),
        "unlisted": unlisted_of(market)["doctors"],
        "time_limit": str(notes.time_limit),
    }
    for term, noun in zip(TERMS, nouns, strict=True):
        general |= {term: noun.singular, f"{term}_plural": noun.plural}
    return general


def save(round_: Round) -> Saving:
    """Write whatever differs between the form and the file."""
    file, visit, notes = round_.file, round_.visit, round_.notes
    old = _general(file, notes)
    sent = {name: visit.text(name).strip() for name in old if name in visit.fields}
    changed = {name: text for name, text in sent.items() if text != old[name]}
    changes = [
        *table_edits(file, visit),
        *_general_edits(file, changed),
        *_word_edits(old, changed),
    ]
    if "priority" in changed:
        changes += _priority_edits(file, changed["priority"], notes)
        if old["priority"] == "list":
            notes = notes.but(priority={k: file.data[k] for k in _PRIORITY_KEYS if k in file.data})
    if "time_limit" in changed:
        notes = notes.but(time_limit=int(edits.whole_number(sent["time_limit"], "The time limit")))
    return _saving(round_, changes, notes)


def _general_edits(file: MarketFile, changed: dict[str, str]) -> Iterator[tuple[str, Any]]:
    for key in ("name", "seed", "posts"):
        text = changed.get(key)
        if text is None:
            continue
        is_default = not text or (key, text) == ("posts", "1")
        if not is_default or key in file.data:
            yield key, None if is_default else text
    if "unlisted" in changed:
        yield "unlisted", unlisted_of(file.market) | {"doctors": changed["unlisted"]}


def _word_edits(old: dict[str, str], changed: dict[str, str]) -> Iterator[tuple[str, Any]]:
    """The edits to `words`. A singular that is changed alone brings its own plural."""
    for term in TERMS:
        if plural := changed.get(f"{term}_plural"):
            yield edits.path("words", term), [changed.get(term) or old[term], plural]
        elif term in changed:
            yield edits.path("words", term), changed[term] or term


def _priority_edits(file: MarketFile, source: str, notes: Notes) -> Edits:
    sources = {"list": notes.priority, "lottery": {"priority": "lottery"}}
    keys = sources.get(source, {})
    return [(key, keys.get(key)) for key in _PRIORITY_KEYS if key in keys or key in file.data]


def add(round_: Round) -> Saving:
    """Add a hospital, or a rule for one type of doctor."""
    file, visit = round_.file, round_.visit
    if "type" in visit.fields:
        return _saving(round_, _new_type_rule(file, visit), round_.notes)
    name = edits.new_name(visit.text("hospital"), file.market.hospitals, file.words.hospital)
    entry = {"capacity": edits.whole_number(visit.text("seats"), "Seats")}
    return _saving(round_, [(edits.path("hospitals", name), entry)], round_.notes)


def _new_type_rule(file: MarketFile, visit: Visit) -> Edits:
    owners = {row.name: row for row in (*region_rows(file), *hospital_rows(file))}
    either = f"{file.words.hospital} or {file.words.region}"
    owner = owners[edits.known(visit.text("owner"), list(owners), Noun(either, either))]
    keys = (*owner.keys, "types", visit.text("type"))
    row = RuleRow("new", keys, edits.value_at(file.data, *keys) or {})
    if not (changes := row_edits(row, row.sent(visit))):
        raise InputError("Give the new rule a minimum or a maximum.")
    return changes


def mend(round_: Round) -> Saving:
    """Carry out a mend."""
    file = round_.file
    return _saving(
        round_, pressed_mend(round_.visit, file.validation, file.words).edits, round_.notes
    )


def _saving(round_: Round, changes: Edits, notes: Notes) -> Saving:
    round_.tell_progress("Saving the rules")
    files = round_.amending_market(round_.file.after(changes)) if changes else {}
    position = {name: [round_.visit.text(name)] for name in _POSITION}
    then = address(Visit(round_.folder.path, "GET", "rules", "", position))
    return Saving(then, {**files, **(notes.as_file() if notes != round_.notes else {})})
