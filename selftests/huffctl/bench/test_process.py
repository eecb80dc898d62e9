# SPDX-License-Identifier: GPL-2.0
"""Pages from running processes. The test's own memory is the known input."""

import ctypes
import mmap
import os
import shutil
import subprocess
import unittest
from typing import Any, Iterable

from common import bench
from huffctl import EXIT_DENIED, EXIT_ERROR, HUFFCTL, huffctl, refused
from pages import PAGE, page_label, page_numbers, split

PR_SET_DUMPABLE, PR_SET_NAME, PR_SET_PTRACER = 4, 15, 0x59616D61
# A user ID that owns nothing but what the test starts.
STRANGER = 61733

libc = ctypes.CDLL(None)


def own_pid() -> int:
    """Under Yama, a child may read its parent only when invited."""
    libc.prctl(PR_SET_PTRACER, ctypes.c_long(os.getpid()), 0, 0, 0)
    return os.getpid()


def mapping(numbers: Iterable[int], size: int, flags: int = mmap.MAP_PRIVATE) -> mmap.mmap:
    """Numbered pages, made in place so that the heap holds no copy."""
    memory = mmap.mmap(-1, size * PAGE, flags)
    memory.madvise(mmap.MADV_NOHUGEPAGE)
    for number in numbers:
        memory.seek(PAGE - memory.write(page_label(number)), os.SEEK_CUR)
    return memory


def capture_self(*args: object) -> bytes:
    return huffctl("capture", "--pid", own_pid(), "-s", "256M", "-o", "-", *args).stdout


def resident(memory: mmap.mmap) -> int:
    flags = ctypes.create_string_buffer(len(memory) // PAGE)
    assert not libc.mincore(ctypes.byref(ctypes.c_char.from_buffer(memory)), len(memory), flags)
    return sum(flag & 1 for flag in flags.raw)


def as_stranger() -> dict[str, Any]:
    if os.geteuid():
        raise unittest.SkipTest("needs root, to become another user")
    os.chmod(".", 0o755)
    return {"executable": shutil.copy(HUFFCTL, "."), "user": STRANGER, "group": STRANGER}


def test_takes_swappable_pages_only() -> None:
    with open("file", "wb") as output, mapping(range(100, 110), 10) as contents:
        output.write(contents)
    with open("file", "rb") as file, \
            mmap.mmap(file.fileno(), 0, mmap.MAP_PRIVATE) as cached, \
            mapping(range(10), 1000) as private, \
            mapping(range(10, 20), 1000, mmap.MAP_SHARED) as shared:
        assert all(cached[at] for at in range(0, len(cached), PAGE))
        cached[0] = cached[0]
        private.write(b"\xab" * PAGE)
        pages = capture_self()
        assert page_numbers(pages) == [*range(20), 100], page_numbers(pages)
        assert b"\xab" * PAGE not in split(pages) and bytes(PAGE) not in split(pages)
        assert (resident(private), resident(shared)) == (11, 10)


def test_large_pages_are_contiguous() -> None:
    with mapping(range(64), 64):
        runs = [page_numbers(page) for page in split(capture_self("--page-size", "128K"), 1 << 17)]
    runs = [run for run in runs if run]
    assert runs and all(run == list(range(run[0], run[0] + (1 << 17) // PAGE)) for run in runs)


def test_capture_is_private_and_warns() -> None:
    done = huffctl("capture", "--pid", own_pid(), "--sample", "1M", "-o", "out", umask=0)
    assert b"secrets" in done.stderr and not done.stdout
    assert (os.stat("out").st_mode & 0o777, os.stat("out").st_size) == (0o600, 1 << 20)


def test_total_is_estimated_from_a_sample() -> None:
    with mapping(range(8000), 8000):
        report = bench("--pid", own_pid(), "--sample", 1000 * PAGE)
        exact = len(capture_self()) // PAGE
    assert report["pages"] == 1000 and 0.95 < report["total_pages"] / exact < 1.05, exact
    assert not os.listdir()


def test_shared_memory_that_is_not_mapped_in_is_counted() -> None:
    """As a database's buffers are, once the workers that filled them have ended."""
    before = bench("--pid", own_pid(), "--sample", "128K")["unseen"]["shared_bytes"]
    with mapping(range(100), 1000, mmap.MAP_SHARED) as memory:
        if not (worker := os.fork()):
            memory.write(b"x" * 500 * PAGE)
            os._exit(0)
        os.waitpid(worker, 0)
        unseen = bench("--pid", own_pid(), "--sample", "128K")["unseen"]
        text = huffctl("bench", "--pid", own_pid(), "--sample", "128K").stdout
    pages = 900 if unseen["shared_is_bound"] else 500
    assert unseen["shared_bytes"] - before == pages * PAGE, unseen
    assert b"MiB of shared memory not mapped in" in text


def test_process_name_stays_text() -> None:
    libc.prctl(PR_SET_NAME, b'a"\\\n\xff', 0, 0, 0)
    (source,) = bench("--pid", own_pid(), "--per-source", "--sample", "128K")["sources"]
    assert (source["name"], source["pid"]) == ('a"\\\n\ufffd', os.getpid())


def test_vanished_process() -> None:
    with subprocess.Popen(["true"]) as child:
        os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        refused(EXIT_ERROR, "has exited", "bench", "--pid", child.pid)
        if not os.geteuid():
            refused(EXIT_ERROR, "has exited", "bench", "--pid", child.pid, **as_stranger())
    refused(EXIT_ERROR, "no such process", "capture", "-o", "out", "--pid", child.pid)


def test_other_users_process_is_denied() -> None:
    refused(EXIT_DENIED, "as root", "bench", "--pid", own_pid(), **as_stranger())


def test_all_counts_shared_pages_once() -> None:
    """Run as a user whose only processes are four that inherit the same pages."""
    options = as_stranger()
    children = []
    (ready, ready_end), (finish, finish_end) = os.pipe(), os.pipe()
    with mapping(range(2000), 2000):
        for _ in range(4):
            children.append(os.fork())
            if not children[-1]:
                os.setgid(STRANGER)
                os.setuid(STRANGER)
                libc.prctl(PR_SET_DUMPABLE, 1, 0, 0, 0)
                libc.prctl(PR_SET_PTRACER, ctypes.c_long(-1), 0, 0, 0)
                os.close(finish_end)
                os.write(ready_end, b".")
                os._exit(len(os.read(finish, 1)))
            os.read(ready, 1)
    try:
        done = huffctl("capture", "--all", "-s", "256M", "-o", "-", **options)
        verdict = huffctl("bench", "--all", "-s", "1M", **options).stdout
    finally:
        for descriptor in (ready, ready_end, finish, finish_end):
            os.close(descriptor)
        for child in children:
            os.waitpid(child, 0)
    assert 1800 < len(page_numbers(done.stdout)) < 2200
    assert b"lack of permission" in done.stderr
    assert any(b"than lz4" in line and b"zstd" in line for line in verdict.splitlines())
    assert b"'huffctl use' would" in verdict.split(b"than lz4")[-1]
