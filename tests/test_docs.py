"""Every example in the README and the docs runs, and prints what the page shows."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import pytest

import floormatch
from floormatch.cli.app import COMMANDS
from floormatch.mechanisms.running import registry
from tests.support import EXAMPLES, ROOT, answer, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def beside_examples(folder):
    shutil.copytree(EXAMPLES, folder / "examples")


def shell(line):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "COLUMNS": "100", "PYTHONIOENCODING": "utf-8"}
    environment.pop("FORCE_COLOR", None)
    result = subprocess.run(
        line, shell=True, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    return "".join(text.rstrip() + "\n" for text in result.stdout.decode().splitlines())


@pages_with("console")
@pytest.mark.usefixtures("beside_examples")
def test_terminal_examples(page):
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            line, expected = re.split(r"(?<!\\)\n", example, maxsplit=1)
            printed = shell(line)
            assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (
                f"{line}\n{printed}"
            )


@pages_with("pycon")
@pytest.mark.usefixtures("beside_examples")
def test_python_examples(page):
    text = "\n".join(blocks(page, "pycon"))
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    )
    assert result.attempted
    assert not result.failed


@pages_with("yaml")
def test_example_markets(page):
    for market in blocks(page, "yaml"):
        assert answer("solve", "-", stdin=market)["feasible"]


@pages_with("python")
def test_the_example_mechanism(page, monkeypatch):
    (source,) = blocks(page, "python")
    module = ModuleType("floormatch.mechanisms.reverse_dictatorship")
    exec(source, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr(registry, "NAMES", (*registry.NAMES, "reverse-dictatorship"))
    solution = floormatch.solve(floormatch.load(EXAMPLES / "small.yaml"), "reverse-dictatorship")
    assert solution.assignment == {"ada": "coast", "ben": "city", "cem": "city"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    """The fragment by which a link names each of the page's headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_name_headings_that_exist(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    broken = [
        f"{target}#{fragment}"
        for target, fragment in links
        if fragment not in anchors(page.parent / target if target else page)
    ]
    assert broken == []


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    listed = re.findall(r"^\| \[.+?\]\((.+?)\)", index.read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(page.name for page in PAGES if page.name != "README.md")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_is_documented(name):
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = set(
        re.findall(r"--[a-z][a-z-]+", command(name, "--help", env={"COLUMNS": "200"}).stdout)
    )
    assert {flag for flag in flags if not re.search(rf"{flag}\b", manual)} == set()
