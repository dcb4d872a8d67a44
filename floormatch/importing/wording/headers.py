"""What a column's header says about it. English is known best, and its neighbours in part."""

import re
from functools import lru_cache
from unicodedata import combining, normalize


def vocabulary(text: str) -> frozenset[str]:
    """The set of the words in the text."""
    return frozenset(text.split())


_ROLES = {
    "doctor": "doctor resident student candidate applicant teacher cadet person intern trainee",
    "hospital": "hospital program programme project school branch post site centre center course "
    "topic workshop activity elective seminar kurs projekt projet proyecto projeto progetto",
    "region": "region area district zone",
    "supervisor": "supervisor lecturer advisor adviser professor mentor tutor betreuer",
    "name": "name id code identifier",
    "first name": "firstname forename givenname",
    "last name": "lastname surname familyname",
    "capacity": "capacity capacities cap max maximum places seats spots slots positions posts "
    "quota vacancies upper upperquota upperbound maxsize ceiling limit openings kapazitat platze "
    "plaetze maximal capacite capaciteit plaatsen capacidad plazas cupo cupos vagas posti "
    "kontenjan maximo massimo atmost ub",
    "floor": "floor min minimum lower lowerquota lowerbound required minsize minimal minimo "
    "mindestens mindestzahl mindestanzahl atleast lb",
    "region floor": "regionfloor regionmin regionminimum regionalfloor",
    "ranks": "rank priority order position preference choice pref prio",
    "scores": "score points rating merit grade mark gpa weight utility",
    "list": "ranking preferences choices list ranklist rankorderlist",
    "timestamp": "timestamp time date submitted starttime completiontime zeitstempel horodateur",
    "email": "email emailaddress mail username",
    "type": "type",
    "eligible": "eligible eligibility opento accepts eligibletypes eligiblefor onlyfor",
    "may close": "mayclose canclose closable optional cancellable cancancel canbecancelled",
}
NOUNS = {
    "doctor": "resident student candidate applicant teacher cadet intern trainee pupil camper "
    "participant volunteer nurse employee attendee delegate child person",
    "hospital": "hospital program programme project school branch post site centre center course "
    "workshop activity topic track section club seminar elective department ward placement",
    "region": "area district zone supervisor lecturer advisor adviser mentor tutor",
}
"""What rounds call each."""
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_FILLER = vocabulary("of the your full no number total available what is")
_COUNTED = vocabulary(
    "size num nb nr n count amount per for in at each group team class section people pupil child "
    "children kid participant member attendee camper volunteer worker staff staffing employee ta "
    "nurse enrolment enrollment enroll intake headcount allowed needed need bound allocation "
    "assignment placement hire room occupancy load workload to run teilnehmer teilnehmerzahl tn "
    "anzahl schuler aantal de etudiant eleve alumno nombre numero effectif topic"
)
_MEASURES = vocabulary(
    "grade gpa cgpa mark score point age year level credit ects hour minute day week duration "
    "price cost fee salary pay wage distance km rank rating experience height weight semester "
    "% budget klasse stufe klassenstufe jahrgang alter note edad"
)
_ORDINALS = {
    word: number
    for language in (
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "premier deuxieme troisieme quatrieme cinquieme",
        "primera segunda tercera cuarta quinta",
        "primeira segunda terceira quarta quinta",
        "prima seconda terza quarta quinta",
        "eerste tweede derde vierde vijfde",
        "erst zweit dritt viert funft sechst",
        "一 二 三 四 五 六",
    )
    for number, word in enumerate(language.split(), 1)
}
_SUFFIXES = ("st", "nd", "rd", "th")
_CHOICE = (
    r"choice|pref|option|rank|wish|pick|prio|wunsch|wahl|voorkeur|keuze|choix|voeu|vœu|opcion"
    r"|opcao|scelta|escolha|tercih|志望|志愿|希望"
)
_REFUSAL = re.compile(
    r"^no (?![0-9])"  # `no1` and `No. 2` only number the choices
    r"|\b(not|never|cannot|cant|(can|don|won) t|least|worst|un(wanted|able|acceptable|avail\w+)"
    r"|(avoid|veto|exclu|dislik|conflict|reject|refus|anti|blacklist|forbid|nicht|kein|ausschl)\w*"
    r"|hate|skip|busy|niet|geen|pas|non|nao|inte|ikke|nie|niechc\w+|не|לא)\b|不|ない"
)
_ASIDE = r"(?i)\(.{0,99}?\)|\b(if|in case|falls|wenn)\b[^,?]*|\bat least\b"
"""The parts of a header in which a word of refusal refuses nothing."""
_SCALE = re.compile(r"(?<=\S)\W+(1 ?(to|bis|-|–) ?[0-9]{1,2}\b|[0-9]+ ?=|top [0-9]+(?= \W*\w))")
"""Figures such as `1 to 5`, `1 =` and `top 3`, which tell how to answer and number no choice."""
_PLACEMENT = re.compile(
    r"\b(current|present|previous|former|past|assigned|allocated|result|bisherig\w*|actuel\w*"
    r"|last (year|term|semester|time|round))\b"
)


def plain(text: str) -> str:
    """The text without accents."""
    return (
        text if text.isascii() else "".join(c for c in normalize("NFKD", text) if not combining(c))
    )


@lru_cache(maxsize=1 << 12)
def words(header: str) -> tuple[str, ...]:
    """The header's words and numbers, in lower case, with `CamelCase` taken apart."""
    spaced = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:600]).casefold())
    spaced = re.sub(r"\b(erst|zweit|dritt|viert|funft|sechst)(?:e[rs]?\b|(?=w))", r"\1 ", spaced)
    return tuple(re.findall(r"[^\W\d_]+|[0-9]{1,9}", re.sub("第(.)", r" \1 ", spaced)))


def _bare(header: str) -> list[str]:
    """The words that matter, outside brackets."""
    return [w for w in words(re.sub(r"\(.{0,99}?\)", "", header[:600])) if w not in _FILLER]


def word_role(word: str) -> str | None:
    """The role that one word names, in the singular or the plural."""
    return _ROLE_OF.get(word) or _ROLE_OF.get(word.removesuffix("s"))


@lru_cache(maxsize=1 << 12)
def role(header: str) -> str | None:
    """The role that the header names, as `Max places`, `ProjectID` and `Exam score` do."""
    parts = _bare(header)
    if not parts or any(word.isdigit() for word in parts):
        return None
    if found := word_role("".join(parts)):
        return found
    roles = list(map(word_role, parts))
    if "email" in roles and len(parts) <= 3:
        return "email"
    if (limit := bound(header)) and (len(parts) <= 3 or not limit[1]):
        if {"region", "supervisor"} & set(roles):
            return "region floor" if limit[0] == "floor" else "region ceiling"
        return limit[0]
    if len(parts) > 3:
        return None
    if "scores" in roles:
        return "scores"
    if ordinal(header) is not None:
        return None
    if roles[-1] == "name" and roles[0] in ("doctor", "hospital", "region", "supervisor"):
        return roles[0]
    if roles[0] == "eligible":
        return "eligible"
    return roles[-1] if roles[-1] in ("ranks", "list") else None


def bound(header: str) -> tuple[str, list[str]] | None:
    """`floor` or `capacity`, if the header speaks of one, and its words that say something more."""
    parts = _bare(header)
    roles = set(map(word_role, parts))
    if not roles & {"floor", "capacity"}:
        return None
    lower = "floor" in roles and not {"max", "maximum"} & set(parts)
    aside = [word for word in words(header) if word not in parts and is_measure(word)]
    if "%" in header:
        aside.append("%")
    return "floor" if lower else "capacity", telling(parts) + aside


def qualifiers(header: str) -> list[str]:
    """The words of a bound's header that say something more, as `maths` in `Minimum maths`."""
    found = bound(header)
    return found[1] if found else []


def telling(parts: list[str] | tuple[str, ...]) -> list[str]:
    """The words that do more than count people, in the singular."""
    plainly = ("floor", "capacity", "doctor", "region", "supervisor")
    return [
        word.removesuffix("s")
        for word in parts
        if word_role(word) not in plainly
        and not (word_role(word) == "hospital" and word in _ROLE_OF)  # `Max projects` is a limit
        and not {word, word.removesuffix("s")} & (_COUNTED | _FILLER)
    ]


def is_measure(word: str) -> bool:
    """Whether the word names something that is measured, and isn't a number of people."""
    return word in _MEASURES or word.removesuffix("s") in _MEASURES


def person(header: str) -> str | None:
    """`first`, `last`, `name` or `id`, if the header loosely asks for that of a person."""
    text = " ".join(words(header))
    others = r"partner|friend|team|group|parent|supervis|advis|project|school|course|file|user"
    if len(text) > 120 or re.search(others, text) or names_a_choice(header):
        return None
    for particular, pattern in (
        ("name", r"\b(full|first (name )?(and )?last) name|name (and )?surname|nom (et )?prenom"),
        ("first", r"first ?name|forename|given ?name|vorname|prenom|voornaam|^first$"),
        ("last", r"last ?name|surname|family ?name|nachname|achternaam|apellido|cognome|^last$"),
        ("name", r"\b(name|naam|nom|nombre|nome|navn|namn|isim)\b|氏名|姓名|名前"),
        ("id", r"\b(id|uid|netid|matri\w+|(student|roll|reg\w*|staff) (no|nr|number))\b"),
    ):
        if re.search(pattern, text):
            return particular
    return None


@lru_cache(maxsize=1 << 12)
def ordinal(text: str) -> int | None:
    """The number in `1st choice`, `Choice 2`, `Third` or `4`."""
    parts = words(_SCALE.sub(" ", subject(text)[:600]))
    spaced = " ".join(f"{_ORDINALS[word]} th" if word in _ORDINALS else word for word in parts)
    nth = r"(\d+) (?:st|nd|rd|th)\b"
    for pattern in (rf"{nth} (?:{_CHOICE})", rf"(?:{_CHOICE})\w* (\d{{1,3}})\b", nth):
        if match := re.search(pattern, spaced):
            return int(match[1])
    numbers = [int(word) for word in parts if word.isdecimal()]
    return ([number for number in numbers if number < 1000] or numbers)[-1] if numbers else None


def names_a_choice(text: str) -> bool:
    """Whether the text says, in so many words, that it is some numbered choice."""
    if ordinal(text) is None:
        return False
    nth = any(word in _SUFFIXES or word in _ORDINALS for word in words(text))
    return speaks_of_choice(text) or (nth and set(stem(text)) <= set(NOUNS["hospital"].split()))


def announces_choice(header: str) -> bool:
    """As `names_a_choice`, but not `Rank the rooms [101]`, whose number may be a hospital's."""
    own = subject(header)
    return names_a_choice(header) and (
        speaks_of_choice(own) or not (stem(own) or own[-1].isdigit())
    )


def speaks_of_choice(text: str) -> bool:
    """Whether the text has a word for a choice, a wish or a rank."""
    return bool(re.search(_CHOICE, plain(text[:600].casefold())))


def refuses(header: str) -> bool:
    """Whether it asks, in a few words, for what is not wanted."""
    parts = words(re.sub(_ASIDE, "", header[:600]))
    return len(parts) <= 14 and bool(_REFUSAL.search(" ".join(parts)))


def tells_placement(header: str) -> bool:
    """Whether it says, in a few words, where someone is or was, and not what is wanted."""
    return len(parts := words(header)) <= 5 and bool(_PLACEMENT.search(" ".join(parts)))


def asks_for_company(header: str) -> bool:
    """Whether it asks for other people, rather than for places."""
    return bool(re.search(r"(?i)friend|partner|(team|room|class) ?mate|freund", header[:600]))


def is_remark(header: str) -> bool:
    """Whether the header asks for reasons or comments."""
    pattern = r"reason|why|comment|remark|explain|motivat|justif|notes\b|feedback|begrund"
    return bool(re.search(rf"\b({pattern})", " ".join(words(header)[:8])))


def stem(header: str) -> tuple[str, ...]:
    """The header without its numbers, which columns of one series share."""
    return tuple(w for w in words(header) if not (w.isdigit() or w in _ORDINALS or w in _SUFFIXES))


def series(header: str) -> tuple[str, ...]:
    """The header without the choice's own number: `Term 1 choice 2` is of another than `Term 2`."""
    parts = [str(_ORDINALS.get(word, word)) for word in words(header) if word not in _SUFFIXES]
    if (own := str(ordinal(header))) in parts:
        parts.remove(own)
    return tuple(sorted(parts))


def subject(header: str) -> str:
    """`Hills` from a form's `Rank the posts [Hills]`."""
    return (
        header[header.index("[") + 1 : -1].strip()
        if header.endswith("]") and "[" in header
        else header
    )
