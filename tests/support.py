"""Bridges between the names of the twins and the integers of the product."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from floormatch.cli.app import app_for
from floormatch.errors import InfeasibleError
from floormatch.files.documents.document import document_of
from floormatch.files.markets.reader import load_market, market_of
from floormatch.files.results.reader import load_placements
from floormatch.mechanisms.running.registry import mechanism_named
from floormatch.preparation.posts import by_doctor

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the public data is not beside the checkout"
)


def build(document):
    return market_of(document_of("market", document))


def no_warning(message):
    """Where the warnings go when there must be none."""
    pytest.fail(f"An unexpected warning: {message}")


def market_in(path):
    """The market in a file, which must be read without a warning."""
    return load_market(path, warn=no_warning)


def matching_in(path, market):
    """The matching in a file, as the commands read it. There must be no warning."""
    return load_placements(path, market, None, "known", no_warning).numbered(market)


def named(market, matching):
    places = (None if h is None else market.hospitals[h] for h in matching)
    return dict(zip(market.doctors, places, strict=True))


def numbered(market, matching):
    return [matching[d] and market.hospitals.index(matching[d]) for d in market.doctors]


def mechanism_for(name, market):
    """The mechanism of this name, which must take the market."""
    mechanism = mechanism_named(name)
    mechanism.check_applies(market)
    return mechanism


def run(name, market):
    return mechanism_for(name, market).run(market)


def solver(name):
    """The mechanism as a function from a document to a matching; None if it is infeasible."""

    def solve(document):
        market = build(document)
        try:
            return named(market, run(name, market).matching)
        except InfeasibleError:
            return None

    return solve


def command(*arguments, stdin=None, env=None):
    """Run a command in this process."""
    environment = {"COLUMNS": None} | (env or {})
    words = list(map(str, arguments))
    return CliRunner().invoke(app_for(words), words, input=stdin, env=environment)


def said(*arguments):
    """What a command prints, as one line."""
    return " ".join(command(*arguments).stdout.split())


def answer(*arguments, stdin=None, exit_code=0):
    """The JSON that a command prints."""
    result = command(*arguments, "--json", stdin=stdin)
    assert result.exit_code == exit_code, result.output
    return json.loads(result.stdout)


def refusal(*arguments, stdin=None):
    """The message of a command that must refuse its input."""
    result = command(*arguments, stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, ""), result.output
    return result.stderr


def write(name, content):
    """Write a file in the working directory; dictionaries become JSON."""
    data = json.dumps(content) if isinstance(content, dict) else content
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    return name


def bundles(market, matching):
    """A matching of posts as `PostsModel` has it: each doctor's hospitals, in file order."""
    hospitals = by_doctor(market, matching)
    named_sets = (tuple(market.hospitals[h] for h in sorted(own)) for own in hospitals)
    return dict(zip(market.doctors, named_sets, strict=True))
