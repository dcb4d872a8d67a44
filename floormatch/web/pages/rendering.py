"""The templates, in which whatever a user wrote stays text."""

from collections.abc import Collection
from functools import cache
from typing import Any
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from floormatch.errors import count, inert, listing
from floormatch.messages import Message, Text
from floormatch.show.sentences.words import Words, capital
from floormatch.show.views import changes
from floormatch.web.pages import controls
from floormatch.web.pages.terms import terms_in
from floormatch.web.visit import Visit


def rendered(template: str, words: Words, **context: Any) -> str:
    """The template's HTML, in the round's words."""
    return _environment().get_template(template).render(words=words, **context)


def notice(template: str, **context: Any) -> str:
    """The HTML of a page that needs nothing of the round."""
    return rendered(template, Words(), **context)


def address(visit: Visit, **changes: object) -> str:
    """The address of the visited page, with these fields changed or taken out."""
    fields = {name: visit.text(name) for name in visit.fields} | changes
    query = urlencode({name: value for name, value in fields.items() if value})
    return f"/{visit.route}{'?' if query else ''}{query}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printed,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        figure="{:,}".format, capital=capital, lines=_lines, explained=_explained
    )
    environment.globals.update(
        controls=controls,
        address=address,
        count=count,
        listing=listing,
        share=_share,
        ends=changes.ends,
        changes_counted=changes.summary,
    )
    return environment


@pass_context
def _printed(context: Context, value: object) -> object:
    """A value as it is printed, before escaping: settings spelt, and control characters inert."""
    if isinstance(value, Message):
        return inert(controls.for_the_page(value, context["words"]))
    return inert(value) if type(value) is str else value


@pass_context
def _lines(context: Context, text: Text) -> list[str]:
    """The lines of a message, as the page words them."""
    return controls.for_the_page(text, context["words"]).split("\n")


@pass_context
def _explained(context: Context, html: Markup, but: Collection[str] = ()) -> Markup:
    """The HTML, and the meaning of each term of art in it, `but` for those that it explains."""
    entry = Markup("<div><dt>{}</dt><dd>{}</dd></div>")
    terms = terms_in(html.striptags(), context["words"])
    entries = Markup().join(entry.format(*pair) for pair in terms.items() if pair[0] not in but)
    return html + Markup('<dl class="terms">{}</dl>').format(entries) if entries else html


def _share(part: float, whole: float) -> str:
    """The part as a length in a chart: a percentage of the whole."""
    return f"{100 * part / whole if whole else 0:.2f}%"
