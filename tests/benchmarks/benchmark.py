"""What the benchmark's parts share: markets, commands, targets met or missed, and tables."""

import json
import sys
from pathlib import Path

from floormatch.files.documents.dump import as_yaml
from tests.benchmarks import markets

FLOORMATCH = Path(sys.executable).with_name("floormatch")


class Benchmark:
    def __init__(self, folder, options):
        self.folder, self.options = folder, options
        self.missed = []
        self._tables = {}

    def market(self, name, data=None, ending="yaml"):
        """The file of a benchmark market, or of this data. It is written only once."""
        path = self.folder / f"{name}.{ending}"
        if not path.exists():
            data = data or markets.named(name)
            path.write_text(as_yaml(data) if ending == "yaml" else json.dumps(data))
        return path

    def ask(self, question, *arguments, result="answer"):
        """The command that writes its answer to the result of this name."""
        return [FLOORMATCH, question, *arguments, "--json", "-o", self.result(result)]

    def result(self, name="answer"):
        return self.folder / f"{name}.result.json"

    def answer(self, name="answer"):
        return json.loads(self.result(name).read_text())

    def require(self, what, holds):
        """Note whether a target is met. Standard error shows it at once."""
        print(f"{'ok' if holds else 'MISSED':7}{what}", file=sys.stderr, flush=True)
        if not holds:
            self.missed.append(what)

    def at_most(self, what, figure, most):
        """Hold the figure to its target, if it has one."""
        if most is not None:
            self.require(f"{what}: {figure:.2f}, at most {most}", figure <= most)

    def row(self, header, *cells):
        """Add a row to the table that has this header."""
        self._tables.setdefault(header, []).append(cells)

    def tables(self):
        """Every table, in Markdown."""
        return "\n".join(
            "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))
            for header, rows in self._tables.items()
        )
