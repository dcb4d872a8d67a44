"""What surrounds every command: messages, progress, output and the exit code."""

import errno
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from typer import Exit

from floormatch.errors import InputError, inert, listing
from floormatch.messages import Text, as_flag, spelt

if TYPE_CHECKING:
    from floormatch.answers.base.answer import Answer
    from floormatch.market import Market
    from floormatch.show.pages.page import Page
    from floormatch.show.sentences.words import Words
    from floormatch.show.spreadsheets.rows import Sheets

A = TypeVar("A", bound="Answer")

EXIT_CODES = {"yes": 0, "no": 1, "undecided": 3}
BAD_INPUT, OWN_FAULT, INTERRUPTED, CLOSED_PIPE = 2, 70, 130, 141
_YAML = (".yaml", ".yml")
DATA_ENDINGS = (".json", *_YAML)
SHEET_ENDINGS = (".csv", ".xlsx")
_OUT_OF_MEMORY = (
    "floormatch ran out of memory. This is no answer about the market. "
    "Close other programs, raise the limit on memory, or use a larger machine."
)
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "allocate memory", "can't start new thread")


def tell(message: str) -> None:
    """Print on standard error, with control characters spelt out."""
    print(*map(inert, message.split("\n")), sep="\n", file=sys.stderr)


def warn(message: Text) -> None:
    """Print a warning on standard error, with any settings spelt as flags."""
    tell(f"Warning: {spelt(message, as_flag)}")


@contextmanager
def guarded() -> Iterator[None]:
    """Turn whatever goes wrong into a message and its exit code, so that none reads as "no"."""
    try:
        yield
        sys.stdout.flush()
    except Exit:
        raise
    except InputError as error:
        tell(error.spelt(as_flag))
        raise Exit(BAD_INPUT) from None
    except Exception as error:
        if os.environ.get("FLOORMATCH_DEBUG"):
            import traceback

            traceback.print_exc()
        if _is_out_of_memory(error):
            _let_go(error)
            tell(_OUT_OF_MEMORY)
        else:
            tell(
                f"floormatch failed ({type(error).__name__}: {error}). "
                "This is no answer about the market. "
                "Please report it, with the output of a run with FLOORMATCH_DEBUG=1."
            )
        raise Exit(OWN_FAULT) from None


def _is_out_of_memory(error: BaseException | None) -> bool:
    """Whether memory ran out, which Python, the system, the loader and threads tell differently."""
    while error:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if isinstance(error, ImportError | RuntimeError) and any(
            sign in str(error) for sign in _SIGNS_OF_NO_MEMORY
        ):
            return True
        error = error.__cause__ or error.__context__
    return False


def _let_go(error: BaseException) -> None:
    """Free what the failed work holds, so that there is room to say so."""
    trace = error.__traceback__
    while trace:
        with suppress(RuntimeError):  # a frame that is still running
            trace.tb_frame.clear()
        trace = trace.tb_next


class Progress:
    """A spinner on standard error, on a terminal only, and only once the work has proved long."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._spin, daemon=True)

    def __enter__(self) -> "Progress":
        if sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._thread.ident:
            self._thread.join()

    def _spin(self) -> None:
        if self._done.wait(0.7):
            return
        from rich.console import Console

        with Console(stderr=True).status(self.text) as status:
            while not self._done.wait(0.2):
                status.update(self.text)


class Session:
    """One command's output: checked before the work starts, and delivered after it."""

    def __init__(
        self,
        as_json: bool,
        outputs: Sequence[Path] | None,
        inputs: Sequence[str | None] = (),
        *,
        endings: tuple[str, ...] = DATA_ENDINGS,
        every_row: bool = False,
    ) -> None:
        from floormatch.files.output import check_output, distinct

        for path in outputs or ():
            # With --json, a name without an ending (a temporary file, /dev/null) is plain enough.
            plain = as_json and not path.suffix and ".json" in endings
            check_output(path, () if plain else endings, inputs)
        self.as_json = as_json
        self.outputs = distinct(outputs or ())
        self._every_row = every_row
        self.subject: Market | None = None
        """The market that the answer is about, once there is one."""
        self.printed = False
        """Whether -o named standard output, which then holds that file and nothing else."""
        self.warning_if_written: Text | None = None
        """A warning about the files of -o. It comes last, where it won't scroll out of sight."""
        self._written: list[Path] = []

    @property
    def output(self) -> Path | None:
        """The last of the files, which an answer that has room for one names."""
        return self.outputs[-1] if self.outputs else None

    @property
    def words(self) -> "Words":
        """The market's own words, or the usual ones if there is no market."""
        from floormatch.show.sentences.words import Words

        return Words.of(self.subject) if self.subject else Words()

    def write(self, content_for: Callable[[str], str | bytes | None]) -> None:
        """Write all the files of -o, each with the content for its ending, or else none of them.

        A content of None says that there is no outcome to put in such a file.
        """
        from floormatch.files.output import is_standard_output, write_all

        contents = {}
        for path in self.outputs:
            if (content := content_for(path.suffix.lower())) is None:
                tell(f"{path} was not written, since there is no outcome.")
            else:
                contents[path] = content
        to_print = [contents.pop(path) for path in list(contents) if is_standard_output(path)]
        write_all(contents)
        self._written = list(contents)
        self.printed = bool(to_print)
        for content in to_print:
            print_data(content)

    def write_data(self, data: dict[str, Any], in_yaml: str | None = None) -> None:
        """Write the data to each file of -o. `in_yaml` is the data's own text, if it has one."""
        self.write(lambda ending: in_yaml if in_yaml and ending in _YAML else _dumped(data, ending))

    def finish(
        self,
        answer: A,
        show: "Callable[[Page, A], None]",
        sheets: "Callable[[Words, A], Sheets] | None" = None,
        *,
        has_rows: bool = False,
    ) -> None:
        """Write the answer where -o says, print it, and exit with its code.

        An answer that is `unknown` or `infeasible` gets no sheets, unless it still `has_rows`.
        """

        @cache  # --json may print what a file has
        def content_for(ending: str) -> str | bytes | None:
            if ending not in SHEET_ENDINGS:
                return _dumped(answer.to_dict(), ending)
            if not sheets or (answer.verdict in ("unknown", "infeasible") and not has_rows):
                return None
            from floormatch.show.spreadsheets.formats import as_csv, as_workbook

            return (as_csv if ending == ".csv" else as_workbook)(sheets(self.words, answer))

        self.write(content_for)
        self._conclude(answer, show, self._written, lambda: content_for(".json"))

    def conclude(self, answer: A, show: "Callable[[Page, A], None]") -> None:
        """Print an answer whose view names `output` itself, and exit with its code."""
        self._conclude(answer, show, self._written[:-1], lambda: _dumped(answer.to_dict(), ".json"))

    def _conclude(
        self,
        answer: A,
        show: "Callable[[Page, A], None]",
        written: list[Path],
        in_json: Callable[[], Any],
    ) -> None:
        from floormatch.answers.base.answer import tone

        if self.as_json and not self.printed:
            print_data(in_json())
        elif not self.printed:
            from floormatch.show.pages.screen import Screen
            from floormatch.show.views.answer import show_answer

            screen = Screen(self.words, self._every_row)
            show_answer(screen, answer, show)
            screen.paragraph([f"Wrote {listing(written, len(written))}."] if written else [])
        sys.stdout.flush()
        if self.warning_if_written and (self._written or self.printed):
            warn(self.warning_if_written)
        raise Exit(EXIT_CODES[tone(answer)])


def _dumped(data: dict[str, Any], ending: str) -> str:
    from floormatch.files.documents.dump import as_json, as_yaml

    return as_yaml(data) if ending in _YAML else as_json(data)


def print_data(content: str | bytes) -> None:
    """Print data on standard output as UTF-8, whatever the terminal's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)
