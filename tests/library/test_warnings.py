"""Each way in tells a warning or a remedy in its own manner."""

import subprocess
import sys

import pytest

import floormatch
from tests.support import EXAMPLES, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")
SMALL = EXAMPLES / "small.yaml"


def test_a_warning_is_printed_by_a_command_and_issued_by_the_library(recwarn):
    path = write("m.yaml", SMALL.read_text().replace("ada", "José"))
    told = command("validate", path, "--encoding", "cp1252").stderr
    assert told == "Warning: m.yaml is UTF-8, so --encoding cp1252 was not applied to it.\n"
    assert not [one for one in recwarn if one.category is floormatch.InputWarning]
    with pytest.warns(floormatch.InputWarning, match="so `encoding` cp1252 was not"):
        floormatch.load(path, encoding="cp1252")


def test_a_remedy_names_a_flag_or_an_argument():
    assert refusal("generate", "--list-length", -1).startswith("--list-length is -1.")
    with pytest.raises(floormatch.InputError, match=r"^`list_length` is -1\."):
        floormatch.generate(list_length=-1)


def test_each_fault_of_an_edited_market_says_that_it_was_edited():
    edits = {"hospitals.city.capacity": "x", "hospitals.hills.capacity": "y"}
    flags = [f"--set={path}={value}" for path, value in edits.items()]
    faults = refusal("what-if", SMALL, *flags).splitlines()
    assert [fault.split(": ")[0] for fault in faults] == [f"{SMALL} with --set"] * 2
    with pytest.raises(floormatch.InputError, match=r"^market with `set`: hospitals\.city"):
        floormatch.what_if(floormatch.load(SMALL), edits)


def test_another_librarys_warning_is_one_plain_line():
    program = (
        "import warnings; from floormatch.cli import app; "
        "app.app_for = lambda _: lambda **_: warnings.warn('careful'); app.main()"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stderr == "Warning: careful\n"
