"""The `floormatch` program."""

import gc
import io
import sys
from typing import Annotated

from typer import Exit, Option, Typer

from floormatch.cli import audit, importing, make, simulate, solve, study
from floormatch.cli.session import guarded
from floormatch.version import VERSION

app = Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Start with: floormatch init market.yaml, then floormatch solve market.yaml\n\n"
    "Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided, 70 a fault of the program.",
)

_COMMANDS = {
    "Run a round": {"solve": solve.solve, "validate": solve.validate, "explain": solve.explain},
    "Audit": {
        "check-stability": audit.check_stability,
        "check-pareto": audit.check_pareto,
        "find-manipulation": audit.find_manipulation,
        "enumerate": audit.enumerate_stable,
    },
    "Make a market file": {
        "init": make.init,
        "import": importing.import_market,
        "generate": make.generate,
        "schema": make.schema,
    },
    "Choose a policy": {
        "compare": study.compare,
        "report": study.report,
        "simulate": simulate.simulate,
    },
}
for _panel, _commands in _COMMANDS.items():
    for _name, _command in _commands.items():
        app.command(_name, rich_help_panel=_panel)(guarded()(_command))  # type: ignore[type-var]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"floormatch {VERSION}")
        raise Exit


@app.callback()
def _about(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Assign doctors to hospitals when hospitals or regions must receive a minimum number."""


def main() -> None:
    gc.set_threshold(1_000_000)  # a large market is millions of objects, and none is garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="floormatch")
