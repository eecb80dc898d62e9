# SPDX-License-Identifier: GPL-2.0
"""Hold syntax trees and bytecode of the standard library, and an index of a text."""

import ast
import sys
from pathlib import Path

sources = [path.read_bytes() for path in sorted(Path(ast.__file__).parent.glob("*.py"))[:70]]
trees = [ast.parse(source) for source in sources]
bytecode = [compile(tree, "library", "exec") for tree in trees]

lines = Path(sys.argv[1]).read_text("utf-8").splitlines()
index: dict[str, list[tuple[int, str]]] = {}
for number, line in enumerate(lines[:25000]):
    for word in line.split():
        index.setdefault(word.lower(), []).append((number, word))

print("ready", flush=True)
sys.stdin.read()
