# SPDX-License-Identifier: GPL-2.0
"""The YAML spec of the netlink family says what uapi/huffcomp.h does."""

import importlib
import re
import subprocess
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[3]
HEADER_PATH = TOP / "uapi/huffcomp.h"
HEADER = HEADER_PATH.read_text()
# By name, so that mypy needs no stubs for it.
SPEC = importlib.import_module("yaml").safe_load(
    (TOP / "Documentation/netlink/specs/huffcomp.yaml").read_text())
SETS = {members["name"]: members for members in SPEC["attribute-sets"]}
OPERATIONS = SPEC["operations"]


def c_name(*parts: str) -> str:
    return "".join(parts).upper().replace("-", "_")


def described(name: str) -> str:
    """What the header's kernel-doc says of an enumerator, on one line."""
    text = HEADER.split(f" * @{name}: ")[1]
    return " ".join(re.split(r"\n \*(?: @|/|\n)", text)[0].replace("\n *", " ").split())


def numbered(prefix: str, count: str, members: list[Any]) -> dict[str, int]:
    """As ynl numbers them: each is one more than the last, unless it gives its value."""
    numbers, value = {c_name(prefix, "unspec"): 0}, 0
    for member in members:
        value = member.get("value", value + 1)
        numbers[c_name(prefix, member["name"])] = value
    return numbers | {c_name(prefix, "max"): value, c_name(count): value + 1}


def test_names_and_numbers() -> None:
    numbers = {c_name(SPEC["c-version-name"]): SPEC["version"]}
    numbers |= {c_name("huffcomp-", const["name"]): const["value"]
                for const in SPEC["definitions"]}
    numbers |= numbered(OPERATIONS["name-prefix"], SPEC["cmd-cnt-name"], OPERATIONS["list"])
    for members in SETS.values():
        numbers |= numbered(members["name-prefix"], members["attr-cnt-name"], members["attributes"])

    family = c_name(SPEC["c-family-name"])
    assert re.search(f'#define {family}\\s+"{SPEC["name"]}"', HEADER)
    in_header = set(re.findall(r"^(?:\t|#define )(_*HUFFCOMP_\w+)", HEADER, re.MULTILINE))
    assert in_header - {family} == set(numbers), in_header ^ set(numbers)
    subprocess.run(["gcc", "-fsyntax-only", "-include", HEADER_PATH, "-xc", "-"], check=True,
                   text=True, input="".join(f'_Static_assert({name} == {value}, "{name}");\n'
                                            for name, value in numbers.items()))


def test_types() -> None:
    for members in SETS.values():
        for attribute in members["attributes"]:
            kind = attribute["type"]
            if kind == "nest":
                inner = SETS[attribute["nested-attributes"]]
                kind = "nest of &enum " + inner["enum-name"].replace("-", "_")
            elif kind == "binary":
                kind = r"\w+ bytes"
            text = described(c_name(members["name-prefix"], attribute["name"]))
            assert re.match("repeated " * attribute.get("multi-attr", False) + kind, text), text


def test_commands() -> None:
    known = {c_name(attribute["name"]) for attribute in SETS["huffcomp"]["attributes"]}

    def mentioned(lead: str, text: str) -> set[str]:
        sentence = re.search(lead + r"[^.]*", text)
        return known & set(re.findall(r"\w+", sentence[0] if sentence else ""))

    for operation in OPERATIONS["list"]:
        text = described(c_name(OPERATIONS["name-prefix"], operation["name"]))
        assert text.startswith("Privileged") == operation["doc"].startswith("Privileged"), text
        if "Replies as GET_STATS" in text:
            text = described("HUFFCOMP_CMD_GET_STATS")
        for message, lead in ("request", "Takes"), ("reply", "Replies with"):
            listed = operation["do"].get(message, {}).get("attributes", [])
            assert set(map(c_name, listed)) == mentioned(lead, text), (operation["name"], message)
