"""On a terminal, the questions come one at a time."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import command, write

pty = pytest.importorskip("pty")
pytestmark = pytest.mark.usefixtures("folder")


def typing(keys, table="Name,Kiln,Loom,Mill\nIvo,2,1,3\nJo,1,3,2\n"):
    write("form.csv", table)
    keyboard, terminal = pty.openpty()
    words = [sys.executable, "-m", "floormatch", "import", "--doctors", "form.csv", "-o", "m.yaml"]
    with subprocess.Popen(words, stdin=terminal, stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        os.write(keyboard, keys)
        shown = b""
        try:
            while chunk := os.read(keyboard, 4096):
                shown += chunk
        except OSError:  # the terminal has closed
            pass
    os.close(keyboard)
    return process.returncode, shown.decode().replace("\r", "")


def test_replies_end_in_a_command_line_that_does_the_same():
    code, shown = typing(b"7\n2\n5\n")
    assert code == 0
    assert "Ivo: 1st Mill, 2nd Kiln, 3rd Loom" in shown.partition("Which (1-2")[0]
    written = Path("m.yaml").read_text()
    assert "Ivo: [Mill, Kiln, Loom]" in written
    assert "Kiln: {capacity: 5}" in written
    again = shown.partition("To do the same again:\n")[2].splitlines()[0]
    Path("m.yaml").unlink()
    assert command(*shlex.split(again)[1:]).exit_code == 0
    assert Path("m.yaml").read_text() == written


def test_giving_up_keeps_the_replies_so_far():
    code, shown = typing(b"2\n\x04")
    assert code == 2
    assert "--doctors-values scores --capacity 1" in shown.splitlines()[-1]
    assert not Path("m.yaml").exists()


def test_words_are_picked_in_order_and_the_rest_are_unlisted():
    table = "Name,Kiln,Loom,Mill\nIvo,no,keen,great\nJo,great,no,no\nKai,keen,no,great\n"
    code, shown = typing(b"2 2\n2, 3\n1\n1\n", table)
    assert code == 0
    assert "2. 'great': in 3 cells" in shown
    assert "--scale 'great > keen' --unlisted-value no" in shown
    assert "Ivo: [Mill, Loom]" in Path("m.yaml").read_text()
