"""`--help` as plain text, which stays readable however narrow the terminal is."""

import shutil
import textwrap
from collections.abc import Iterable
from typing import Any

from typer.core import TyperCommand, TyperGroup

Entry = tuple[str, str, str]
"""A heading, a name and what it does."""

_WIDEST, _LONGEST_NAME, _NARROWEST_TEXT = 100, 24, 40


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        parameters = [one for one in self.get_params(ctx) if not getattr(one, "hidden", False)]
        arguments = [one for one in parameters if one.param_type_name == "argument"]
        names = [one.metavar if one.required else f"[{one.metavar}]" for one in arguments]
        usage = " ".join([ctx.command_path, *map(str, names), "[OPTIONS]"])
        formatter.write(_page(usage, self.help, map(_entry, parameters), self.epilog))


class Program(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        entries = [
            (getattr(command, "rich_help_panel", "Commands"), name, _paragraphs(command.help)[0])
            for name, command in self.commands.items()
        ]
        entries += map(_entry, self.get_params(ctx))
        formatter.write(_page(f"{ctx.command_path} COMMAND [...]", self.help, entries, self.epilog))


def _entry(parameter: Any) -> Entry:
    if parameter.param_type_name == "argument":
        return "Arguments", parameter.metavar, parameter.help
    name = ", ".join(sorted(parameter.opts, key=len))
    text = parameter.help
    default = parameter.default
    if not parameter.is_flag:
        name += f" {parameter.metavar or 'VALUE'}"
        if parameter.required:
            text += " Required."
        elif parameter.show_default and default is not None:
            shown = f"{default:g}" if isinstance(default, float) else default
            text += f" Default: {shown}."
    panel = getattr(parameter, "rich_help_panel", None)
    return panel if isinstance(panel, str) else "Options", name, text


def _paragraphs(text: str | None) -> list[str]:
    return [" ".join(paragraph.split()) for paragraph in (text or "").split("\n\n")]


def _page(usage: str, about: str | None, entries: Iterable[Entry], epilog: str | None) -> str:
    """The help's text. An entry stands beside its name if there is room, or else below it."""
    width = max(20, min(_WIDEST, shutil.get_terminal_size().columns))

    def wrapped(text: str, first: str = "", rest: str = "") -> str:
        return textwrap.fill(
            text,
            width,
            initial_indent=first,
            subsequent_indent=rest,
            break_on_hyphens=False,
            break_long_words=False,
        )

    sections: dict[str, list[tuple[str, str]]] = {}
    for heading, name, text in entries:
        sections.setdefault(heading, []).append((name, text))
    lengths = [len(name) for section in sections.values() for name, _ in section]
    column = max((n for n in lengths if n <= _LONGEST_NAME), default=0) + 4
    indent = " " * (column if width - column >= _NARROWEST_TEXT else 6)
    parts = [wrapped(f"Usage: {usage}", rest="  "), *map(wrapped, _paragraphs(about))]
    for heading, section in sections.items():
        lines = [f"{heading}:"]
        for name, text in section:
            beside = len(indent) == column and len(name) + 4 <= column
            if beside:
                lines.append(wrapped(text, f"  {name}".ljust(column), indent))
            else:
                lines += [f"  {name}", wrapped(text, indent, indent)]
        parts.append("\n".join(lines))
    return "\n\n".join(filter(None, [*parts, *map(wrapped, _paragraphs(epilog))])) + "\n"
