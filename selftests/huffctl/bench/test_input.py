# SPDX-License-Identifier: GPL-2.0
"""Files and pipes as input, and failures of input and output, for all three commands."""

import json
import os
import resource
import subprocess
import unittest
from pathlib import Path

from common import bench, column, save
from huffctl import EXIT_ERROR, EXIT_INPUT, HUFFCTL, huffctl, refused
from pages import PAGE, heap_pages, numbered_page, page_numbers

COMMANDS = (("bench",), ("capture", "-o", "out"), ("train", "-o", "out"))


def test_pipe_equals_file() -> None:
    data = heap_pages(300)
    expected = column(bench(save("heap", data)))
    assert column(bench("-", input=data)) == column(bench(input=data)) == expected


def test_zram_dump_with_holes() -> None:
    data = heap_pages(8)
    with open("dump", "wb") as dump:
        dump.write(data[:PAGE] + bytes(PAGE) + b"\x7f\1\2\3" * (PAGE // 4))
        dump.seek(8 << 30)
        dump.write(data[PAGE:])
        dump.truncate(16 << 30)
    report = bench("dump")
    assert (report["pages"], report["same_filled_pages"]) == (8, (16 << 30) // PAGE - 8)
    assert column(report) == column(bench(save("heap", data)))


def test_sample_is_uniform_and_repeatable() -> None:
    save("pages", b"".join(map(numbered_page, range(4000))))
    first, second = (huffctl("capture", "-s", 400 * PAGE, "-o", "-", "pages").stdout for _ in "12")
    numbers = page_numbers(first)
    assert first == second and len(set(numbers)) == 400
    for quarter in range(4):
        assert 70 < sum(number // 1000 == quarter for number in numbers) < 130


def test_pages_are_shuffled_across_files() -> None:
    for name, start in (("a", 0), ("b", 100)):
        save(name, b"".join(map(numbered_page, range(start, start + 100))))
    pages = huffctl("capture", "-o", "-", "a", "b").stdout
    assert page_numbers(pages) == list(range(200))
    assert 30 < sum(number < 100 for number in page_numbers(pages[:100 * PAGE])) < 70


def test_large_input_in_bounded_memory() -> None:
    chunk = b"".join(map(numbered_page, range((1 << 20) // PAGE)))
    with subprocess.Popen([HUFFCTL, "bench", "--json", "--rounds", "1"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        for _ in range(600):
            process.stdin.write(chunk)
        process.stdin.close()
        report = json.load(process.stdout)
        _, status, usage = os.wait4(process.pid, 0)
    assert not status and usage.ru_maxrss < 256 << 10, usage
    assert (report["pages"] * PAGE, report["total_pages"] * PAGE) == (128 << 20, 600 << 20)


def test_small_input_in_little_memory() -> None:
    def limit_address_space() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (40 << 20, 40 << 20))

    if b"__asan_init" in Path(HUFFCTL).read_bytes():
        raise unittest.SkipTest("ASan reserves terabytes")
    data = heap_pages((1 << 20) // PAGE)
    for command in COMMANDS:
        huffctl(*command, save("heap", data), preexec_fn=limit_address_space)
        Path("out").unlink(missing_ok=True)
    huffctl("bench", input=data, preexec_fn=limit_address_space)


def test_bad_input_is_refused() -> None:
    partial = heap_pages(2)[:-1]
    os.mkdir("folder")
    for command in COMMANDS:
        refused(EXIT_ERROR, "missing: cannot open", *command, "missing")
        refused(EXIT_INPUT, "is empty", *command, save("empty", b""))
        refused(EXIT_INPUT, "is empty", *command, "-", input=b"")
        refused(EXIT_INPUT, "truncated", *command, save("partial", partial))
        refused(EXIT_INPUT, "truncated", *command, "-", input=partial)
        refused(EXIT_INPUT, "same-filled", *command, save("zeros", bytes(4 * PAGE)))
        refused(EXIT_INPUT, "directory", *command, "folder")
        refused(EXIT_INPUT, "character device", *command, "/dev/zero")


def test_failed_output_is_reported() -> None:
    def limit_file_size() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    save("heap", heap_pages(64))
    reader, closed_pipe = os.pipe()
    os.close(reader)
    with open("/dev/full", "wb") as full:
        for command in (("bench",), ("capture", "-o", "-"), ("train", "-o", "-")):
            refused(EXIT_ERROR, "No space left", *command, "heap", stdout=full)
            refused(EXIT_ERROR, "Broken pipe", *command, "heap", stdout=closed_pipe)
    os.close(closed_pipe)
    for command in COMMANDS[1:]:
        refused(EXIT_ERROR, "out: cannot write", *command, "heap", preexec_fn=limit_file_size)


def test_existing_output_needs_force() -> None:
    save("heap", heap_pages(64))
    for command in COMMANDS[1:]:
        save("out", b"precious")
        refused(EXIT_ERROR, "already exists", *command, "heap")
        refused(EXIT_ERROR, "missing", *command, "--force", "missing")
        assert Path("out").read_bytes() == b"precious"
        huffctl(*command, "--force", "heap")
        assert Path("out").stat().st_size > 1000
