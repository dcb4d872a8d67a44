"""Each setting as the control on the page that sets it, so that no message names a flag."""

import re

from floormatch.messages import Setting, Spelling, Text, plain
from floormatch.show.sentences.words import Words, capital
from floormatch.web.round.folder import UPLOADS

_LABELS = {
    "doctors": "responses",
    "hospitals": "table of {hospitals}",
    "rankings": "rankings",
    "regions": "table of {regions}",
    "supervisors": "table of supervisors",
    "eligibility": "who may go where",
    "encoding": "text encoding",
    "separator": "character between cells",
    "header_row": "header row",
    "last_row": "last row",
    "doctors_layout": "layout of the responses",
    "rankings_layout": "layout of the rankings",
    "column": "column menu",
    "ignore_column": "ignore this column",
    "keep_column": "keep as a detail",
    "doctors_values": "figures in the responses",
    "rankings_values": "figures in the rankings",
    "priority_values": "figures in the priority",
    "scale": "answers in words, best first",
    "zero": "meaning of 0",
    "unlisted_value": "answer that means no",
    "rename": "read one name as another",
    "duplicates": "if someone answered twice",
    "dates": "order of dates",
    "empty_lists": "those who gave no choices",
    "capacity": "seats, where none are given",
    "floor": "minimum, where none is given",
    "may_close": "may be cancelled",
    "unlisted": "what a list leaves out",
    "posts": "{hospitals} for each {doctor}",
    "points": "points for each choice",
    "seed": "lottery number",
    "name": "name of the round",
    "words": "the round's words",
    "mechanism": "method",
    "place": "place as many as possible",
    "soft_floors": "minimums as near as possible",
    "move_up": "move the waiting list up",
    "time_limit": "time limit",
}

_FIGURES = {"ranks": "ranks, where 1 is best", "scores": "scores, where higher is better"}
_LAYOUTS = {
    "choices": "a column for each choice",
    "periods": "a series of choices for each period",
    "matrix": "a grid, with a row for each list",
    "transposed": "a grid, with a column for each list",
    "pairs": "a row for each pair",
    "list": "a whole list in one cell",
    "columns": "a list down each column",
    "ticks": "ticked boxes",
}
_VALUES = {
    "doctors_layout": _LAYOUTS,
    "rankings_layout": _LAYOUTS,
    "doctors_values": _FIGURES,
    "rankings_values": _FIGURES,
    "priority_values": _FIGURES,
    "zero": {"unlisted": "not this one", "value": "a figure like any other"},
    "duplicates": {"first": "keep the first", "last": "keep the last", "all": "keep all"},
    "dates": {"day-first": "day first", "month-first": "month first"},
    "empty_lists": {"last": "come last", "keep": "keep their priority"},
    "unlisted": {"last": "is a last resort", "unacceptable": "is ruled out"},
    "priority": {"lottery": "a lottery", "file": "the order of the rows"},
    "place": {"most": "yes"},
    "mechanism": {
        "two-stage": "first claim by order",
        "serial-dictatorship": "one queue",
        "min-rank": "best average choice",
        "greedy": "most first choices",
        "generous": "fewest poor choices",
        "max-points": "most points",
    },
}

_ROLES = {
    "doctor": "{doctor}",
    "hospital": "{hospital}",
    "region": "{region}",
    "figure": "rank or score",
    "veto": "refused {hospitals}",
    "fixed": "pinned {hospital}",
    "type": "type or group",
    "capacity": "seats",
    "floor": "minimum",
    "ceiling": "maximum",
    "target": "share of a maximum",
    "eligible": "who may go where",
    "may close": "may be cancelled",
    "region floor": "minimum of the {region}",
    "region ceiling": "maximum of the {region}",
    "soft": "kind of minimum",
    "reserve": "seats reserved",
    "posts": "places each",
    "together": "stays together with",
    "apart": "stays apart from",
    "slot": "time slot",
    "unused": "not used",
}

_KEYS = {
    "any_of": "minimums that can be met in several ways",
    "apart": "the groups kept apart",
    "eligible": "limits on who may go where",
    "fixed": "the pinned pairs",
    "floor": "minimum",
    "forbidden": "forbidden pairs",
    "may_close": "“May be cancelled”",
    "may_close: true": "“May be cancelled”",
    "per_doctor": "time slots",
    "place: most": "“Place as many as possible”",
    "posts": "“{hospitals} for each {doctor}”",
    "reserve": "reserved seat",
    "soft": "“As near as possible”",
    "soft: true": "“As near as possible”",
    "target": "share of a maximum",
    "together": "the teams",
    "unlisted: unacceptable": "lists that rule out what they leave out",
    **{layout: f"“{capital(label)}”" for layout, label in _LAYOUTS.items()},
}
"""What the page says for a key or a value that a shared sentence has between backticks."""
_KEY_OF_TEAMS = " (`together`)"
"""An aside in a refusal. A refusal's cause is a value in the JSON too, and so is plain text."""
_IN_BACKTICKS = re.compile(r"`([^`]+)`")
_LINE_OF_A_MARKET_FILE = re.compile(r"[^:]+\.(?:ya?ml|json):\d+: ")
"""How a fault in a file begins. Its keys are left as they are, since an editor must find them."""

_KEY_OF_A_CELL = re.compile(
    r"(?m)^(?:hospitals|regions)\.(.+?)(?:\.types\.(.+?))?\."
    r"(capacity|floor|ceiling|reserve|soft|may_close|per_doctor|hospitals): "
)
"""How a fault in an edit names a cell of the tables of rules."""
_CELLS = {
    "capacity": "Seats",
    "floor": "Minimum",
    "reserve": "Minimum",
    "ceiling": "Maximum",
    "soft": "Kind of minimum",
    "may_close": "May be cancelled",
    "per_doctor": "Most for one",
    "hospitals": "Members",
}
_QUOTED_OR_USUAL_NOUN = re.compile(
    r"""(?<!\w)'[^']*'|"[^"]*"|`[^`]*`|“[^”]*”|"""
    r"\b(an?|the|no|each|every|any|one|which|[0-9]+) (doctor|hospital)(s?)\b(?![=:])"
)


def _in_words(text: str, words: Words) -> str:
    return capital(
        text.format(
            doctor=words.doctor,
            hospital=words.hospital,
            hospitals=words.hospital.plural,
            region=words.region,
            regions=words.region.plural,
        )
    )


def label_of(name: str, words: Words) -> str:
    """The label of the control for a setting. One that has none here is called by its name."""
    if name.endswith("_sheet"):
        return f"Sheet ({label_of(name.removesuffix('_sheet'), words)})"
    return _in_words(_LABELS.get(name, name.replace("_", " ")), words)


def role_label(role: str, words: Words) -> str:
    """What a column's menu calls a role."""
    return _in_words(_ROLES[role], words) if role in _ROLES else capital(role)


def value_label(name: str, value: object, words: Words) -> str:
    """What the control for a setting calls one of its values."""
    text = str(value)
    key, equals, rest = text.partition("=")
    if name == "column" and rest in ("HEADER", "X"):  # which stands for any column
        return role_label(key, words)
    if name == "column" and equals:
        return f"{_column_label(rest, words)} is {role_label(key, words)}"
    if name == "unlisted" and equals:
        sides = {"doctors": words.doctor.plural, "hospitals": words.hospital.plural}
        pairs = (part.partition("=")[::2] for part in text.split(","))
        return ", ".join(f"for {sides.get(s, s)} {value_label(name, m, words)}" for s, m in pairs)
    if name == "words":
        return ", ".join(part.partition("=")[2] for part in text.split(","))
    if name in ("header_row", "last_row") and equals:
        return f"{rest} in {label_of(key, words)}"
    return "yes" if value is True else _VALUES.get(name, {}).get(text, _column_label(text, words))


def _column_label(text: str, words: Words) -> str:
    """`doctors:C` as `column C of Responses`, and any other text as it is."""
    match = re.fullmatch(r"([a-z]+):([A-Z]{1,3})", text)
    if match and match[1] in _LABELS:
        return f"column {match[2]} of {label_of(match[1], words)}"
    return text


def as_control(setting: Setting, words: Words) -> str:
    """The setting as a message names it: `“Meaning of 0: not this one”`."""
    if setting.name == "set":
        return "The change"
    if setting.value == "FILE":  # which stands for any file
        return f"a {_lowered(label_of(setting.name, words))} (added under Files)"
    if setting.name == "all":
        return "the command at the foot of this page"
    old, _, new = str(setting.value).partition("=")
    if setting.name == "rename" and new and old != "OLD":
        return f"“Keep {old} as it is”" if old == new else f"“Read {old} as {new}”"
    label = label_of(setting.name, words)
    if setting.value is None or setting.value is True:
        return f"“{label}”"
    return f"“{label}: {value_label(setting.name, setting.value, words)}”"


def for_the_page(text: Text, words: Words) -> str:
    """The text with its settings spelt as controls, and with no mention of a command."""
    return _reworded(text, words, lambda setting: as_control(setting, words))


def _reworded(text: Text, words: Words, spelling: Spelling) -> str:
    """The text in its plain wording, with the page's names for its keys, cells and files."""
    lines = _KEY_OF_A_CELL.sub(_cell_named, plain(text).spelt(spelling)).split("\n")
    return "\n".join(_without_keys(line.removeprefix(f"{UPLOADS}/"), words) for line in lines)


def _without_keys(line: str, words: Words) -> str:
    """The line with each key in the page's words, unless it points into a market file."""

    def reworded(match: re.Match[str]) -> str:
        if match[1] not in _KEYS:
            return f"“{match[1]}”"
        nouns = {"doctor": words.doctor, "hospitals": capital(words.hospital.plural)}
        return _KEYS[match[1]].format(**nouns)

    if _LINE_OF_A_MARKET_FILE.match(line):
        return line
    return _IN_BACKTICKS.sub(reworded, line.replace(_KEY_OF_TEAMS, ""))


def _lowered(label: str) -> str:
    return label[:1].lower() + label[1:]


def _cell_named(match: re.Match[str]) -> str:
    owner, type_name, key = match.groups()
    return f"“{_CELLS[key]}” of {owner}{f' ({type_name})' if type_name else ''}: "


def from_a_refusal(text: Text, words: Words) -> str:
    """Why a mechanism doesn't take the market, for the page that offers the others below it."""

    def spelling(setting: Setting) -> str:
        return "below" if setting.name == "mechanism" else as_control(setting, words)

    return _with_method_labels(_reworded(text, words, spelling))


def _with_method_labels(text: str) -> str:
    """The text with each mechanism that has a label called by that. Quoted names are left alone."""

    def by_its_label(match: re.Match[str]) -> str:
        label = _VALUES["mechanism"].get(match[0])
        return f"“{capital(label)}”" if label else match[0]

    return re.sub(r"(?<!\w)'[^']*'|[\w-]+", by_its_label, text)


def from_the_import(text: Text, words: Words) -> str:
    """An import's message for the page, with the round's nouns where it has the usual ones.

    Whatever it quotes from a table is left alone.
    """

    def reworded(match: re.Match[str]) -> str:
        before, term, ending = match.groups()
        if not term:
            return match[0]
        noun = words.doctor if term == "doctor" else words.hospital
        return noun.a if before in ("a", "an") else f"{before} {noun.plural if ending else noun}"

    shown = for_the_page(text, words)
    if shown.startswith("The mechanism is "):
        shown = _with_method_labels(shown.replace("mechanism", "method", 1))
    return _QUOTED_OR_USUAL_NOUN.sub(reworded, shown)
