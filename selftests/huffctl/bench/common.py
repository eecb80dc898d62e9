# SPDX-License-Identifier: GPL-2.0
"""Ways to run huffctl, and pages to give it."""

import json
import os
import random
import struct
import subprocess
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[3]
HUFFCTL = os.path.abspath(os.environ.get("HUFFCTL", TOP / "userspace/huffctl"))
PAGE = os.sysconf("SC_PAGE_SIZE")
EXIT_ERROR, EXIT_USAGE, EXIT_INPUT, EXIT_DENIED = 1, 2, 3, 5

Json = dict[str, Any]


def huffctl(*args: object, status: int = 0, **options: Any) -> subprocess.CompletedProcess[bytes]:
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run([HUFFCTL, *map(str, args)], stderr=subprocess.PIPE, timeout=300,
                          check=False, **options)
    assert done.returncode == status, (args, done.returncode, done.stderr)
    return done


def refused(status: int, cause: str, *args: object, **options: Any) -> None:
    """The command fails with one line that names the cause, and leaves no file behind."""
    before = sorted(os.listdir())
    done = huffctl(*args, status=status, **options)
    assert done.stderr.count(b"\n") == 1 and cause.encode() in done.stderr, (args, done.stderr)
    assert not done.stdout and sorted(os.listdir()) == before, args


def bench(*args: object, **options: Any) -> Json:
    report: Json = json.loads(huffctl("bench", "--json", "--rounds", 1, *args, **options).stdout)
    return report


def column(report: Json, key: str = "stored_percent") -> dict[str, float]:
    return {codec["name"]: codec[key] for codec in report["codecs"]}


def split(data: bytes, size: int = PAGE) -> list[bytes]:
    return [data[at:at + size] for at in range(0, len(data), size)]


def save(name: str, data: bytes) -> str:
    Path(name).write_bytes(data)
    return name


def heap_pages(count: int, seed: int = 1) -> bytes:
    """Records of a pointer, a small number and a name, as on a program's heap."""
    rng = random.Random(seed)
    names = [b"node_%x" % rng.getrandbits(rng.randint(4, 40)) for _ in range(50)]
    return b"".join(struct.pack("<QQ16s", 0x55D0C0A00000 + 32 * rng.getrandbits(14),
                                rng.getrandbits(6), rng.choice(names))
                    for _ in range(count * PAGE // 32))


def random_pages(count: int) -> bytes:
    return random.Random(2).randbytes(count * PAGE)


def page_label(number: int) -> bytes:
    return struct.pack("<8sQ", b"numbered", number)


def numbered_page(number: int) -> bytes:
    return page_label(number).ljust(PAGE, b"\0")


def page_numbers(data: bytes) -> list[int]:
    """The numbers of those pages that came from numbered_page()."""
    numbers = [(struct.unpack_from("<8xQ", page)[0], page) for page in split(data)]
    return sorted(number for number, page in numbers if page == numbered_page(number))
