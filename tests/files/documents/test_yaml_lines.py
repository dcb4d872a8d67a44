"""The quick way through a file, against the general one."""

from random import Random
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.files import limits
from floormatch.files.documents.dump import as_yaml
from floormatch.files.documents.yaml_events import Builder
from floormatch.files.documents.yaml_lines import read_quickly

NAMES = ["a", "b", "c", "d", "e", "f", "007", "null", "Şule 李", "o'b", "a.b@c", '"x y"', '"null"']
ODD_NAMES = [
    *("", " ", "a ", " a", "a  b", "~", "<<", '"<<"', "-", "- a", "a #b", "a#b", "a:b", "a: b"),
    *("*x", "&x a", "!t a", "? a", "'a'", '"a, b"', '"a]"', '"a: b"', '"\\n"', '"', '""', '"a"b"'),
    *("a\tb", "a\x85b", "a\u2028b", "a\rb", "\x01", '"\x01"', "a\xa0", "[", "}", "n" * 1100),
]
ODD_LINES = [
    *("", "# a: [b]", "\t", "---", "...", "k: |", "k: >-", 'k: "a', 'z"', "k: 'a", "z'", "k: a"),
    *("k: {", "k: [", "}", "]", ",", "- a", "-", "- k: [a]", "? k", "?", ": a", "more", "k: *x"),
    *("x: &x", "x: &x [a]", "<<: *x", "<<:", "<<: {a: [z]}", "k: !t", "%YAML 1.1"),
]


def random_text(rng):
    oddness = rng.choice([0, 0.01, 0.1])

    def odd(usual, others, times=1):
        return rng.choice(others) if rng.random() < oddness * times else usual

    def name():
        return odd(rng.choice(NAMES), ODD_NAMES)

    def value(depth):
        items = [
            value(depth + 1) if depth < 3 and rng.random() < 0.2 else name()
            for _ in range(rng.randint(0, 3))
        ]
        comma, colon = odd(", ", [",", " , ", ",  "]), odd(": ", [":", " : ", ":  "])
        if rng.random() < 0.6:
            return f"[{comma.join(items)}{odd(']', [', ]', '}', ''])}"
        return f"{{{comma.join(name() + colon + item for item in items)}{odd('}', [']', ''])}"

    lines, indent = [], ""
    for number in range(rng.randint(1, 7)):
        indent = odd(indent, ["", " ", "  ", "    ", "\t"])
        if rng.random() < 0.3:
            lines.append(indent + rng.choice([f"k{number}:", rng.choice(ODD_LINES)]))
            indent = rng.choice([indent + "  "] * 3 + [indent, ""])
        else:
            lines.append(
                f"{indent}{name()}: {value(1)}{odd('', [' ', ' # c', '#', ',', ': a'], 2)}"
            )
    return rng.choice(["\n", "\n", "\r\n"]).join(lines) + rng.choice(["", "\n"])


@settings(max_examples=settings().max_examples // 4)
@given(st.integers(0, 2**32), st.sampled_from([{}, {"NESTING": 3}, {"ENTRIES": 9}]))
def test_the_quick_way_gives_what_the_general_one_does(seed, lowered):
    rng, taken = Random(seed), 0
    with patch.dict(vars(limits), lowered):
        for text in (random_text(rng) for _ in range(200)):
            if (read := read_quickly(text)) is not None:
                general = Builder()
                assert (repr(read), []) == (repr(general.build(text)), general.faults), text
                taken += 1
    assert taken


def test_the_quick_way_takes_what_floormatch_writes_and_shares_its_names():
    data = {
        "doctors": {"007": [["St Mary", "b"], "c"], "Şule": ["St Mary"]},
        "hospitals": {"b": {"capacity": "1", "types": {"x": {"floor": "1"}}, "ranking": []}},
    }
    with patch.object(Builder, "_add", autospec=True, side_effect=Builder._add) as added:
        read = read_quickly("# a comment\n" + as_yaml(data))
    assert read == data
    assert "St Mary" not in [call.args[1] for call in added.call_args_list]
    assert read["doctors"]["007"][0][0] is read["doctors"]["Şule"][0]
