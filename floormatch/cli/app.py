"""The `floormatch` program."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

from typer import Exit, Option, Typer

from floormatch.cli.help import Command, Program
from floormatch.cli.session import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, guarded, tell, warn
from floormatch.cli.streams import OutputLost, prepare_streams
from floormatch.version import VERSION

COMMANDS = {
    "solve": ("Run a round", "solve", "solve"),
    "validate": ("Run a round", "solve", "validate"),
    "explain": ("Run a round", "solve", "explain"),
    "diff": ("Run a round", "changes", "diff"),
    "check-stability": ("Audit", "audit", "check_stability"),
    "check-pareto": ("Audit", "audit", "check_pareto"),
    "find-manipulation": ("Audit", "audit", "find_manipulation"),
    "enumerate": ("Audit", "audit", "enumerate_stable"),
    "init": ("Make a market file", "make", "init"),
    "import": ("Make a market file", "importing", "import_market"),
    "generate": ("Make a market file", "make", "generate"),
    "schema": ("Make a market file", "make", "schema"),
    "what-if": ("Choose a policy", "changes", "what_if"),
    "compare": ("Choose a policy", "study", "compare"),
    "report": ("Choose a policy", "study", "report"),
    "simulate": ("Choose a policy", "simulate", "simulate"),
}
"""Each command's heading in the help, its module and its function."""


def _print_version(asked: bool) -> None:
    if asked:
        print(f"floormatch {VERSION}")
        raise Exit


def _about(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Assign doctors to hospitals when hospitals or regions must receive a minimum number."""


def app_for(arguments: Sequence[str]) -> Typer:
    """The program. If the arguments name a command it holds only that, and starts sooner."""
    app = Typer(
        name="floormatch",
        cls=Program,
        callback=_about,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
        epilog="Start with: floormatch init market.yaml, then floormatch solve market.yaml\n\n"
        "Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided, 70 a fault of the program.",
    )
    for name in [first for first in arguments[:1] if first in COMMANDS] or COMMANDS:
        heading, module, function = COMMANDS[name]
        command = getattr(import_module(f"{__package__}.{module}"), function)
        app.command(name, cls=Command, rich_help_panel=heading)(guarded()(command))
    return app


def main() -> None:
    try:
        _run()
    except SystemExit as stop:
        highs = sys.modules.get("floormatch.solver.highs")
        if highs and highs.still_running() and isinstance(stop.code, int):
            os._exit(stop.code)  # all is written, and an orderly exit under HiGHS's feet can crash
        raise


def _run() -> None:
    gc.set_threshold(4_000_000)  # a large market is millions of objects, and none is garbage
    # Nothing here uses BLAS, which reserves memory for each core and exits with 1 if it can't.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    prepare_streams()
    # Another library's warning is shown as ours are, without its file and line of source.
    warnings.showwarning = lambda message, *_, **__: warn(str(message))
    try:
        try:
            with guarded():
                app_for(sys.argv[1:])(prog_name="floormatch")
        finally:
            sys.stdout.flush()
    except Exit as stop:
        sys.exit(stop.exit_code)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OutputLost as lost:
        if isinstance(lost.error, BrokenPipeError):
            sys.exit(CLOSED_PIPE)
        tell(f"Standard output can't be written ({lost.error.strerror}). Send it somewhere else.")
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()  # spares a last walk over them all at exit
