import json
import re
import shlex
from pathlib import Path

from tests.support import answer, command, refusal, write

PEOPLE = (
    "Name,Choice 1,Choice 2,Choice 3\nIvo,Kiln,Loom,Mill\nJo,Loom,Mill,Kiln\nKai,Kiln,Mill,Loom\n"
)
PLACES = "project,capacity\nKiln,2\nLoom,2\nMill,2\n"


def line(doctors=PEOPLE, hospitals=PLACES, flags="", **tables):
    """The arguments of an import. With no hospitals' table, each has two seats."""
    tables = {"doctors": doctors, "hospitals": hospitals} | tables
    given = {kind: write(f"{kind}.csv", text) for kind, text in tables.items() if text}
    words = ["import", *(word for kind, path in given.items() for word in (f"--{kind}", path))]
    words += [] if hospitals else ["--capacity", "2"]
    return [*words, "--unlisted", "unacceptable", *shlex.split(flags)]


def read(words):
    """The market, and the command's answer."""
    told = answer(*words, "-o", "market.json")
    return json.loads(Path("market.json").read_text()), told


def market(*given, **tables):
    return read(line(*given, **tables))[0]


def warnings(*given, **tables):
    return "\n".join(read(line(*given, **tables))[1]["warnings"])


def question(words):
    message = refusal(*words)
    assert "run it again" in message, message
    return message


def after_copying(words):
    """The market that comes of the command line at the end of the questions."""
    copied = shlex.split(question(words).splitlines()[-1])
    assert copied[:2] == ["floormatch", "import"]
    result = command(*copied[1:], "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def is_proposed(words):
    """Whether the questions end in a command line."""
    return "floormatch import" in question(words)


def after_choosing(words):
    """The market that comes of the first reply to each question, where none is proposed."""
    assert not is_proposed(words)
    firsts = re.findall(r"^\S.*\n  (--.*)", question(words), re.MULTILINE)
    result = command(*words, *shlex.split(" ".join(firsts)), "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)
