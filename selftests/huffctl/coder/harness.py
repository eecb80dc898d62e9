# SPDX-License-Identifier: GPL-2.0
"""Running huffctl. Each test starts in an empty folder of its own."""

import heapq
import json
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ERROR, USAGE, INPUT = 1, 2, 3
METHODS = ("static", "context", "adaptive")

PROGRAM = Path(__file__).resolve().parents[3] / "userspace/huffctl"


def run(*args: str, stdin: bytes = b"", **options: Any) -> subprocess.CompletedProcess[bytes]:
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([PROGRAM, *args], input=stdin, stderr=subprocess.PIPE, timeout=120,
                          check=False, **options)


def huffctl(*args: str, stdin: bytes = b"") -> bytes:
    result = run(*args, stdin=stdin)
    assert (result.returncode, result.stderr) == (0, b""), (args, result.returncode, result.stderr)
    return result.stdout


def refused(status: int, cause: str, *args: str, stdin: bytes = b"", **options: Any) -> None:
    """Expect one line that names the cause, and no output."""
    result = run(*args, stdin=stdin, **options)
    message = result.stderr.decode()
    assert result.returncode == status, (args, stdin[:80], result.returncode, message)
    assert cause in message and message.count("\n") == 1, (cause, message)
    assert not result.stdout, result.stdout[:80]


def code(*args: str, stdin: bytes = b"") -> Any:
    return json.loads(huffctl("code", "--json", *args, stdin=stdin))


def optimal_total(weights: Iterable[int], radix: int = 2) -> int:
    """The textbook method, as a reference."""
    heap = sorted(weights)
    heap[:0] = [0] * (-(len(heap) - 1) % (radix - 1))
    total = 0
    while len(heap) > 1:
        joined = sum(heapq.heappop(heap) for _ in range(radix))
        heapq.heappush(heap, joined)
        total += joined
    return total
