"""`import`: its questions on a terminal, and its account of itself."""

import sys
from pathlib import Path

from floormatch.answers.imports import import_answer
from floormatch.cli.session import Progress, Session, print_data, tell
from floormatch.errors import InputError, inert
from floormatch.files.documents import dump
from floormatch.importing.choices import TABLES
from floormatch.importing.market import Imported, import_market
from floormatch.importing.questions import OpenQuestionsError, Question
from floormatch.importing.request import Flag, Request
from floormatch.importing.tables import Tables
from floormatch.messages import as_flag
from floormatch.show.views.imports import account, repair_lines, show_import


def run_import(
    request: Request, as_json: bool, outputs: list[Path] | None, every_row: bool
) -> None:
    inputs = [request.file, *(getattr(request, table) for table in TABLES)]
    session = Session(as_json, outputs, inputs)
    output = session.output
    more = ["--all"] * every_row + ["--json"] * as_json
    more += [word for path in session.outputs for word in ("-o", str(path))]
    may_ask = not as_json and "-" not in inputs and _is_terminal()
    imported = _settled(request, more, may_ask)
    session.subject = imported.market
    with Progress("Checking the floors"):
        answer = import_answer(imported, str(output))
    if output:
        session.write_data(imported.data)
    for line in repair_lines(answer.repairs, every_row):
        tell(line)
    try:
        if output:
            session.conclude(answer, show_import)
        print_data((dump.as_json if as_json else dump.as_yaml)(imported.data))
        sys.stdout.flush()
        tell("\n".join(map(inert, account(session.words, answer))))
    finally:
        for doubt in answer.warnings:  # last, where they are seen
            tell(f"Warning: {inert(doubt)}")


def _is_terminal() -> bool:
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _settled(request: Request, more: list[str], may_ask: bool) -> Imported:
    """Import, asking one question at a time, since a reply may settle or raise others."""
    tables, given = Tables(), request
    while True:
        try:
            with Progress("Importing"):
                imported = import_market(request, tables)
            break
        except OpenQuestionsError as error:
            flags = _ask(error.questions[0]) if may_ask else None
            if flags is None or request.with_flags(flags) == request:
                line = request.with_flags(error.likeliest).command_line(*more)
                raise InputError(error.told(line)) from None
            request = request.with_flags(flags)
        except InputError as error:
            if request is given:
                raise
            raise InputError(
                f"{error.spelt(as_flag)}\n\nWhen that is mended:\n{request.command_line(*more)}"
            ) from None
    if request is not given:
        tell(f"To do the same again:\n{request.command_line(*more)}\n")
    return imported


def _ask(question: Question) -> tuple[Flag, ...] | None:
    """The flags of the reply that is chosen; None if the user gives up."""
    tell(f"{question.place}: {question.cause}")
    if question.wants_number:
        field, suggested = question.replies[0].flags[0]
        typed = _typed(f"--{field} (an even share is {suggested}): ", range(10**9))
        return None if typed is None else ((field, str(typed)),)
    for number, reply in enumerate(question.replies, 1):
        first, *rest = filter(None, (reply.meaning, reply.sample, reply.written))
        tell("\n".join([f"  {number}. {first}", *(f"     {line}" for line in rest)]))
    typed = _typed(f"Which (1-{len(question.replies)}, or q to stop)? ", range(1, number + 1))
    return None if typed is None else question.replies[typed - 1].flags


def _typed(prompt: str, allowed: range) -> int | None:
    while True:
        print(prompt, end="", file=sys.stderr, flush=True)
        line = sys.stdin.readline()
        if not line or (text := line.strip()) in ("q", "quit"):
            tell("")
            return None
        if text.isdecimal() and len(text) < 10 and int(text) in allowed:
            tell("")
            return int(text)
