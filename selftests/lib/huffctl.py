# SPDX-License-Identifier: GPL-2.0
"""How Python tests run huffctl. Options such as input= are those of subprocess.run()."""

import os
import subprocess
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[2]
HUFFCTL = os.path.abspath(os.environ.get("HUFFCTL", TOP / "userspace/huffctl"))
EXIT_ERROR, EXIT_USAGE, EXIT_INPUT, EXIT_DENIED = 1, 2, 3, 5


def huffctl(*args: object, status: int = 0, **options: Any) -> subprocess.CompletedProcess[bytes]:
    """The command exits with this status."""
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run([HUFFCTL, *map(str, args)], stderr=subprocess.PIPE, timeout=300,
                          check=False, **options)
    assert done.returncode == status, (args, options.get("input", b"")[:80], done.returncode,
                                       done.stderr)
    return done


def output(*args: object, **options: Any) -> bytes:
    """The command succeeds without a message."""
    done = huffctl(*args, **options)
    assert not done.stderr, (args, done.stderr)
    return done.stdout


def refused(status: int, cause: str, *args: object, **options: Any) -> None:
    """The command fails with one line that names the cause, and leaves no file behind."""
    before = sorted(os.listdir())
    done = huffctl(*args, status=status, **options)
    assert done.stderr.count(b"\n") == 1 and cause.encode() in done.stderr, (cause, done.stderr)
    assert not done.stdout and sorted(os.listdir()) == before, args
