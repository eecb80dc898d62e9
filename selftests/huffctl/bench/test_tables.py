# SPDX-License-Identifier: GPL-2.0
"""make tables, from capture to self-test, in a copy of the tree."""

import json
import os
import shutil
import subprocess
from pathlib import Path

from common import column
from huffctl import TOP

GENERATED = ("kmod/lib/codec/word/shapes.c", "kmod/lib/codec/builtin.c", "kmod/lib/codec/weights.c",
             "kmod/lib/codec/selftest_answers.h", "Documentation/format.rst")


def run(*command: object) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert not done.returncode, (command, done.stdout[-2000:], done.stderr[-2000:])
    return done


def copy_tree() -> None:
    for name in run("git", "-C", TOP, "ls-files").stdout.splitlines():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(TOP / name, name)


def generated() -> list[bytes]:
    return [Path(name).read_bytes() for name in GENERATED]


def memory(huffctl: Path, pages: list[Path]) -> float:
    report = json.loads(run(huffctl, "bench", "--json", "--rounds", 1, *pages).stdout)
    return column(report)["huffcomp-2"]


def test_new_tables_are_as_good_and_work() -> None:
    old, new = TOP / "userspace/huffctl", Path("userspace/huffctl").resolve()
    run(TOP / "scripts/bench/capture", "unseen")
    unseen = sorted(Path("unseen").glob("*.pages"))
    run(old, "train", "--sample", "1M", "--output", "old.hct", *unseen)
    copy_tree()
    before = generated()

    # The committed tables may come from this very corpus, and one more file sets these apart.
    run(old, "capture", "--pid", os.getpid(), "--output", "extra.pages")
    run("make", "tables", "PAGES=extra.pages")
    after = generated()
    assert all(first != second for first, second in zip(before, after))
    run("make", "huffctl")
    assert memory(new, unseen) < 1.02 * memory(old, unseen)

    # The second decoder takes its tokens from format.rst, and the rules include the self-test.
    run("make", "test-oracle")
    run("selftests/codec/rules/run", "native")

    notice = run(new, "bench", "--sample", "1M", "--tables", "old.hct", *unseen).stderr
    assert "such as 'word" in notice and "retrain" in notice, notice

    # The codes are fitted to the models that the weights choose.
    Path("kmod/lib/codec/builtin.c").write_bytes(before[1])
    Path("kmod/lib/codec/weights.c").write_bytes(before[2])
    run("make", "codes", "PAGES=extra.pages")
    assert generated() == after
