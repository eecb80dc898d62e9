# SPDX-License-Identifier: GPL-2.0
"""huffctl compress and decompress: round trips, sizes, and what happens to files."""

import json
import os
import pty
import random
import resource
import shlex
import signal
import subprocess
import time
from pathlib import Path

from huffctl import EXIT_ERROR, EXIT_INPUT, EXIT_USAGE, HUFFCTL, TOP, huffctl, output, refused
from pages import PAGE, random_pages
from reference import METHODS

BLOCK = 256 * 1024
MIB = 1024 * 1024
TEXT = (TOP / "LICENSE").read_bytes()


def repeat(data: bytes, size: int) -> bytes:
    return (data * (size // len(data) + 1))[:size]


def shuffled(counts: list[int]) -> bytes:
    data = bytearray(b"".join(bytes([byte]) * count for byte, count in enumerate(counts)))
    random.Random(2).shuffle(data)
    return bytes(data)


def round_trip(data: bytes, method: str = "static") -> int:
    packed = output("compress", "--method", method, input=data)
    assert output("decompress", input=packed) == data, (method, len(data))
    return len(packed)


def files() -> list[str]:
    return sorted(os.listdir())


def test_round_trips() -> None:
    noise = random_pages(BLOCK // PAGE)
    samples = [repeat(TEXT, size) for size in (0, 1, 2, 3, 70, 301, BLOCK - 1, BLOCK, BLOCK + 1)]
    samples += [bytes(BLOCK) + noise + TEXT, bytes(BLOCK - 1) + b"x", bytes(range(256)) * 9,
                bytes(BLOCK // 2) + noise[:BLOCK // 2]]
    for method in METHODS:
        for data in samples:
            round_trip(data, method)


def test_longest_codewords() -> None:
    counts = [1, 1]
    while len(counts) < 25:
        counts.append(counts[-1] + counts[-2])
    data = shuffled(counts)
    for method in METHODS:
        round_trip(data, method)
        round_trip(bytes(sorted(data)), method)


def test_static_is_within_1_percent_of_optimal() -> None:
    rare = [1, 3] * 124
    for sample in (TEXT, shuffled([BLOCK - 8 - sum(rare)] + [1] * 7 + rare), b"ab",
                   shuffled([BLOCK >> shift for shift in range(1, 9)] + rare)):
        data = repeat(sample, MIB)
        optimal = json.loads(output("code", "--json", input=data))["total_bits"]
        assert round_trip(data) * 8 <= 1.01 * optimal


def test_random_data_grows_by_under_a_thousandth() -> None:
    for method in METHODS:
        for size in (16 * 1024, MIB):
            assert round_trip(random_pages(MIB // PAGE)[:size], method) < 1.001 * size


def test_context_and_adaptive_earn_their_place() -> None:
    assert round_trip(TEXT, "context") < 0.9 * round_trip(TEXT)
    drifting = repeat(b"abcd", BLOCK // 2) + repeat(b"efgh", BLOCK // 2)
    assert round_trip(drifting, "adaptive") < 0.85 * round_trip(drifting)


def test_streams_in_under_16_mib() -> None:
    Path("data").write_bytes(repeat(TEXT, 24 * MIB))
    for method in METHODS:
        # A child of Python would start from Python's own peak.
        subprocess.run(["sh", "-c", '\\time -f %M -o in "$0" compress -m "$1" <data |'
                        '\\time -f %M -o out "$0" decompress | cmp - data',
                        HUFFCTL, method], check=True)
        assert max(int(Path(name).read_text()) for name in ("in", "out")) < 16 * 1024


def test_replaces_files_and_keeps_their_attributes() -> None:
    Path("a").write_bytes(TEXT)
    Path("b").touch()
    os.chmod("a", 0o751)
    os.utime("a", ns=(10 ** 18, 10 ** 18 + 1000))
    output("compress", "a", "b")
    assert files() == ["a.huf", "b.huf"]
    output("decompress", "a.huf", "b.huf")
    assert files() == ["a", "b"] and Path("a").read_bytes() == TEXT
    assert (os.stat("a").st_mode & 0o7777, os.stat("a").st_mtime_ns) == (0o751, 10 ** 18 + 1000)


def test_keep_stdout_and_test() -> None:
    Path("a").write_bytes(TEXT)
    joined = output("compress", "-c", "a", "-", "a", input=b"between")
    assert output("decompress", input=joined) == TEXT + b"between" + TEXT and files() == ["a"]
    output("compress", "-k", "a")
    assert output("decompress", "-t", "a.huf") == output("compress", "-t", "a.huf") == b""
    assert output("decompress", "-c", "a.huf") == TEXT and files() == ["a", "a.huf"]
    refused(EXIT_INPUT, "not a .huf file", "decompress", "-t", "a")


def test_works_as_the_compressor_of_tar() -> None:
    data = TEXT + random_pages(MIB // PAGE)
    Path("a").write_bytes(data)
    for options in ("", "-m context"):
        tar = ["tar", "-I", f"{shlex.quote(HUFFCTL)} compress {options}", "-f", "a.tar.huf"]
        subprocess.run([*tar, "-c", "--remove-files", "a"], check=True)
        assert files() == ["a.tar.huf"]
        subprocess.run([*tar, "-x"], check=True)
        assert Path("a").read_bytes() == data
    archive = output("decompress", "-dc", "a.tar.huf")
    output("compress", "-d", "-m", "static", "a.tar.huf")
    assert files() == ["a", "a.tar"] and Path("a.tar").read_bytes() == archive


def test_only_the_padding_of_tar_may_follow() -> None:
    Path("a").write_bytes(TEXT)
    padded = subprocess.check_output(["tar", "-I", f"{shlex.quote(HUFFCTL)} compress",
                                      "-cf", "/dev/stdout", "a"])
    assert padded.endswith(bytes(8)) and TEXT in output("compress", "-d", input=padded)
    for file in (padded[:-1], padded[:-1] + b"x", padded + b"x"):
        refused(EXIT_INPUT, "other data follows", "decompress", "-t", input=file)


def test_overwrites_only_with_force() -> None:
    Path("a").write_bytes(TEXT)
    Path("a.huf").write_bytes(b"precious")
    refused(EXIT_ERROR, "already exists", "compress", "a")
    refused(EXIT_ERROR, "already exists", "decompress", "a.huf")
    refused(EXIT_INPUT, "not a .huf file", "decompress", "-f", "a.huf")
    assert (Path("a").read_bytes(), Path("a.huf").read_bytes()) == (TEXT, b"precious")
    output("compress", "-f", "a")
    assert files() == ["a.huf"] and output("decompress", "-c", "a.huf") == TEXT


def test_leaves_other_kinds_of_file_alone() -> None:
    Path("a").write_bytes(TEXT)
    Path("b.huf").touch()
    os.symlink("a", "soft")
    os.link("a", "hard")
    os.mkfifo("fifo")
    before = files()
    for name, cause in (("soft", "symbolic link"), ("hard", "hard links"), (".", "directory"),
                        ("fifo", "not a regular file"), ("b.huf", "already ends in .huf")):
        refused(EXIT_INPUT, cause, "compress", name)
    refused(EXIT_INPUT, "does not end in .huf", "decompress", "-k", "a")
    refused(EXIT_USAGE, "'best'", "compress", "--method", "best", "a")
    assert files() == before


def test_a_bad_file_does_not_stop_the_rest() -> None:
    Path("a").write_bytes(TEXT)
    assert b"missing: cannot open" in huffctl("compress", "missing", "a", status=EXIT_ERROR).stderr
    assert files() == ["a.huf"]


def test_refuses_a_terminal() -> None:
    ends = pty.openpty()
    refused(EXIT_USAGE, "terminal", "compress", stdout=ends[1])
    huffctl("compress", "-f", stdout=ends[1])
    for end in ends:
        os.close(end)


def test_failures_keep_the_input_and_leave_nothing() -> None:
    Path("a").write_bytes(TEXT)
    Path("cut.huf").write_bytes(output("compress", input=repeat(TEXT, MIB))[:-1])
    refused(EXIT_ERROR, "cannot write", "compress", "a",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    refused(EXIT_INPUT, "truncated", "decompress", "cut.huf")
    with open("/dev/full", "wb") as full:
        refused(EXIT_ERROR, "No space left", "compress", "-c", "a", "a", stdout=full)
    assert files() == ["a", "cut.huf"]


def start_on_huge_file(ending: int = signal.SIGINT) -> subprocess.Popen[bytes]:
    """Return once huffctl is writing the output for a file that would take minutes."""
    def prepare() -> None:
        signal.signal(ending, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    Path("huge").touch()
    os.truncate("huge", 1 << 38)
    process = subprocess.Popen([HUFFCTL, "compress", "huge"], stderr=subprocess.PIPE,
                               preexec_fn=prepare)
    while len(files()) < 2 and process.poll() is None:
        time.sleep(0.005)
    return process


def test_an_interrupt_leaves_no_partial_file() -> None:
    survived = {signal.SIGCHLD, signal.SIGCONT, signal.SIGURG, signal.SIGWINCH, signal.SIGTSTP,
                signal.SIGTTIN, signal.SIGTTOU, signal.SIGPIPE, signal.SIGXFSZ}
    for number in set(signal.Signals) - survived - {signal.SIGSTOP, signal.SIGKILL}:
        with start_on_huge_file(number) as process:
            process.send_signal(number)
        assert process.returncode == -number and files() == ["huge"], number


def test_an_input_that_changes_is_kept() -> None:
    with start_on_huge_file() as process:
        os.truncate("huge", 1)
        assert b"changed while it was read" in process.communicate()[1]
    assert process.returncode == EXIT_ERROR and "huge" in files()
