# SPDX-License-Identifier: GPL-2.0
"""huffctl code: published examples, properties of its codes, and its outputs."""

import heapq
import json
import random
import re
from operator import itemgetter
from pathlib import Path
from typing import Any

from codes import code
from huffctl import EXIT_ERROR, EXIT_INPUT, EXIT_USAGE, output, refused

FIBONACCI = "1,1,2,3,5,8,13,21,34"


def optimal_total(weights: list[int], radix: int = 2) -> int:
    """The textbook method, as a reference."""
    heap = sorted(weights)
    heap[:0] = [0] * (-(len(heap) - 1) % (radix - 1))
    total = 0
    while len(heap) > 1:
        joined = sum(heapq.heappop(heap) for _ in range(radix))
        heapq.heappush(heap, joined)
        total += joined
    return total


def expect(result: Any, **figures: Any) -> None:
    for key, value in figures.items():
        found = round(result[key], 6) if isinstance(value, float) else result[key]
        assert found == value, (key, result[key], value)


def check_canonical(result: Any) -> None:
    value, length = 0, 0
    for symbol in sorted(result["symbols"], key=itemgetter("length")):
        value *= result["radix"] ** (symbol["length"] - length)
        length = symbol["length"]
        assert (int(symbol["code"], result["radix"]), len(symbol["code"])) == (value, length)
        value += 1


def test_ams_feature_column() -> None:
    expect(code("--weights", "3,5,9,11,14,19,33,44,62"), total_bits=544, average=2.72)


def test_moffat() -> None:
    expect(code("--weights", "1,1,1,1,3,4,4,7,9,9"), total_bits=117,
           lengths=[5, 5, 5, 5, 4, 4, 3, 3, 2, 2])


def test_minimum_variance() -> None:
    expect(code("--weights", "0.4,0.2,0.2,0.1,0.1"), average=2.2, variance=0.16)
    # In binary floating point, 0.1 + 0.7 is less than 0.8.
    expect(code("--weights", "0.1,0.7,0.8,0.8"), lengths=[2, 2, 2, 2])


def test_wagner_dyadic_text() -> None:
    Path("text").write_text("aaaabbcd")
    expect(code("text"), average=1.75, entropy=1.75, redundancy=0, lengths=[1, 2, 3, 3])


def test_wagner_skewed_text_and_its_pairs() -> None:
    expect(code(input=b"aaaaaabc"), entropy=1.061278, average=1.25, redundancy=0.188722)
    pairs = code("--group", "2", input=b"aaaaaabc")
    expect(pairs, entropy=1.061278, average=1.078125, average_by_group=[1.25, 1.078125])
    expect(pairs["symbols"][1], symbol="ab", weight=6 / 64)


def test_ternary() -> None:
    expect(code("--weights", "0.15,0.15,0.2,0.25,0.25"), average=2.3)
    expect(code("--weights", "0.15,0.15,0.2,0.25,0.25", "--radix", "3"), average=1.5)
    expect(code("--weights", "1,1,1", "--radix", "3"), entropy=1.0)


def test_huffman_1952_radix_4() -> None:
    expect(code("--weights", "0.22,0.20,0.18,0.15,0.10,0.08,0.05,0.02", "--radix", "4"),
           lengths=[1, 1, 1, 2, 2, 2, 3, 3])


def test_tallest_tree_and_its_limit() -> None:
    expect(code("--weights", FIBONACCI), longest=8, total_bits=220)
    expect(code("--weights", FIBONACCI, "--limit", "5"), longest=5, total_bits=223)
    expect(code("--weights", FIBONACCI, "--limit", "2", "--radix", "3"), lengths=[2] * 9)


def test_random_weights_give_optimal_canonical_codes() -> None:
    rng = random.Random(1)
    for radix in [2, 2, 3, 4, 7, 10, 16, 36] * 3:
        weights = [rng.randint(1, 10 ** rng.randint(0, 6)) for _ in range(rng.randint(2, 90))]
        result = code("--weights", ",".join(map(str, weights)), "--radix", str(radix))
        expect(result, total_bits=optimal_total(weights, radix))
        check_canonical(result)


def test_codewords_longer_than_64_bits() -> None:
    weights = [1, 1]
    while len(weights) < 70:
        weights.append(weights[-1] + weights[-2])
    result = code("--weights", ",".join(map(str, weights)))
    expect(result, longest=69)
    check_canonical(result)


def test_zero_lone_and_extreme_weights() -> None:
    expect(code("--weights", "0,3,0,5"), lengths=[0, 1, 0, 1], total_bits=8)
    expect(code("--weights", "7"), lengths=[1], entropy=0)
    expect(code("--weights", "7", "--radix", "5", "--group", "4"), lengths=[1], average=0.25)
    expect(code("--weights", "1e200,1e-200,1"), lengths=[1, 2, 2])


def test_groups_approach_the_entropy() -> None:
    result = code("--weights", "0.9,0.1", "--group", "16")
    assert len(result["lengths"]) == 65536
    for size, average in enumerate(result["average_by_group"], 1):
        assert result["entropy"] <= average < result["entropy"] + 1 / size


def test_most_symbols() -> None:
    weights = [10 ** 9 // rank for rank in range(1, 65537)]
    text = "".join(f"w{rank} {weight}\n" for rank, weight in enumerate(weights)).encode()
    expect(code("--weights-file", "-", input=text), total_bits=optimal_total(weights))
    expect(code("--weights-file", "-", "--limit", "16", input=text), lengths=[16] * 65536)
    refused(EXIT_INPUT, "more than 65536 symbols", "code", "--weights-file", "-",
            input=text + b"x 1\n")


def test_table() -> None:
    assert output("code", input=b"aaaa  \n\xff").decode() == r"""SYMBOL  WEIGHT  LENGTH  CODE
\n           1       3  110
\x20         2       2  10
a            4       1  0
\xff         1       3  111

total       14 bits
average     1.75 bits a symbol
entropy     1.75 bits a symbol
redundancy  0 bits a symbol
variance    0.6875
longest     3 bits
"""


def test_tree() -> None:
    assert output("code", "--tree", input=b"aabbcd").decode().startswith("""(6)
|-- 0 (4)
|   |-- 00 (2) a
|   `-- 01 (2) b
`-- 1 (2)
    |-- 10 (1) c
    `-- 11 (1) d

total       12 bits
""")


def test_symbols_are_escaped() -> None:
    text = b'"a""];",1\n\\N&lt;\x1b\xc2\x9b,2\n'
    graph = output("code", "--dot", "--weights-file", "-", input=text).decode()
    assert graph == r"""digraph code {
	ordering=out;
	n [label="3"];
	n -> n0 [label="0"];
	n0 [shape=box, label="a\"];\n1"];
	n -> n1 [label="1"];
	n1 [shape=box, label="\\N&amp;lt;\\x1b\\x9b\n2"];
}
"""
    expect(code("--weights-file", "-", input=text)["symbols"][1], symbol="\\N&lt;\x1b\x9b")
    assert rb"\x1b\x9b" in output("code", "--tree", "--weights-file", "-", input=text)


def test_distinct_symbols_look_distinct() -> None:
    labels = {"\x1b": r"\x1b", r"\x1b": r"\\x1b", "\\\x1b": r"\\\x1b", "\\n": r"\n", "\n": r"\x0a",
              "\\": "\\", "\\\\": "\\\\\\", "\x9b": r"\x9b", "\u202ea": r"\u202ea",
              r"\u202ea": r"\\u202ea", "a": "a", "a ": r"a\x20", "a\xa0": r"a\xa0",
              "a\u200b": r"a\u200b", "a\U000e0041": r"a\U000e0041", "é": "é",
              "e\u0301": r"e\u0301", "": '""', '""': r'\x22"'}
    text = json.dumps(dict.fromkeys(labels, 1)).encode()

    def shown(*options: str) -> str:
        result = output("code", "--weights-file", "-", *options, input=text).decode()
        assert re.sub("\n\t?", "", result).isprintable(), options
        return result

    assert [line.split()[0] for line in shown().splitlines()[1:len(labels) + 1]] == list(
        labels.values())
    assert sorted(re.findall(r"\(1\) (.*)", shown("--tree"))) == sorted(labels.values())
    assert len(set(re.findall("shape=box.*", shown("--dot")))) == len(labels)
    assert [symbol["symbol"] for symbol in json.loads(shown("--json"))["symbols"]] == list(labels)
    refused(EXIT_INPUT, r"'\u202e' is listed twice", "code", "--weights-file", "-",
            input="\u202e,1\n\u202e,2\n".encode())
    refused(EXIT_INPUT, "weight '???' is", "code", "--weights-file", "-", input="a,\u202e".encode())


def test_groups_look_distinct() -> None:
    tree = output("code", "--weights-file", "-", "--group", "2", "--tree", input=b"a,1\na a,1\n")
    assert len(set(re.findall(rb"\(0.25\) (.*)", tree))) == 4


def test_refusals() -> None:
    for weights in ("1,x", "1,,2", "", "1,nan", "inf", "0x10", "1 2", "1e"):
        refused(EXIT_USAGE, "is not a number", "code", "--weights", weights)
    refused(EXIT_USAGE, "weight 2, '-3', is negative", "code", "--weights", "1,-3")
    refused(EXIT_USAGE, "out of range", "code", "--weights", "1e999")
    refused(EXIT_USAGE, "9 codewords need at least 4", "code", "--weights", FIBONACCI,
            "--limit", "3")
    refused(EXIT_USAGE, "--radix", "code", "--radix", "1")
    refused(EXIT_USAGE, "over 65536 groups", "code", "--weights", FIBONACCI, "--group", "6")
    refused(EXIT_USAGE, "only one of FILE", "code", "--weights", "1", "file")
    refused(EXIT_USAGE, "only one of --json", "code", "--tree", "--dot")
    refused(EXIT_INPUT, "every weight is 0", "code", "--weights", "0,0")
    refused(EXIT_INPUT, "empty", "code")
    refused(EXIT_ERROR, "No such file", "code", "missing")
    refused(EXIT_ERROR, "Is a directory", "code", ".")


def test_abbreviated_options() -> None:
    assert output("code", "--d", input=b"ab").startswith(b"digraph")
    for word in ("--weig", "--weig=1,2"):
        refused(EXIT_USAGE, "'--weig' is ambiguous: it may be --weights or --weights-file;",
                "code", word)
    refused(EXIT_USAGE, "unknown option '--weightz'", "code", "--weightz")
