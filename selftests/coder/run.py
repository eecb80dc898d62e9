# SPDX-License-Identifier: GPL-2.0
"""Usage: run.py HUFFCTL [WORD]: run the tests whose names contain WORD, and print KTAP."""

import contextlib
import os
import sys
import tempfile
import traceback

import harness
import test_code
import test_compress
import test_format
import test_weights_file


def main() -> int:
    harness.program = os.path.abspath(sys.argv[1])
    word = "".join(sys.argv[2:])
    tests = [(f"{module.__name__[5:]}: {name[5:].replace('_', ' ')}", test)
             for module in (test_code, test_weights_file, test_compress, test_format)
             for name, test in vars(module).items() if name.startswith("test_") and word in name]
    failed = False
    print(f"KTAP version 1\n1..{len(tests)}")
    for number, (name, test) in enumerate(tests, 1):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            try:
                test()
                print(f"ok {number} {name}", flush=True)
            except Exception:
                failed = True
                print(*(f"# {line}" for line in traceback.format_exc().splitlines()), sep="\n")
                print(f"not ok {number} {name}", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
