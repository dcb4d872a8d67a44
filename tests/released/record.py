"""Record what the installed floormatch answers, for a release to be held to from then on.

Run `python tests/released/record.py VERSION` at the release's commit. It writes
`answers-VERSION.jsonl`, and the result files in `inputs/stored-VERSION/`.
"""

import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).parent
ENDINGS = ("json", "yaml", "csv", "xlsx")
STORED = ("every-rule", "clubs")
"""The markets whose results are stored, in each of the `ENDINGS`."""

MECHANISMS_BY_MARKET = {
    "every-rule": "two-stage serial-dictatorship da hospital-da min-rank greedy generous",
    "capped": "two-stage max-cutoff fda jrmp min-rank",
    "clubs": "two-stage max-cutoff acda dqda esda msda plda min-rank greedy generous",
    "pinned": "two-stage max-cutoff serial-dictatorship hospital-da generous",
    "supervisors": "two-stage min-rank",
    "subjects": "two-stage greedy",
    "no-stable-with-types": "two-stage",
    "regions-line": "two-stage acda",
    "regions-nested": "plda",
}
OF_EACH_RULED_MARKET = (
    "validate {}",
    "explain {} --all",
    "check-stability {}",
    "check-stability {} --notion strong --mechanism serial-dictatorship",
    "check-stability {} --mechanism da",
    "check-pareto {} --ties keep",
    "compare {}",
    "what-if {}",
)
OF_EACH_STORED_RESULT = (
    "check-stability {market} {result}",
    "solve {market} --keep {result}",
    "diff {market} {result} {result}",
)
OTHERS = (
    "solve ruled-clash.yaml",
    "what-if ruled-clash.yaml --set hospitals.x.floor=1",
    "what-if every-rule.yaml --set withdrawn+=hal --set regions.rural.ceiling=2",
    "solve mixed.yaml --place most",
    "check-pareto ties.yaml",
    "check-pareto ties.yaml --ties keep",
    "enumerate capped.yaml",
    "enumerate no-stable-with-types.yaml",
    "enumerate clubs.yaml --limit 3",
    "explain capped.yaml --hospital x --hospital z",
    "find-manipulation capped.yaml",
    "find-manipulation pinned.yaml",
    "report every-rule.yaml -o r.html",
    "report capped.yaml -o r.html --mechanism min-rank",
    "generate --doctors 8 --hospitals 4 --ceilings 0.5 --types 2 --place most --seed 2",
    "generate --doctors 8 --hospitals 4 --shape closing",
    "simulate --doctors 8 --hospitals 4 --ceilings 0.5 --replications 2 -o runs.csv",
)
WITH_STANDARD_INPUT = (
    ("solve pinned.yaml --keep -", "{ada: coast, ben: city, cem: hills, dia: coast}"),
    ("solve capped.yaml --keep - --mechanism fda", "{ada: x, ben: x, cem: y, eli: y}"),
    ("solve clubs.yaml --keep -", "{ada: robots, ben: robots, cem: chess, eli: choir}"),
    ("explain capped.yaml --all --matching -", "{ada: z, ben: x, cem: y}"),
    ("check-stability every-rule.yaml -", "{ada: city, ben: hills, cem: hills, eli: coast}"),
)


def commands(stored: str) -> Iterator[tuple[str, str | None]]:
    """Each command to record, with its standard input."""
    for market, mechanisms in MECHANISMS_BY_MARKET.items():
        for mechanism in mechanisms.split():
            yield f"solve {market}.yaml --mechanism {mechanism}", None
    for market in ("every-rule", "capped", "clubs", "pinned"):
        for command in OF_EACH_RULED_MARKET:
            yield command.format(f"{market}.yaml"), None
    for market in STORED:
        for ending in ENDINGS:
            for command in OF_EACH_STORED_RESULT:
                result = f"{stored}/{market}.{ending}"
                yield command.format(market=f"{market}.yaml", result=result), None
    for command in OTHERS:
        yield command, None
    yield from WITH_STANDARD_INPUT


def run(command: str, folder: Path, stdin: str | None = None) -> subprocess.CompletedProcess:
    words = [sys.executable, "-m", "floormatch", *shlex.split(command), "--json"]
    return subprocess.run(words, cwd=folder, input=stdin, capture_output=True, text=True)


def record(version: str) -> None:
    stored = f"stored-{version}"
    (HERE / "inputs" / stored).mkdir()
    for market in STORED:
        outputs = " ".join(f"-o {stored}/{market}.{ending}" for ending in ENDINGS)
        run(f"solve {market}.yaml {outputs}", HERE / "inputs").check_returncode()
    with open(HERE / f"answers-{version}.jsonl", "x", encoding="utf-8") as answers:
        for command, stdin in commands(stored):
            with tempfile.TemporaryDirectory() as folder:
                shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
                done = run(command, Path(folder), stdin)
            if not done.stdout:
                sys.exit(f"{command}: {done.stderr}")
            case = {"command": command, "stdin": stdin, "exit": done.returncode}
            print(json.dumps(case | {"json": json.loads(done.stdout)}), file=answers)


if __name__ == "__main__":
    record(sys.argv[1])
