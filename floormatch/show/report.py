"""The one-page HTML report."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from floormatch.show import comparison, story, words
from floormatch.show.words import Answer


def _shown(value: object) -> object:
    if type(value) is int:
        return f"{value:,}"
    return words.inert(value) if type(value) is str else value


def as_html(answer: Answer, command: str) -> str:
    """`command` reproduces the outcome."""
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        answer=answer, command=command, words=words, story=story, comparison=comparison
    )
