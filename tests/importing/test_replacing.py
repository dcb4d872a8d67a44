"""An import over a file loses nothing that the file held."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from floormatch.errors import InputError
from tests.importing.support import line
from tests.support import answer, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")


def import_to(*names, flags=""):
    return answer(*line(flags=flags), *(word for name in names for word in ("-o", name)))


def markets():
    return sorted(path.name for path in Path().glob("m*"))


@pytest.mark.parametrize("name", ["m.yaml", "m.json"])
def test_an_edited_market_is_kept_and_its_lost_keys_are_named(name):
    import_to(name, flags="--may-close")
    fresh = Path(name).read_bytes()
    data = yaml.safe_load(fresh)
    data["hospitals"]["Kiln"] |= {"floor": 1, "capacity": 3}
    data["regions"] = {"north": {"hospitals": ["Kiln", "Loom"], "ceiling": 2}}
    write(name, data if name == "m.json" else yaml.safe_dump(data))
    edited = Path(name).read_bytes()
    copy = name.replace(".", ".old.")
    assert import_to(name, flags="--may-close")["replaced"] == [
        {
            "file": name,
            "kept_as": copy,
            "lacking": ["regions", "hospitals.Kiln.floor"],
            "changed": ["hospitals.Kiln.capacity"],
        }
    ]
    assert (Path(name).read_bytes(), Path(copy).read_bytes()) == (fresh, edited)


def test_a_person_is_told_last():
    import_to("m.yaml", flags="--mechanism da")
    last = command(*line(), "-o", "m.yaml").stderr.splitlines()[-3:]
    assert last[0].endswith("kept as m.old.yaml.")
    assert last[1] == "  The new file lacks `mechanism`."


@pytest.mark.parametrize("name", ["m.yaml", "m.json"])
def test_an_empty_or_unchanged_file_needs_no_copy(name):
    write(name, "")
    assert "replaced" not in import_to(name)
    assert "replaced" not in import_to(name)
    assert markets() == [name]


@pytest.mark.parametrize("old", [b"# only a remark\n", b"doctors: [", b"\xff\x00\x81", b"- a\n"])
def test_what_is_no_market_is_kept_too(old):
    write("m.yaml", old)
    (replaced,) = import_to("m.yaml")["replaced"]
    assert replaced["lacking"] == replaced["changed"] == []
    assert Path("m.old.yaml").read_bytes() == old


def test_a_copy_takes_the_name_of_no_earlier_copy_and_no_output():
    write("m.yaml", "name: second")
    write("m.old.yaml", "name: first")
    import_to("m.yaml", "m.old-2.yaml")
    assert Path("m.old.yaml").read_text() == "name: first"
    assert Path("m.old-3.yaml").read_text() == "name: second"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_a_private_file_has_a_private_copy():
    Path(write("m.yaml", "name: old")).chmod(0o600)
    import_to("m.yaml")
    assert stat.S_IMODE(Path("m.old.yaml").stat().st_mode) == 0o600


def test_a_failed_write_leaves_no_copy(monkeypatch):
    def fail(contents):
        raise InputError("the disk is full")

    monkeypatch.setattr("floormatch.files.output.write_all", fail)
    write("m.yaml", "name: old")
    assert "full" in refusal(*line(), "-o", "m.yaml")
    assert markets() == ["m.yaml"]


def test_a_file_stands_if_it_cannot_be_kept():
    name = write("m" * 249 + ".yaml", "name: old")  # the copy's name would be too long
    assert "can't be written" in refusal(*line(), "-o", name)
    assert Path(name).read_text() == "name: old"


def test_a_file_that_the_shell_opened_is_added_to_and_not_copied():
    write("m.yaml", "# a remark\n")
    with open("m.yaml", "a") as output:
        words = [sys.executable, "-m", "floormatch", *line(), "-o", "m.yaml"]
        subprocess.run(words, stdout=output, check=True)
    assert Path("m.yaml").read_text().startswith("# a remark\nformat: 1")
    assert markets() == ["m.yaml"]
