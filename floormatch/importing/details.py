"""What a round calls its people, and how to address them."""

from collections.abc import Sequence

from floormatch.files.markets.schema import plural_of
from floormatch.importing import headers
from floormatch.importing.cells import is_email
from floormatch.importing.job import Job
from floormatch.importing.preferences.lists import Response
from floormatch.importing.sheet import Column, Sheet

_IRREGULAR = {"child": "children", "person": "people"}


def propose_word(job: Job, kind: str, texts: Sequence[str]) -> None:
    """The round's own word for a doctor, a hospital or a region, from the first text with one."""
    plurals = {w: _IRREGULAR.get(w, plural_of(w)) for w in (kind, *headers.NOUNS[kind].split())}
    forms = {form: (word, plural) for word, plural in plurals.items() for form in (word, plural)}
    found = next((forms[w] for text in texts for w in headers.words(text) if w in forms), None)
    if found and found[0] != kind:
        job.words[kind] = found


def written_words(job: Job) -> dict[str, str | list[str]]:
    return {
        kind: one if many == plural_of(one) else [one, many]
        for kind, (one, many) in job.words.items()
    }


def read_details(sheet: Sheet, responses: Sequence[Response]) -> dict[str, dict[str, str]]:
    """Names, ids and addresses that aren't the doctor's name in the market, and what is kept."""
    if any(response.row is None for response in responses):
        return {}
    names = [column for column, use in sheet.uses.items() if use == "doctor"]
    kept = [c for ref in sheet.job.request.keep_column for c in sheet.named(ref, "doctors")]
    kinds: dict[str | None, list[Column]] = {}
    for column in [*names, *sheet.free()]:
        if column.sample:
            kinds.setdefault(_kind(column), []).append(column)
    family = kinds.get("last") or kinds.get("name", [])
    given = kinds.get("first", [])[:1]
    whole = kinds.get("name", [])[:1] if kinds.get("last") or not given else []
    fields = {
        "name": whole or given + family[:1],
        "id": kinds.get("id", [])[:1] * (sheet.export.tool != "Microsoft Forms"),
        "email": kinds.get("email", [])[:1],
    }
    fields = {
        k: own for k, own in fields.items() if own and (k == "email" or set(own) != set(names))
    }
    fields |= {column.header or f"column {column.letter}": [column] for column in kept}
    for key, columns in fields.items():
        sheet.use(f"details: {key}", *columns)
    details = {
        response.name: {
            key: text
            for key, columns in fields.items()
            if (text := " ".join(filter(None, (c.cells[response.row or 0] for c in columns))))
        }
        for response in responses
    }
    return {name: own for name, own in details.items() if own}


def _kind(column: Column) -> str | None:
    kind = headers.person(column.header)
    if 2 * sum(map(is_email, column.sample)) > len(column.sample):
        others = {"supervisor", "hospital"} & set(
            map(headers.word_role, headers.words(column.header))
        )
        return (
            None if others or {"partner", "friend"} & set(headers.words(column.header)) else "email"
        )
    if kind is None and column.role == "doctor":
        return "id" if any(map(str.isdigit, column.sample[0])) else "name"
    return kind
