import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import SHARED, answer, needs_shared, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

GRAPH = """@PartitionA
1, 2 ;
@End
@PartitionB
7 (1, 2), 8 (1);   # floors and capacities
@End
@PreferenceListsA
1: (7, 8);
2: 8,
   7;
@End
@PreferenceListsB
7: 2, 1;
8: (1, 2);
@End
"""
PROBLEMS = "2 2\n1: (7 8)\n2: 8 7\n7: 1: 2: 2 1\n8: 0: 1: (1 2)\n\nparameters\n"
VOTES = "# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: Art\n# ALTERNATIVE NAME 2: Law\n2: {1,2}\n1: 2\n"


@pytest.mark.parametrize(
    ("peer", "text", "floor"),
    [
        ("graphmatching", GRAPH, {"floor": 1}),
        ("matchingproblems", PROBLEMS, {"floor": 1}),
        ("algmatch", "2 2\n1 (7 8)\n2 8 7\n7 2 2 1\n8 1 (1 2)", {}),
    ],
)
def test_the_two_sided_formats(peer, text, floor):
    assert answer("import", "--from", peer, write("in.txt", text)) == {
        "format": 1,
        "unlisted": "unacceptable",
        "doctors": {"1": [["7", "8"]], "2": ["8", "7"]},
        "hospitals": {
            "7": {"capacity": 2, **floor, "ranking": ["2", "1"]},
            "8": {"capacity": 1, "ranking": [["1", "2"]]},
        },
    }


def test_preflib_takes_capacities_from_a_flag_or_a_table():
    base = ["import", "--from", "preflib", write("v.toi", VOTES), "--unlisted", "last"]
    assert "--capacity" in refusal(*base)
    market = answer(*base, "--capacity", 2)
    assert market["doctors"] == {"v1": [["Art", "Law"]], "v2": [["Art", "Law"]], "v3": ["Law"]}
    table = write("h.csv", "course,max,min\nlaw,1,0\nArt,2,2\n")
    assert answer(*base, "--hospitals", table)["hospitals"] == {
        "law": {"capacity": 1},
        "Art": {"capacity": 2, "floor": 2},
    }


@pytest.mark.parametrize(
    ("peer", "text", "expected"),
    [
        ("graphmatching", GRAPH.replace("1, 2 ;", "1, 2 (2);"), "in.txt:2: '2' may hold 2 posts"),
        ("graphmatching", GRAPH.replace("1, 2 ;", "1 (1, 1), 2;"), "'1' must be placed"),
        ("graphmatching", GRAPH + "@Classification\n@End", "in.txt:16:"),
        ("graphmatching", GRAPH[:-5], "@End is missing"),
        ("matchingproblems", PROBLEMS.replace("2 2", "2 2 1"), "capacity: lecturer`"),
        ("matchingproblems", PROBLEMS.replace("2 2", "2 1"), "in.txt:5: this hospital is beyond"),
        ("matchingproblems", PROBLEMS.replace("(7 8)", "(7 8"), "in.txt:2: the brackets"),
        ("matchingproblems", PROBLEMS.replace("8 7", "9 7"), "in.txt:3: there is no hospital '9'"),
        ("algmatch", PROBLEMS, "Check the counts and --from"),
    ],
)
def test_what_cannot_be_held_is_refused_by_name(peer, text, expected):
    assert expected in refusal("import", "--from", peer, write("in.txt", text))


@needs_shared
@pytest.mark.parametrize(
    ("path", "doctors", "floors"),
    [
        ("graphmatching/hrlq_m6.txt", 4, 3),
        ("graphmatching/ties_input.txt", 2, 0),
        ("graphmatching/yokoi_and_max_envy.txt", 2, 1),
        ("matchingproblems/hr-0.txt", 6, 4),
        ("algmatch/hr1.txt", 3, 0),
        ("preflib/00009-00000002.soc", 153, 0),
    ],
)
def test_the_public_files(path, doctors, floors):
    peer = path.split("/")[0]
    flags = ["--capacity", 25] if peer == "preflib" else []
    size = answer("import", "--from", peer, SHARED / "data" / path, *flags, "-o", "m.yaml")["size"]
    assert (size["doctors"], size["floors"]) == (doctors, floors)
    if "m6" in path:
        result = answer("solve", "m.yaml", "--mechanism", "da", exit_code=1)
        assert result["assignment"] == {"r1": "h1", "r2": "h1", "r3": "h2", "r4": None}


@st.composite
def instances(draw, peer, lecturers):
    """The text of a file in the way of the tool's own examples."""
    students, projects = draw(st.integers(1, 4)), draw(st.integers(2, 4))
    rankers, colon = draw(st.integers(1, 2)) * lecturers, draw(st.sampled_from(["", ":"]))
    ties = peer == "matchingproblems" or not lecturers
    colon *= ties

    def listed(size, least=0):
        order = draw(st.permutations([str(n) for n in range(1, size + 1)]))
        order = order[: draw(st.integers(least, size))]
        tied = ties and len(order) > 1 and draw(st.booleans())
        return " ".join([f"({order[0]} {order[1]})", *order[2:]] if tied else order)

    def bounds(*names):
        return [draw(st.integers(0, 1) if name == "floor" else st.integers(5, 7)) for name in names]

    own = ("floor", "capacity") if peer == "matchingproblems" else ("capacity",)
    least = students * (peer == "matchingproblems")  # which needs a rank for every applicant
    lines = [[n, listed(projects, 1)] for n in range(1, students + 1)]
    for n in range(1, projects + 1):
        lines.append([n, *bounds(*own), n % rankers + 1 if rankers else listed(students, least)])
    for n in range(1, rankers + 1):
        lines.append([n, *bounds(*own, *own[1:]), listed(students, least)])
    counts = " ".join(str(size) for size in (students, projects, rankers) if size)
    return "\n".join([counts, *(f"{colon} ".join(map(str, line)) for line in lines)]) + "\n"


def tiers(entries):
    return [{entry} if isinstance(entry, str) else set(entry) for entry in entries]


@pytest.mark.parametrize("lecturers", [False, True])
@settings(max_examples=15)
@given(data=st.data())
def test_algmatch_reads_the_same(lecturers, data):
    path = "studentProjectAllocation.noTies" if lecturers else "hospitalResidentsProblem.ties"
    reader = pytest.importorskip(f"algmatch.stableMatchings.{path}.fileReader").FileReader
    theirs = reader(write("in.txt", data.draw(instances("algmatch", lecturers))))
    ours = answer("import", "--from", "algmatch", "in.txt")

    def bare(agent):
        return [{name[1:] for name in tier} for tier in tiers(agent["list"])]

    doctors = theirs.students if lecturers else theirs.residents
    assert list(map(tiers, ours["doctors"].values())) == list(map(bare, doctors.values()))
    for name, own in (theirs.lecturers if lecturers else theirs.hospitals).items():
        spec = ours["regions"][f"lecturer {name[1:]}"] if lecturers else ours["hospitals"][name[1:]]
        assert tiers(spec["ranking"]) == bare(own)
        assert spec.get("ceiling", spec.get("capacity")) == own.get(
            "upper_quota", own.get("capacity")
        )
    for name, project in theirs.projects.items() if lecturers else ():
        assert ours["hospitals"][name[1:]] == {"capacity": project["upper_quota"]}
        assert name[1:] in ours["regions"][f"lecturer {project['lecturer'][1:]}"]["hospitals"]


@pytest.mark.parametrize("lecturers", [False, True])
@settings(max_examples=15)
@given(data=st.data())
def test_matchingproblems_reads_the_same(lecturers, data):
    files = pytest.importorskip("matchingproblems.solver.fileIO")
    options = {files.Instance_options.NUMAGENTS: 2 + lecturers, files.Instance_options.TWOPL: True}
    theirs = files.import_model(
        write("in.txt", data.draw(instances("matchingproblems", lecturers))), options
    )
    ours = answer("import", "--from", "matchingproblems", "in.txt")
    specs = list(ours["hospitals"].values())
    rankers = list(ours["regions"].values()) if lecturers else specs
    assert [spec.get("floor", 0) for spec in specs] == theirs.proj_lower_quotas
    assert [spec["capacity"] for spec in specs] == theirs.proj_upper_quotas
    assert [spec.get("floor", 0) for spec in rankers] == theirs.lec_lower_quotas
    assert [
        spec.get("ceiling", spec.get("capacity")) for spec in rankers
    ] == theirs.lec_upper_quotas
    for (name, entries), pairs in zip(ours["doctors"].items(), theirs.pairs, strict=True):
        assert sum(map(len, tiers(entries))) == len(pairs)
        for pair in pairs:
            ranker = rankers[pair.lecturerID - 1]
            assert str(pair.projectID) in tiers(entries)[pair.rank_student - 1]
            assert name in tiers(ranker["ranking"])[pair.rank_lecturer - 1]
            assert not lecturers or str(pair.projectID) in ranker["hospitals"]


def test_lecturers_with_floors():
    text = "2 3 2\n1: 1 3\n2: 3\n1: 0: 1: 1\n2: 1: 2: 1\n3: 0: 2: 2\n"
    text += "1: 1: 2: 3: 1\n2: 0: 1: 1: (2 1)\n"
    assert answer("import", "--from", "matchingproblems", write("in.txt", text))["regions"] == {
        "lecturer 1": {"hospitals": ["1", "2"], "floor": 1, "ceiling": 3, "ranking": ["1"]},
        "lecturer 2": {"hospitals": ["3"], "ceiling": 1, "ranking": [["2", "1"]]},
    }
