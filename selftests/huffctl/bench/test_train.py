# SPDX-License-Identifier: GPL-2.0
"""huffctl train."""

import json
import os
import subprocess
from pathlib import Path

from common import bench, column, save
from huffctl import EXIT_INPUT, EXIT_USAGE, TOP, huffctl, refused
from pages import PAGE, foreign_pages, heap_pages, random_pages


def test_tables_help_on_new_pages() -> None:
    save("seen", foreign_pages(128, 1))
    report = json.loads(huffctl("train", "--json", "-o", "tables", "seen").stdout)
    assert (report["trained_pages"], report["held_out_pages"]) == (96, 32)
    assert report["worthwhile"], report
    before = column(bench(save("new", foreign_pages(64, 2))))
    after = column(bench("--tables", "tables", "new"))
    gain = 100 * (1 - after["huffcomp-2"] / before["huffcomp-2"])
    assert abs(gain - report["levels"][2]["gain_percent"]) < 2, (gain, report)
    # Pages unlike the training set still make the round trip.
    bench("--tables", "tables", save("other", heap_pages(16) + random_pages(4)))


def test_tables_of_release_0_3_0_keep_their_gain() -> None:
    """That release trained them on foreign_pages(128, 1), and gained 15%."""
    tables = TOP / "selftests/huffctl/admin/golden/release-0.3.0.hct"
    save("new", foreign_pages(64, 2))
    assert b"retrain" not in huffctl("bench", "--rounds", 1, "--tables", tables, "new").stderr
    # The first is in planes if the processor has the code for them, and the second in lanes.
    layouts: list[list[str]] = [[], ["--portable"]]
    for options in layouts:
        before = column(bench(*options, "new"))
        after = column(bench(*options, "--tables", tables, "new"))
        assert after["huffcomp-2"] < 0.86 * before["huffcomp-2"], (options, before, after)


def test_says_when_not_worth_it() -> None:
    done = huffctl("train", "-o", "tables", save("noise", random_pages(64)))
    assert b"not worth it" in done.stdout


def test_same_pages_give_same_tables() -> None:
    data = heap_pages(64)
    huffctl("train", "-o", "tables", save("heap", data))
    assert huffctl("train", "-o", "-", input=data).stdout == Path("tables").read_bytes()


def test_held_out_pages_are_not_fitted() -> None:
    save("heap", heap_pages(64))
    huffctl("train", "-o", "some", "heap")
    report = json.loads(huffctl("train", "-j", "--hold-out", 0, "-o", "all", "heap").stdout)
    assert report == {"trained_pages": 64, "held_out_pages": 0, "levels": [], "worthwhile": None}
    assert Path("some").read_bytes() != Path("all").read_bytes()


def test_c_source_is_made_again_by_its_command() -> None:
    names = [save(f"program-{seed}.pages", heap_pages(8, seed)) for seed in range(8)]
    source = huffctl("train", "--c-source", "--hold-out", 0, "-o", "-",
                     *(Path.cwd() / name for name in names)).stdout
    assert os.getcwd().encode() not in source
    words = source.decode().split("huffctl ")[1].split("*/")[0].split()
    huffctl(*(word for word in words if word not in ("*", "\\")))
    assert Path("builtin.c").read_bytes() == source
    subprocess.run(["cc", "-Wall", "-Werror", "-c", "builtin.c", f"-I{TOP}/kmod/lib/codec",
                    f"-I{TOP}/userspace/shim"], check=True)


def test_bad_requests_are_refused() -> None:
    save("few", heap_pages(63))
    refused(EXIT_INPUT, "too few pages", "train", "-o", "out", "few")
    refused(EXIT_USAGE, "--output", "train", "few")
    refused(EXIT_USAGE, "--hold-out", "train", "-o", "out", "--hold-out", 100, "few")
    refused(EXIT_USAGE, "standard output", "train", "--json", "-o", "-", "few")
