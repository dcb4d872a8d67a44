"""The `floormatch` program."""

import gc
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated

from typer import Exit, Option, Typer

from floormatch.cli.help import Command, Program
from floormatch.cli.session import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, guarded, tell, warn
from floormatch.cli.streams import OutputLost, prepare_streams
from floormatch.version import VERSION

COMMANDS = {
    "serve": "Run a round",
    "solve": "Run a round",
    "validate": "Run a round",
    "explain": "Run a round",
    "diff": "Run a round",
    "check-stability": "Audit",
    "check-pareto": "Audit",
    "find-manipulation": "Audit",
    "enumerate": "Audit",
    "init": "Make a market file",
    "import": "Make a market file",
    "generate": "Make a market file",
    "schema": "Make a market file",
    "what-if": "Choose a policy",
    "compare": "Choose a policy",
    "report": "Choose a policy",
    "simulate": "Choose a policy",
}
"""Each command's heading in the help."""


def _function_of(name: str) -> Callable[..., None]:
    """The command's function. Only its own module is imported, which keeps start-up short."""
    match name:
        case "serve":
            from floormatch.cli.serve import serve

            return serve
        case "solve":
            from floormatch.cli.solve import solve

            return solve
        case "validate":
            from floormatch.cli.solve import validate

            return validate
        case "explain":
            from floormatch.cli.solve import explain

            return explain
        case "diff":
            from floormatch.cli.changes import diff

            return diff
        case "check-stability":
            from floormatch.cli.audit import check_stability

            return check_stability
        case "check-pareto":
            from floormatch.cli.audit import check_pareto

            return check_pareto
        case "find-manipulation":
            from floormatch.cli.audit import find_manipulation

            return find_manipulation
        case "enumerate":
            from floormatch.cli.audit import enumerate_stable

            return enumerate_stable
        case "init":
            from floormatch.cli.make import init

            return init
        case "import":
            from floormatch.cli.importing import import_market

            return import_market
        case "generate":
            from floormatch.cli.make import generate

            return generate
        case "schema":
            from floormatch.cli.make import schema

            return schema
        case "what-if":
            from floormatch.cli.changes import what_if

            return what_if
        case "compare":
            from floormatch.cli.study import compare

            return compare
        case "report":
            from floormatch.cli.study import report

            return report
        case "simulate":
            from floormatch.cli.simulate import simulate

            return simulate
    raise KeyError(name)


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
    names = [arguments[0]] if arguments and arguments[0] in COMMANDS else list(COMMANDS)
    for name in names:
        register = app.command(name, cls=Command, rich_help_panel=COMMANDS[name])
        register(guarded()(_function_of(name)))
    return app


def main() -> None:
    """Run the command that the process's arguments name, and exit with its code."""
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
    # No plugin of pydantic is of use here, and the search for them reads every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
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
