"""`import`: its questions on a terminal, and its account of itself."""

import os
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from floormatch.answers.imports import import_answer, with_replaced
from floormatch.cli.importing import flag_of
from floormatch.cli.session import Progress, Session, print_data, tell
from floormatch.errors import InputError, inert
from floormatch.files.documents import dump
from floormatch.importing.dialogue.questions import OpenQuestionsError, Picking, Question
from floormatch.importing.dialogue.request import Request
from floormatch.importing.importer import Imported, Importer
from floormatch.importing.replacing import keeping_old_files
from floormatch.messages import Setting, spelt
from floormatch.show.views.imports import account, repair_lines, replaced_lines, show_import

_ANY_CAPACITY = range(10**9)


def run_import(
    request: Request, as_json: bool, outputs: list[Path] | None, every_row: bool
) -> None:
    """Import, write the market to the files of -o or else print it, and give the account."""
    inputs = [request.file, *(file.path for file in request.files.values())]
    session = Session(as_json, outputs, inputs)
    may_ask = not as_json and "-" not in inputs and _is_terminal()
    imported = _settled(request, _output_flags(session, every_row), may_ask)
    session.subject = imported.market
    with Progress("Checking the floors"):
        answer = import_answer(imported, str(session.output), _as_typed)
    if session.output:
        with keeping_old_files(session.outputs, imported.data) as old_files:
            session.write_data(imported.data)
        answer = with_replaced(answer, old_files)
    for line in repair_lines(answer.repairs, every_row):
        tell(spelt(line, _as_typed))
    try:
        if session.output:
            session.conclude(answer, show_import)  # which exits
        print_data((dump.as_json if as_json else dump.as_yaml)(imported.data))
        sys.stdout.flush()
        for line in account(session.words, answer, every_row):
            tell(inert(spelt(line, _as_typed)))
    finally:
        for doubt in answer.warnings:  # last, where they are seen
            tell(f"Warning: {inert(doubt)}")
        for old in answer.replaced:
            tell("\n".join(map(inert, replaced_lines(old))))


def _is_terminal() -> bool:
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _settled(request: Request, output_flags: list[str], may_ask: bool) -> Imported:
    """The import, after one question at a time, since a reply may settle or raise others."""
    importer = Importer(request)
    while True:
        try:
            with Progress("Importing"):
                imported = importer.attempt()
            break
        except OpenQuestionsError as error:
            settings = _ask(error.questions[0]) if may_ask else None
            if settings is None or not importer.reply(settings):
                line = _command_line(importer.request_if_likeliest(error.questions), output_flags)
                told = error.told(_as_typed, _all_as_typed, line)
                if importer.request != request and not error.has_likely_replies:
                    told += (
                        f" Your replies so far:\n{_command_line(importer.request, output_flags)}"
                    )
                raise InputError(told) from None
        except InputError as error:
            told = error.spelt(_as_typed)
            if importer.request != request:
                told += f"\n\nWhen that is mended:\n{_command_line(importer.request, output_flags)}"
            raise InputError(told) from None
    if importer.request != request:
        tell(f"To do the same again:\n{_command_line(importer.request, output_flags)}\n")
    return imported


def _ask(question: Question) -> tuple[Setting, ...] | None:
    """The settings of the reply that is chosen; None if the user gives up."""
    tell(question.heading.spelt(_as_typed))
    if question.picking:
        return _pick(question.picking)
    if question.wants_number:
        name, suggested = question.replies[0].settings[0]
        typed = _typed_number(f"{flag_of(name)} (an even share is {suggested}): ", _ANY_CAPACITY)
        return None if typed is None else (Setting(name, typed),)
    for number, reply in enumerate(question.replies, 1):
        first, *rest = filter(None, (reply.meaning, reply.sample, _all_as_typed(reply.settings)))
        tell("\n".join([f"  {number}. {first}", *(f"     {line}" for line in rest)]))
    last = len(question.replies)
    typed = _typed_number(f"Which (1-{last}, or q to stop)? ", range(1, last + 1))
    return None if typed is None else question.replies[typed - 1].settings


def _pick(picking: Picking) -> tuple[Setting, ...] | None:
    """The settings for the items that are picked; None if the user gives up."""
    for number, (label, sample) in enumerate(picking.items, 1):
        tell(f"  {number}. {label}: {sample}")
    last = len(picking.items)
    prompt = f"Which, the best first (some of 1-{last}, as in `2 1`, or q to stop)? "
    typed = _typed_numbers(prompt, range(1, last + 1), most=last)
    return tuple(picking.settings_for([number - 1 for number in typed])) if typed else None


def _typed_number(prompt: str, allowed: range) -> int | None:
    """The first allowed number that is typed; None at `q`, or at the end of the input."""
    return next(iter(_typed_numbers(prompt, allowed, most=1)), None)


def _typed_numbers(prompt: str, allowed: range, most: int) -> list[int]:
    """The first line of distinct, allowed numbers; none at `q`, or at the end of the input."""
    while True:
        print(prompt, end="", file=sys.stderr, flush=True)
        line = sys.stdin.readline()
        if not line or line.strip() in ("q", "quit"):
            tell("")
            return []
        words = line.replace(",", " ").split()
        numbers = [int(word) for word in words if word.isdecimal() and len(word) < 10]
        if 0 < len(words) == len(set(numbers)) <= most and all(n in allowed for n in numbers):
            tell("")
            return numbers


def _output_flags(session: Session, every_row: bool) -> list[str]:
    """The flags that were given for the output, which are no part of the request."""
    flags = []
    if every_row:
        flags.append("--all")
    if session.as_json:
        flags.append("--json")
    return flags + [f"-o {_shell_word(str(path))}" for path in session.outputs]


def _command_line(request: Request, output_flags: list[str]) -> str:
    """The command that makes this request."""
    return " ".join(["floormatch import", *map(_as_typed, request.settings()), *output_flags])


def _all_as_typed(settings: Sequence[Setting]) -> str:
    return " ".join(map(_as_typed, settings))


def _as_typed(setting: Setting) -> str:
    """The setting as it is typed in this system's shell. The other tool's file has no flag."""
    if setting.value is None or setting.value is True:
        return flag_of(setting.name)
    value = _shell_word(str(setting.value))
    return value if setting.name == "file" else f"{flag_of(setting.name)} {value}"


def _shell_word(text: str) -> str:
    """The text as one word of a command, quoted as the shell of this system needs."""
    if os.name == "nt":
        return text if re.fullmatch(r"[\w.:=/\\-]+", text) else '"' + text.replace('"', '""') + '"'
    return shlex.quote(text)
