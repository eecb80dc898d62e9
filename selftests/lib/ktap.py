# SPDX-License-Identifier: GPL-2.0
"""Usage: ktap.py FILE...

Call every test_* function of the Python files in an empty directory, and print KTAP.
"""

import importlib
import os
import sys
import tempfile
import traceback
import unittest
from pathlib import Path
from typing import Callable


def plan(count: int) -> None:
    print(f"KTAP version 1\n1..{count}", flush=True)


def result(passed: bool, number: int, name: str, notes: str = "") -> bool:
    for line in notes.splitlines():
        print(f"# {line}")
    print(f"{'ok' if passed else 'not ok'} {number} {name}", flush=True)
    return passed


def run(number: int, test: Callable[[], None]) -> bool:
    name = f"{test.__module__}.{test.__name__}".replace("test_", "")
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        try:
            test()
        except unittest.SkipTest as reason:
            name += f" # SKIP {reason}"
        except (Exception, SystemExit):
            return result(False, number, name, traceback.format_exc())
    return result(True, number, name)


def run_apart(number: int, test: Callable[[], None]) -> bool:
    """Some tests read their own memory, which must not hold what earlier ones left."""
    child = os.fork()
    if not child:
        os._exit(0 if run(number, test) else 1)
    return not os.waitpid(child, 0)[1]


def main() -> int:
    paths = [Path(argument).resolve() for argument in sys.argv[1:]]
    sys.path[:0] = {str(path.parent) for path in paths}
    tests = [test for path in paths
             for name, test in vars(importlib.import_module(path.stem)).items()
             if name.startswith("test_")]
    plan(len(tests))
    return 0 if all([run_apart(number, test) for number, test in enumerate(tests, 1)]) else 1


if __name__ == "__main__":
    sys.exit(main())
